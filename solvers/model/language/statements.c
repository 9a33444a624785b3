#include "statements.h"

#include "condition.h"
#include "declare.h"
#include "formula.h"
#include "labels.h"
#include "lists.h"
#include "parameters.h"

/* The code from `begin` on becomes a formula of its own. */
static size_t add_loose(reading *r, size_t begin, size_t at, purpose use, size_t index)
{
    const size_t made = odl_add_definition(
        r, (definition){.kind = DEFINES_NOTHING, .at = at, .code = {begin, r->code.count}});
    APPEND(r->scratch, r->loose, (loose_formula){use, made, index});
    return made;
}

static size_t parse_loose(reading *r, lexer *tokens, purpose use, size_t index)
{
    const size_t begin = r->code.count;
    const size_t at = tokens->text.begin;
    odl_parse_formula(r, tokens);
    return add_loose(r, begin, at, use, index);
}

static size_t parse_loose_list(reading *r, lexer *tokens, list_role role)
{
    const size_t begin = r->code.count;
    const size_t at = tokens->text.begin;
    const size_t list = odl_parse_list(r, tokens, role);
    add_loose(r, begin, at, FOR_LIST, list);
    return list;
}

/* Whether the term that far from the code's end is one of these operations. */
static bool ends_with(const reading *r, size_t back, opcode first, opcode last)
{
    const term *const t = &r->code.items[r->code.count - back];
    return t->kind == TERM_OPERATION && t->index >= first && t->index <= last;
}

/* "a < b", "a = b" or "a". Its assignments follow those that the model has so far. */
static void parse_event(reading *r, lexer *tokens, bool stops)
{
    odelet_model *const m = r->model;
    const size_t begin = r->code.count;
    const size_t at = tokens->text.begin;
    odl_parse_formula(r, tokens);
    if (odl_accept(tokens, TOKEN_ASSIGN)) {
        /* The = binds last, so "a > 0 and b = 1" would mean (a > 0 and b) = 1. */
        const bool splits_left = ends_with(r, 1, OP_AND, OP_OR) && !ends_with(r, 2, OP_LESS, OP_OR);
        odl_parse_formula(r, tokens);
        if (splits_left || ends_with(r, 1, OP_AND, OP_OR)) {
            odl_refuse_condition(r, at);
        }
        odl_emit(r, TERM_OPERATION, at, OP_SUBTRACT);
    }
    add_loose(r, begin, at, FOR_CONDITION, m->conditional.count);
    APPEND(&m->memory, m->conditional,
           (reset){NO_INDEX, NO_NODE, {m->assignments.count, m->assignments.count}});
    APPEND(&m->memory, m->events,
           (system_event){.stops = stops,
                          .name = odl_event_name(r, (span){at, tokens->previous_end})});
}

static span parse_assignments(reading *r, lexer *tokens)
{
    odelet_model *const m = r->model;
    const size_t begin = m->assignments.count;
    odl_expect(tokens, TOKEN_COLON, "':' and what to reset, as in when h < 0: h' = -h'");
    do {
        derivative subject = {0};
        if (tokens->kind != TOKEN_NAME) {
            odl_unexpected(tokens, "the name of a state");
        }
        if (!odl_read_leibniz(tokens, &subject)) {
            subject = odl_read_primed_name(tokens);
        }
        const size_t state = odl_state_named(r, subject, "reset");
        odl_expect(tokens, TOKEN_ASSIGN, "'='");
        parse_loose(r, tokens, FOR_ASSIGNMENT, m->assignments.count);
        APPEND(&m->memory, m->assignments, (assignment){state, NO_NODE});
    } while (!odl_at_decimal_comma(tokens) && odl_accept(tokens, TOKEN_COMMA));
    return (span){begin, m->assignments.count};
}

static void parse_reset(reading *r, lexer *tokens, statement_kind kind)
{
    odelet_model *const m = r->model;
    if (kind == STATES_WHEN) {
        parse_event(r, tokens, false);
        m->conditional.items[m->conditional.count - 1].assignments = parse_assignments(r, tokens);
        return;
    }
    const size_t times = parse_loose_list(r, tokens, LIST_OF_TIMES);
    const span assignments = parse_assignments(r, tokens);
    APPEND(&m->memory, m->timed, (reset){times, NO_NODE, assignments});
}

static void parse_start_point(reading *r, const statement *line)
{
    lexer tokens = line->point;
    const size_t point = parse_loose(r, &tokens, FOR_POINT, 0);
    odl_expect(&tokens, TOKEN_CLOSE, "')'");
    if (r->start_point == NO_INDEX) {
        r->start_point = point;
        r->start_text = line->argument;
    }
}

static void parse_definition(reading *r, lexer *tokens, const statement *line)
{
    const size_t begin = r->code.count;
    const size_t tables = r->g->tables.count;
    r->visible = r->definitions.items[line->definition].parameters;
    if (line->origin == ODELET_TEXT_SWEEP) {
        odl_parse_list(r, tokens, LIST_SWEPT);
    } else if (line->kind == STATES_START) {
        odl_parse_list(r, tokens, LIST_OF_STARTS);
    } else {
        odl_parse_formula(r, tokens);
    }
    r->visible = (span){0, 0};
    r->definitions.items[line->definition].formula_at = line->rest.text.begin;
    r->definitions.items[line->definition].code = (span){begin, r->code.count};
    r->definitions.items[line->definition].has_table = r->g->tables.count > tables;
}

static void parse_statement(reading *r, const statement *line)
{
    const bool is_reset = line->kind == STATES_WHEN || line->kind == STATES_AT;
    const bool is_value = line->kind == STATES_START ||
                          (!is_reset && line->subject.order == 0 && is_empty(line->parameters));
    if (line->origin == ODELET_TEXT_SWEEP && !is_value) {
        REFUSE(r, line->subject.name.begin, "only a constant or an initial value can be swept");
    }
    lexer tokens = line->rest;
    if (is_reset) {
        parse_reset(r, &tokens, line->kind);
    } else if (line->definition == NO_INDEX) {
        return;
    } else {
        if (line->kind == STATES_START) {
            parse_start_point(r, line);
        }
        parse_definition(r, &tokens, line);
    }
    odl_expect(&tokens, TOKEN_SEPARATOR, "an operator or the end of the statement");
}

static void parse_outputs(reading *r, lexer *tokens, const source_piece *piece)
{
    odelet_model *const m = r->model;
    const bool is_constant = piece->kind == ODELET_TEXT_CONSTANT;
    const size_t begin = m->outputs.count;
    do {
        const size_t at = tokens->text.begin;
        parse_loose(r, tokens, is_constant ? FOR_CONSTANT : FOR_OUTPUT, m->outputs.count);
        APPEND(&m->memory, m->outputs, NO_NODE);
        if (!is_constant) {
            odl_list_name(r, ODELET_NAME_FORMULA,
                          odl_spell(r, (span){at, tokens->previous_end}, 0));
        }
    } while (!is_constant && !odl_at_decimal_comma(tokens) && odl_accept(tokens, TOKEN_COMMA));
    odl_label_text(r, piece, (label){{begin, m->outputs.count}, NO_INDEX, NO_INDEX});
}

static void parse_text(reading *r, const source_piece *piece)
{
    lexer tokens = odl_lexer_start(&r->input, piece->text);
    if (piece->kind == ODELET_TEXT_UNTIL) {
        parse_event(r, &tokens, true);
    } else if (piece->kind == ODELET_TEXT_INTEGRAND) {
        parse_loose(r, &tokens, FOR_INTEGRAND, 0);
    } else if (piece->kind == ODELET_TEXT_PARAMETERS) {
        odl_parse_parameters(r, &tokens);
    } else if (piece->kind == ODELET_TEXT_LIST) {
        odl_label_text(r, piece,
                       (label){{0, 0}, parse_loose_list(r, &tokens, LIST_OF_POINTS), NO_INDEX});
    } else {
        parse_outputs(r, &tokens, piece);
    }
    while (tokens.kind == TOKEN_SEPARATOR) {
        odl_advance(&tokens);
    }
    odl_expect(&tokens, TOKEN_END, "an operator or the end");
}

static void parse_texts(reading *r, bool integrands)
{
    for (size_t i = 0; i < r->input.pieces.count; i++) {
        const source_piece *const piece = &r->input.pieces.items[i];
        if (piece->kind >= ODELET_TEXT_UNTIL &&
            (piece->kind == ODELET_TEXT_INTEGRAND) == integrands) {
            parse_text(r, piece);
        }
    }
}

/* dy/ds = ... and y'(t) = ... name the variable. */
static void name_variable(reading *r, const statement *line)
{
    if (!is_empty(line->subject.variable)) {
        odl_use_variable(r, line->subject.variable);
    }
    if (line->kind == STATES_DEFINITION && line->subject.order > 0 && !is_empty(line->argument)) {
        odl_use_variable(r, line->argument);
    }
    if (line->subject.order > 0 && r->model->system.is_integral) {
        REFUSE(r, line->subject.name.begin,
               "a differential equation does not go with an integrand; it is for odelet solve");
    }
}

void odl_parse_all(reading *r)
{
    for (size_t i = 0; i < r->statements.count; i++) {
        name_variable(r, &r->statements.items[i]);
    }
    r->may_adopt = r->model->system.is_integral;
    parse_texts(r, true);
    for (size_t i = 0; i < r->statements.count; i++) {
        parse_statement(r, &r->statements.items[i]);
    }
    r->may_adopt = false;
    parse_texts(r, false);
    for (size_t i = 0; i < r->statements.count; i++) {
        const statement *const line = &r->statements.items[i];
        if (line->is_new && line->definition != NO_INDEX &&
            !r->definitions.items[line->definition].is_used) {
            REFUSE(r, line->subject.name.begin, "the model has no %.*s to replace",
                   TEXT_OF(r, line->subject.name));
        }
    }
}
