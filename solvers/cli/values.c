#include "values.h"

#include "dependencies.h"
#include "formula.h"
#include "input_limits.h"

#include <math.h>

/* Lets 0.1..4.1 reach its end although the difference rounds to just under 4. */
static const double RANGE_SLACK = 1e-9;

bool read_constant(model *system, lexer *tokens, double *value)
{
    const size_t at = tokens->text.begin;
    definition entry = {0};
    if (!parse_formula(system, tokens, &entry.code)) {
        return false;
    }
    settle(system, &entry);
    for (size_t i = entry.code.begin; i < entry.code.end; i++) {
        if (reads_input(&system->code.items[i])) {
            return source_fail(system->input, system->code.items[i].at,
                               "a constant is needed here, and this varies");
        }
    }
    system->code.count = entry.code.begin;
    *value = entry.value;
    return !isnan(*value) || source_fail(system->input, at, "this formula has no value (NaN)");
}

static bool read_list_item(model *system, lexer *tokens, number_list *values)
{
    const size_t at = tokens->text.begin;
    double first = 0;
    if (!read_constant(system, tokens, &first)) {
        return false;
    }
    double last = first;
    if (lexer_accept(tokens, TOKEN_RANGE) && !read_constant(system, tokens, &last)) {
        return false;
    }
    if (isinf(first) || isinf(last)) {
        return source_fail(system->input, at, "this value must be finite");
    }
    const double steps = floor(fabs(last - first) + RANGE_SLACK);
    if ((double)values->count + steps >= MAX_LIST_VALUES) {
        return source_fail(system->input, at, "lists may hold at most %d values", MAX_LIST_VALUES);
    }
    append_number(values, first);
    for (size_t i = 1; i <= (size_t)steps; i++) {
        append_number(values, first + copysign((double)i, last - first));
    }
    return true;
}

bool read_list(model *system, lexer *tokens, list_context context, number_list *values)
{
    const bool bracketed = lexer_accept(tokens, TOKEN_OPEN_LIST);
    size_t tight_comma = NOWHERE;
    bool has_spaced_comma = false;
    for (;;) {
        if (!read_list_item(system, tokens, values)) {
            return false;
        }
        if (tight_comma == NOWHERE && at_decimal_comma(tokens)) {
            tight_comma = tokens->text.begin;
        }
        if (!lexer_accept(tokens, TOKEN_COMMA)) {
            break;
        }
        has_spaced_comma = has_spaced_comma || tokens->text.begin > tokens->previous_end;
    }
    /* Even where a list is certain, "1,5, 2,5" is more likely two values than four. */
    const bool is_surely_list = (bracketed || context == LIST_ONLY) && !has_spaced_comma;
    if (tight_comma != NOWHERE && !is_surely_list) {
        return refuse_decimal_comma(system->input, tight_comma);
    }
    return !bracketed || lexer_expect(tokens, TOKEN_CLOSE_LIST, "']'");
}

static size_t add_nameless(model *system, span code)
{
    const size_t index = model_add(system, (definition){.code = code});
    settle_in_sequence(system, index);
    return index;
}

bool read_varying(model *system, lexer *tokens, size_t *index)
{
    span code = {0, 0};
    if (!parse_formula(system, tokens, &code)) {
        return false;
    }
    *index = add_nameless(system, code);
    return true;
}

size_t add_single_step(model *system, instruction step)
{
    system->code.depth = 0;
    code_emit(&system->code, step);
    return add_nameless(system, (span){system->code.count - 1, system->code.count});
}

/* Turns a final comparison into the difference of its sides. Returns false for other logic, whose
 * values 0 and 1 never cross zero. */
static bool to_difference(instruction *last, odelet_direction *direction)
{
    if (last->op == OP_LESS || last->op == OP_LESS_EQUAL) {
        *direction = ODELET_FALLING;
    } else if (last->op == OP_GREATER || last->op == OP_GREATER_EQUAL) {
        *direction = ODELET_RISING;
    } else if (last->op != OP_EQUAL) {
        return last->op != OP_UNEQUAL && last->op != OP_AND && last->op != OP_OR &&
               last->op != OP_NOT;
    }
    last->op = OP_SUBTRACT;
    return true;
}

bool read_event(model *system, lexer *tokens, size_t *index, odelet_direction *direction)
{
    const size_t at = tokens->text.begin;
    *direction = ODELET_EITHER;
    span code = {0, 0};
    if (!parse_formula(system, tokens, &code)) {
        return false;
    }
    if (lexer_accept(tokens, TOKEN_ASSIGN)) {
        if (!parse_operand(system, tokens)) {
            return false;
        }
        code_emit(&system->code, (instruction){.op = OP_SUBTRACT});
        code.end = system->code.count;
    } else if (!to_difference(&system->code.items[code.end - 1], direction)) {
        return source_fail(system->input, at,
                           "an event is one comparison with <, > or =; combine conditions with "
                           "min or max");
    }
    *index = add_nameless(system, code);
    return system->definitions[*index].varies ||
           source_fail(system->input, at, "this event is constant, so it never happens");
}
