#include "declare.h"

#include "model/text/input_limits.h"

static bool ends_statement(const lexer *tokens)
{
    return tokens->kind == TOKEN_SEPARATOR || tokens->kind == TOKEN_END;
}

/* `when` and `at` are names too, but a statement about a name has no colon beyond those of ?:. */
static bool is_reset(lexer tokens)
{
    if (!at_word(&tokens, "when") && !at_word(&tokens, "at")) {
        return false;
    }
    odl_advance(&tokens);
    if (tokens.kind == TOKEN_NAME || tokens.kind == TOKEN_NUMBER) {
        return true;
    }
    ptrdiff_t colons = 0;
    for (; !ends_statement(&tokens); odl_advance(&tokens)) {
        colons += (tokens.kind == TOKEN_COLON) - (tokens.kind == TOKEN_QUESTION);
    }
    return colons > 0;
}

/* Reads "a, b)" if that is what follows. */
static span read_parameters(reading *r, lexer *tokens)
{
    const size_t begin = r->parameters.count;
    lexer ahead = *tokens;
    while (ahead.kind == TOKEN_NAME) {
        if (r->parameters.count - begin == MAX_ARGUMENTS) {
            REFUSE(r, ahead.text.begin, "a function may have at most %d arguments", MAX_ARGUMENTS);
        }
        APPEND(r->scratch, r->parameters, ahead.text);
        odl_advance(&ahead);
        if (ahead.kind == TOKEN_CLOSE) {
            *tokens = ahead;
            return (span){begin, r->parameters.count};
        }
        if (!odl_accept(&ahead, TOKEN_COMMA)) {
            break;
        }
    }
    r->parameters.count = begin;
    return (span){begin, begin};
}

/* After the opening parenthesis. Whether f(a) is a function or a start is settled later. */
static void read_argument(reading *r, lexer *tokens, statement *line)
{
    line->kind = STATES_START;
    line->point = *tokens;
    line->parameters = read_parameters(r, tokens);
    while (!(tokens->kind == TOKEN_CLOSE && tokens->depth == 0) && tokens->kind != TOKEN_ASSIGN &&
           !ends_statement(tokens)) {
        odl_advance(tokens);
    }
    line->argument =
        (span){fewer(line->point.text.begin, tokens->previous_end), tokens->previous_end};
    odl_expect(tokens, TOKEN_CLOSE, "')'");
}

static void read_left_side(reading *r, lexer *tokens, statement *line)
{
    const size_t at = tokens->text.begin;
    if (tokens->kind != TOKEN_NAME) {
        odl_unexpected(tokens, "a statement such as y' = -k*y, y(0) = 1 or k = 2");
    }
    if (is_reset(*tokens)) {
        line->kind = at_word(tokens, "when") ? STATES_WHEN : STATES_AT;
        line->subject.name = tokens->text;
        odl_advance(tokens);
        return;
    }
    if (!odl_read_leibniz(tokens, &line->subject)) {
        line->subject = odl_read_primed_name(tokens);
    }
    if (line->subject.order > MAX_ORDER) {
        REFUSE(r, at, "the order may be at most %d", MAX_ORDER);
    }
    if (odl_accept(tokens, TOKEN_OPEN)) {
        read_argument(r, tokens, line);
    }
    odl_expect(tokens, TOKEN_ASSIGN, "'=' after one name or derivative on the left");
    if (line->kind == STATES_START &&
        (is_x_or_t(r, line->argument) ||
         (line->subject.order == 0 && line->parameters.end > line->parameters.begin + 1))) {
        line->kind = STATES_DEFINITION;
    }
}

static void find_statements(reading *r, const source_piece *piece)
{
    lexer tokens = odl_lexer_start(&r->input, piece->text);
    while (tokens.kind != TOKEN_END) {
        if (odl_accept(&tokens, TOKEN_SEPARATOR)) {
            continue;
        }
        statement line = {.origin = piece->kind, .definition = NO_INDEX};
        read_left_side(r, &tokens, &line);
        line.rest = tokens;
        APPEND(r->scratch, r->statements, line);
        while (!ends_statement(&tokens)) {
            odl_advance(&tokens);
        }
    }
}

static bool replaces(const statement *line)
{
    return line->origin == ODELET_TEXT_REPLACEMENTS || line->origin == ODELET_TEXT_SWEEP;
}

/* Hands a definition over to `line`. */
static void take_over(reading *r, statement *line, size_t index)
{
    statement *old = r->statements.items;
    while (old->definition != index) {
        old++;
    }
    if (old->origin == ODELET_TEXT_SWEEP) {
        REFUSE(r, line->subject.name.begin, "%.*s is already swept",
               TEXT_OF(r, line->subject.name));
    }
    old->definition = NO_INDEX;
    line->definition = index;
    line->is_new = old->is_new;
    r->definitions.items[index].at = line->subject.name.begin;
}

static _Noreturn void refuse_redefinition(reading *r, const definition *first,
                                          const statement *line)
{
    const derivative second = line->subject;
    const bool follows_reset = line > r->statements.items && line[-1].kind >= STATES_WHEN;
    const place where = odl_place(&r->input, first->at);
    const bool is_mixed = (first->order == 0) != (second.order == 0);
    REFUSE(r, second.name.begin, "%.*s is already defined (%s)%s", TEXT_OF(r, second.name),
           where.text[0] ? where.text : "in this line",
           !is_mixed       ? ""
           : follows_reset ? "; put commas between the assignments of a reset"
                           : "; an initial value is written as y(0) = 1");
}

static bool is_spelt_alike(const reading *r, span a, span b)
{
    const char *const text = r->input.text.items;
    return a.end - a.begin == b.end - b.begin &&
           memcmp(text + a.begin, text + b.begin, a.end - a.begin) == 0;
}

static void check_parameters(reading *r, span parameters)
{
    const span *const names = r->parameters.items;
    for (size_t i = parameters.begin; i < parameters.end; i++) {
        for (size_t k = parameters.begin; k < i; k++) {
            if (odl_same_name(&r->input, names[k], names[i])) {
                REFUSE(r, names[i].begin, "%.*s is an argument twice", TEXT_OF(r, names[i]));
            }
        }
    }
}

static void declare(reading *r, statement *line)
{
    const derivative subject = line->subject;
    const span parameters = subject.order == 0 ? line->parameters : (span){0, 0};
    const definition_kind kind = subject.order > 0      ? DEFINES_EQUATION
                                 : is_empty(parameters) ? DEFINES_NAME
                                                        : DEFINES_FUNCTION;
    check_parameters(r, parameters);
    definition *const first = odl_find_definition(r, subject.name);
    if (first && replaces(line) && first->order == subject.order) {
        take_over(r, line, (size_t)(first - r->definitions.items));
        first->kind = kind;
        first->parameters = parameters;
        return;
    }
    if (first && is_spelt_alike(r, first->name, subject.name)) {
        refuse_redefinition(r, first, line);
    }
    if (r->names.count == MAX_DEFINITIONS || r->state_count + subject.order > MAX_STATES) {
        REFUSE(r, subject.name.begin, "a model may have at most %d definitions and %d states",
               MAX_DEFINITIONS, MAX_STATES);
    }
    line->is_new = replaces(line);
    line->definition = odl_add_definition(r, (definition){.kind = kind,
                                                          .name = subject.name,
                                                          .at = subject.name.begin,
                                                          .order = subject.order,
                                                          .first_state = r->state_count,
                                                          .parameters = parameters});
    odl_add_name(r->scratch, &r->names, r->input.text.items, subject.name, line->definition);
    r->state_count += subject.order;
}

size_t odl_state_named(reading *r, derivative subject, const char *what)
{
    const definition *const entry = odl_find_definition(r, subject.name);
    if (!entry || entry->order == 0) {
        REFUSE(r, subject.name.begin, "%.*s takes no %s, because it has no equation",
               TEXT_OF(r, subject.name), what);
    }
    if (subject.order >= entry->order) {
        REFUSE(r, subject.name.begin, "%.*s%s takes no %s, because the equation is of order %zu",
               TEXT_OF(r, subject.name), odl_primes(subject.order), what, entry->order);
    }
    return entry->first_state + subject.order;
}

static _Noreturn void refuse_second_start(reading *r, const statement *line, size_t earlier)
{
    const statement *first = r->statements.items;
    while (first->definition != earlier) {
        first++;
    }
    const derivative subject = line->subject;
    if (is_spelt_alike(r, first->argument, line->argument)) {
        REFUSE(r, subject.name.begin, "repeated initial value: %.*s%s already has one",
               TEXT_OF(r, subject.name), odl_primes(subject.order));
    }
    REFUSE(r, subject.name.begin,
           "values of %.*s%s at two points make a boundary value problem, which odelet does not "
           "solve; give all values at the start",
           TEXT_OF(r, subject.name), odl_primes(subject.order));
}

static void declare_start(reading *r, statement *line)
{
    const size_t state = odl_state_named(r, line->subject, "initial value");
    if (r->start_of[state] == NO_INDEX) {
        line->definition = r->start_of[state] =
            odl_add_definition(r, (definition){.kind = DEFINES_START,
                                               .name = line->subject.name,
                                               .at = line->subject.name.begin,
                                               .order = line->subject.order,
                                               .first_state = state});
    } else if (replaces(line)) {
        take_over(r, line, r->start_of[state]);
    } else {
        refuse_second_start(r, line, r->start_of[state]);
    }
}

static void number_states(reading *r)
{
    r->equation_of = odl_take(r->scratch, r->state_count, sizeof(size_t));
    r->start_of = odl_take(r->scratch, r->state_count, sizeof(size_t));
    for (size_t i = 0; i < r->definitions.count; i++) {
        const definition *const entry = &r->definitions.items[i];
        for (size_t k = 0; k < entry->order; k++) {
            r->equation_of[entry->first_state + k] = i;
            r->start_of[entry->first_state + k] = NO_INDEX;
        }
    }
}

/* f(a) = ... is an initial value if f has an equation. */
static void settle_kind(const reading *r, statement *line)
{
    if (line->kind == STATES_START && line->subject.order == 0 && !is_empty(line->parameters)) {
        const definition *const entry = odl_find_definition(r, line->subject.name);
        line->kind = entry && entry->order > 0 ? STATES_START : STATES_DEFINITION;
    }
}

static void declare_names(reading *r, size_t first)
{
    statement *const lines = r->statements.items;
    for (size_t i = first; i < r->statements.count; i++) {
        if (lines[i].kind == STATES_DEFINITION) {
            declare(r, &lines[i]);
        }
    }
    for (size_t i = first; i < r->statements.count; i++) {
        const statement_kind kind = lines[i].kind;
        settle_kind(r, &lines[i]);
        if (lines[i].kind != kind) {
            declare(r, &lines[i]);
        }
    }
}

void odl_declare_all(reading *r)
{
    /* The model's own statements come first, then the replacements, and last the sweeps. */
    for (odelet_text_kind kind = ODELET_TEXT_FILE; kind <= ODELET_TEXT_SWEEP; kind++) {
        const size_t first = r->statements.count;
        for (size_t i = 0; i < r->input.pieces.count; i++) {
            const source_piece *const piece = &r->input.pieces.items[i];
            if (piece->kind == kind ||
                (kind == ODELET_TEXT_FILE && piece->kind == ODELET_TEXT_STATEMENTS)) {
                find_statements(r, piece);
            }
        }
        declare_names(r, first);
    }
    number_states(r);
    for (size_t i = 0; i < r->statements.count; i++) {
        if (r->statements.items[i].kind == STATES_START) {
            declare_start(r, &r->statements.items[i]);
        }
    }
}
