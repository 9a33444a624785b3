#include "reference.h"

#include "derivative.h"

static bool has_meaning(const model *system, span name)
{
    double value = 0;
    return model_find(system, name) || model_is_variable(system, name) ||
           find_constant(system->input, name, &value);
}

/* Whether an unknown name is known ones run together, as in cos(πxy). */
static bool is_product(const model *system, span name)
{
    span factor = name;
    while (factor.end > factor.begin) {
        factor = has_meaning(system, factor) ? (span){factor.end, name.end}
                                             : (span){factor.begin, factor.end - 1};
    }
    return factor.begin == name.end;
}

static bool refuse_unknown(const model *system, span name, bool is_called)
{
    source *input = system->input;
    const char *advice = "";
    if (find_function(input, name)) {
        advice = "; to call the function of that name, put its argument in parentheses";
    } else if (!is_called && is_product(system, name)) {
        advice = "; a product needs a * between its factors";
    }
    return source_fail(input, name.begin, "unknown %s '%.*s'%s", is_called ? "function" : "name",
                       SPAN_TEXT(input, name), advice);
}

/* Skips the (t) of y(t). */
static bool skip_argument(model *system, lexer *tokens, span name)
{
    const size_t open = tokens->text.begin;
    if (!lexer_accept(tokens, TOKEN_OPEN)) {
        return true;
    }
    const span argument = tokens->text;
    if (lexer_accept(tokens, TOKEN_NAME) && model_is_variable(system, argument) &&
        lexer_accept(tokens, TOKEN_CLOSE)) {
        return model_use_variable(system, argument);
    }
    return source_fail(system->input, open,
                       "%.*s is known only at the current point; if this is a product, write a * "
                       "before the parenthesis",
                       SPAN_TEXT(system->input, name));
}

static bool refer_to_definition(model *system, lexer *tokens, derivative wanted, instruction *step)
{
    source *input = system->input;
    const definition *entry = model_find(system, wanted.name);
    if (wanted.order > entry->order) {
        return source_fail(input, step->at, "no equation defines %.*s%s",
                           SPAN_TEXT(input, wanted.name), primes(wanted.order));
    }
    if (wanted.order == entry->order) {
        step->op = OP_DEFINITION;
        step->index = (size_t)(entry - system->definitions);
    } else {
        step->op = OP_STATE;
        step->index = entry->first_state + wanted.order;
    }
    return !entry->takes_variable || skip_argument(system, tokens, wanted.name);
}

/* dy/dt is a derivative only if y has an equation and dy means nothing else. */
static bool read_state_derivative(const model *system, lexer *tokens, derivative *wanted)
{
    lexer ahead = *tokens;
    if (!read_leibniz(&ahead, wanted) || model_find(system, tokens->text)) {
        return false;
    }
    const definition *entry = model_find(system, wanted->name);
    if (!entry || entry->order == 0) {
        return false;
    }
    *tokens = ahead;
    return true;
}

bool read_reference(model *system, lexer *tokens, instruction *step)
{
    step->at = (uint32_t)tokens->text.begin;
    derivative wanted = {0};
    if (read_state_derivative(system, tokens, &wanted)) {
        return model_use_variable(system, wanted.variable) &&
               refer_to_definition(system, tokens, wanted, step);
    }
    wanted = read_primed_name(tokens);
    if (model_find(system, wanted.name)) {
        return refer_to_definition(system, tokens, wanted, step);
    }
    if (wanted.order > 0) {
        return source_fail(system->input, step->at, "no equation defines %.*s%s",
                           SPAN_TEXT(system->input, wanted.name), primes(wanted.order));
    }
    if (model_is_variable(system, wanted.name)) {
        step->op = OP_VARIABLE;
        return model_use_variable(system, wanted.name);
    }
    step->op = OP_NUMBER;
    return find_constant(system->input, wanted.name, &step->number) ||
           refuse_unknown(system, wanted.name, tokens->kind == TOKEN_OPEN);
}
