#include "reference.h"

static bool find_constant(const source *input, span name, double *value)
{
    static const struct {
        const char *name;
        double value;
    } constants[] = {
        {"pi", PI}, {"π", PI}, {"e", 2.7182818284590452354}, {"inf", HUGE_VAL}, {"∞", HUGE_VAL}};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        if (span_is(input, name, constants[i].name)) {
            *value = constants[i].value;
            return true;
        }
    }
    return false;
}

static size_t find_parameter(const reading *r, span name)
{
    for (size_t i = r->visible.begin; i < r->visible.end; i++) {
        if (odl_same_name(&r->input, r->parameters.items[i], name)) {
            return i - r->visible.begin;
        }
    }
    return NO_INDEX;
}

bool odl_is_own_name(const reading *r, span name)
{
    return find_parameter(r, name) != NO_INDEX || odl_find_definition(r, name);
}

static bool has_meaning(const reading *r, span name)
{
    double value = 0;
    return odl_is_own_name(r, name) || odl_is_variable(r, name) ||
           find_constant(&r->input, name, &value);
}

/* Whether an unknown name is known ones run together, as in cos(πxy). */
static bool is_product(const reading *r, span name)
{
    span factor = name;
    while (factor.end > factor.begin) {
        factor = has_meaning(r, factor) ? (span){factor.end, name.end}
                                        : (span){factor.begin, factor.end - 1};
    }
    return factor.begin == name.end;
}

/* The one unknown name of an integrand is its variable. */
static void adopt_or_refuse(reading *r, span name, bool is_called)
{
    const char *advice = "";
    if (odl_find_function(r->input.text.items + name.begin, name.end - name.begin) != OP_COUNT &&
        !span_is(&r->input, name, "gamma")) {
        advice = "; to call the function of that name, put its argument in parentheses";
    } else if (!is_called && is_product(r, name)) {
        advice = "; a product needs a * between its factors";
    } else if (!is_called && r->may_adopt && (is_empty(r->variable) || r->is_adopted)) {
        r->is_adopted = true;
        odl_use_variable(r, name);
        return;
    }
    REFUSE(r, name.begin, "unknown %s '%.*s'%s", is_called ? "function" : "name", TEXT_OF(r, name),
           advice);
}

/* Whether u(t) is just u: for a state, a table, or a function of the variable. */
static bool follows_variable(const reading *r, const definition *entry, span name)
{
    return entry->kind == DEFINES_EQUATION ||
           (parameter_count(entry) == 1 &&
            odl_same_name(&r->input, r->parameters.items[entry->parameters.begin], name));
}

static bool skip_variable(reading *r, lexer *tokens, const definition *entry)
{
    lexer ahead = next_token(*tokens);
    const span name = ahead.text;
    if (odl_accept(&ahead, TOKEN_NAME) && odl_is_variable(r, name) &&
        find_parameter(r, name) == NO_INDEX && follows_variable(r, entry, name) &&
        odl_accept(&ahead, TOKEN_CLOSE)) {
        odl_use_variable(r, name);
        *tokens = ahead;
        return true;
    }
    return false;
}

/* A function of x or t alone may be named without its argument. */
static void use_bare_function(reading *r, const definition *entry, size_t at)
{
    const span first = r->parameters.items[entry->parameters.begin];
    if (parameter_count(entry) > 1 || !odl_is_variable(r, first)) {
        REFUSE(r, at, "%.*s is a function: put its argument%s in parentheses",
               TEXT_OF(r, entry->name), parameter_count(entry) > 1 ? "s" : "");
    }
    odl_use_variable(r, first);
}

static term refer_to_definition(reading *r, lexer *tokens, derivative wanted, uint32_t at)
{
    definition *const entry = odl_find_definition(r, wanted.name);
    if (!entry || wanted.order > entry->order) {
        REFUSE(r, at, "no equation defines %.*s%s", TEXT_OF(r, wanted.name),
               odl_primes(wanted.order));
    }
    entry->is_used = true;
    const bool is_called = tokens->kind == TOKEN_OPEN && !skip_variable(r, tokens, entry);
    if (wanted.order < entry->order) {
        return (term){is_called ? TERM_STATE_AT : TERM_STATE, at,
                      .index = entry->first_state + wanted.order};
    }
    if (!is_called && entry->kind == DEFINES_FUNCTION) {
        use_bare_function(r, entry, at);
    }
    return (term){is_called ? TERM_DEFINITION_AT : TERM_DEFINITION, at,
                  .index = (size_t)(entry - r->definitions.items)};
}

/* dy/dt is a derivative only if y has an equation and dy means nothing else. */
static bool read_state_derivative(const reading *r, lexer *tokens, derivative *wanted)
{
    lexer ahead = *tokens;
    if (!odl_read_leibniz(&ahead, wanted) || odl_is_own_name(r, tokens->text)) {
        return false;
    }
    const definition *const entry = odl_find_definition(r, wanted->name);
    if (!entry || entry->order == 0) {
        return false;
    }
    *tokens = ahead;
    return true;
}

term odl_read_reference(reading *r, lexer *tokens)
{
    const uint32_t at = (uint32_t)tokens->text.begin;
    derivative wanted = {0};
    if (read_state_derivative(r, tokens, &wanted)) {
        odl_use_variable(r, wanted.variable);
        return refer_to_definition(r, tokens, wanted, at);
    }
    wanted = odl_read_primed_name(tokens);
    const size_t parameter = find_parameter(r, wanted.name);
    if (parameter != NO_INDEX && wanted.order > 0) {
        REFUSE(r, at, "%.*s is an argument here, and has no derivative", TEXT_OF(r, wanted.name));
    }
    if (parameter != NO_INDEX) {
        return (term){TERM_PARAMETER, at, .index = parameter};
    }
    if (wanted.order > 0 || odl_find_definition(r, wanted.name)) {
        return refer_to_definition(r, tokens, wanted, at);
    }
    double value = 0;
    if (odl_is_variable(r, wanted.name)) {
        odl_use_variable(r, wanted.name);
    } else if (find_constant(&r->input, wanted.name, &value)) {
        return (term){TERM_NUMBER, at, .number = value};
    } else {
        adopt_or_refuse(r, wanted.name, tokens->kind == TOKEN_OPEN);
    }
    return (term){TERM_X, at, .index = 0};
}
