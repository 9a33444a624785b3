/* Statements come in any order, so there are three passes: the left sides declare the names, the
 * right sides of definitions are parsed and settled, and then initial values can be computed. */
#include "statements.h"

#include "dependencies.h"
#include "formula.h"
#include "initial.h"
#include "input_limits.h"

#include <math.h>
#include <stdlib.h>

typedef struct statement {
    derivative subject;
    span argument; /* the t of y(t) = ..., or empty */
    bool is_initial;
    size_t rest; /* where the formula begins, or for an initial value the point */
} statement;

typedef struct statement_list {
    statement *items;
    size_t count, capacity;
} statement_list;

static bool is_empty(span part)
{
    return part.begin == part.end;
}

/* Tells y(t) = ..., which is a definition, from y(0) = .... */
static bool read_variable_argument(lexer *tokens, statement *line)
{
    lexer ahead = *tokens;
    const span name = ahead.text;
    if ((span_is(ahead.input, name, "x") || span_is(ahead.input, name, "t")) &&
        lexer_accept(&ahead, TOKEN_NAME) && lexer_accept(&ahead, TOKEN_CLOSE)) {
        line->argument = name;
        *tokens = ahead;
        return true;
    }
    return false;
}

static bool read_left_side(lexer *tokens, statement *line)
{
    const size_t at = tokens->text.begin;
    if (tokens->kind != TOKEN_NAME) {
        return lexer_unexpected(tokens, "a statement such as y' = -k*y, y(0) = 1 or k = 2");
    }
    if (!read_leibniz(tokens, &line->subject)) {
        line->subject = read_primed_name(tokens);
    }
    if (line->subject.order > MAX_ORDER) {
        return source_fail(tokens->input, at, "the order may be at most %d", MAX_ORDER);
    }
    line->is_initial = lexer_accept(tokens, TOKEN_OPEN) && !read_variable_argument(tokens, line);
    if (!line->is_initial &&
        !lexer_expect(tokens, TOKEN_ASSIGN, "'=' after one name or derivative on the left")) {
        return false;
    }
    line->rest = tokens->previous_end;
    return true;
}

static bool refuse_redefinition(const model *system, const definition *first, derivative second)
{
    source *input = system->input;
    char place[PLACE_SIZE];
    source_place(input, first->name.begin, place);
    const bool is_mixed = (first->order == 0) != (second.order == 0);
    return source_fail(input, second.name.begin, "%.*s is already defined (%s)%s",
                       SPAN_TEXT(input, second.name), place,
                       is_mixed ? "; an initial value is written as y(0) = 1" : "");
}

static bool declare(model *system, const statement *line)
{
    const derivative subject = line->subject;
    const definition *first = model_find(system, subject.name);
    if (first) {
        return refuse_redefinition(system, first, subject);
    }
    if (system->definition_count == MAX_DEFINITIONS ||
        system->state_count + subject.order > MAX_STATES) {
        return source_fail(system->input, subject.name.begin,
                           "a model may have at most %d definitions and %d states", MAX_DEFINITIONS,
                           MAX_STATES);
    }
    model_add(system,
              (definition){.name = subject.name,
                           .order = subject.order,
                           .first_state = system->state_count,
                           .takes_variable = subject.order > 0 || !is_empty(line->argument)});
    system->state_count += subject.order;
    return true;
}

static lexer lexer_from(const model *system, size_t at)
{
    return lexer_start(system->input, (span){at, system->input->text.count});
}

static bool declare_all(model *system, statement_list *lines)
{
    lexer tokens = lexer_from(system, 0);
    while (tokens.kind != TOKEN_END) {
        if (lexer_accept(&tokens, TOKEN_SEPARATOR)) {
            continue;
        }
        statement line = {0};
        if (!read_left_side(&tokens, &line) || (!line.is_initial && !declare(system, &line))) {
            return false;
        }
        lines->items = reserve(lines->items, &lines->capacity, lines->count + 1, sizeof line);
        lines->items[lines->count++] = line;
        while (tokens.kind != TOKEN_SEPARATOR && tokens.kind != TOKEN_END) {
            lexer_advance(&tokens);
        }
    }
    return !system->input->failed;
}

static bool name_variable(model *system, const statement_list *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        const statement *line = &lines->items[i];
        if ((!is_empty(line->subject.variable) &&
             !model_use_variable(system, line->subject.variable)) ||
            (!is_empty(line->argument) && !model_use_variable(system, line->argument))) {
            return false;
        }
    }
    return true;
}

static bool expect_end(lexer *tokens)
{
    return lexer_expect(tokens, TOKEN_SEPARATOR, "an operator or the end of the statement");
}

static bool parse_definitions(model *system, const statement_list *lines)
{
    size_t index = 0;
    for (size_t i = 0; i < lines->count; i++) {
        if (!lines->items[i].is_initial) {
            lexer tokens = lexer_from(system, lines->items[i].rest);
            if (!parse_formula(system, &tokens, &system->definitions[index++].code) ||
                !expect_end(&tokens)) {
                return false;
            }
        }
    }
    return true;
}

/* In sequence, so that the blame falls on the first cause and not on a constant that uses it. */
static bool check_constants(const model *system)
{
    for (size_t i = 0; i < system->sequence_count; i++) {
        const definition *entry = &system->definitions[system->sequence[i]];
        if (entry->order == 0 && !entry->varies && isnan(entry->value)) {
            return source_fail(system->input, entry->name.begin, "%.*s has no value (NaN)",
                               SPAN_TEXT(system->input, entry->name));
        }
    }
    return true;
}

static bool read_initial_values(model *system, const statement_list *lines)
{
    system->initial = allocate(system->state_count, sizeof *system->initial);
    system->curve_count = 1;
    for (size_t i = 0; i < lines->count; i++) {
        if (lines->items[i].is_initial) {
            lexer tokens = lexer_from(system, lines->items[i].rest);
            if (!read_initial_value(system, &tokens, lines->items[i].subject) ||
                !expect_end(&tokens)) {
                return false;
            }
        }
    }
    return check_initial_values(system);
}

bool read_statements(model *system)
{
    statement_list lines = {0};
    const bool read = declare_all(system, &lines) && name_variable(system, &lines) &&
                      parse_definitions(system, &lines) && settle_all(system) &&
                      check_constants(system) && read_initial_values(system, &lines);
    free(lines.items);
    return read;
}
