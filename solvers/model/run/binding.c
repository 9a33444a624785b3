#include "binding.h"

#include "model/graph/evaluate.h"
#include "model/text/input_limits.h"

#include <stdarg.h>

void odl_binding_lay_out(binding *b, const odelet_model *m, arena *memory)
{
    b->constants = arena_doubles(memory, m->g.constants.count);
    b->ranges = arena_take(memory, m->items.count, sizeof *b->ranges);
    b->before = arena_doubles(memory, m->items.count);
    b->position = arena_doubles(memory, m->lists.count);
}

__attribute__((format(printf, 3, 4))) static bool fail(fault *found, size_t at, const char *format,
                                                       ...)
{
    found->at = at;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found->cause, sizeof found->cause, format, arguments);
    va_end(arguments);
    return false;
}

double odl_list_length(const binding *b, const value_list *list)
{
    return b->before[list->items.end - 1] + b->ranges[list->items.end - 1].count;
}

static size_t item_at(const binding *b, const value_list *list, double index)
{
    size_t first = list->items.begin;
    size_t beyond = list->items.end;
    while (beyond - first > 1) {
        const size_t middle = first + (beyond - first) / 2;
        *(b->before[middle] <= index ? &first : &beyond) = middle;
    }
    return first;
}

double odl_list_value(const binding *b, const value_list *list, double index)
{
    const size_t i = item_at(b, list, index);
    return odl_progression_value(&b->ranges[i], index - b->before[i]);
}

/* A single value may depend on an earlier list, and then has no range yet. */
static double listed_value(const binding *b, const odelet_model *m, size_t number)
{
    const value_list *const list = &m->lists.items[number];
    const list_item *const item = &m->items.items[item_at(b, list, b->position[number])];
    return item->last == NO_NODE ? constant_of(b, m, item->first)
                                 : odl_list_value(b, list, b->position[number]);
}

static void compute(binding *b, const odelet_model *m, const double *given, node_id id)
{
    const node *const n = &m->g.nodes.items[id];
    double operand[3] = {0};
    for (size_t i = 0; i < arity_of(n); i++) {
        operand[i] = constant_of(b, m, n->operand[i]);
    }
    double *const value = &b->constants[n->slot];
    if (n->op == OP_NAMED || n->op == OP_UNLESS_SET) {
        const bool is_set = given && !isnan(given[index_of(n)]);
        *value = !is_set ? operand[0] : n->op == OP_NAMED ? given[index_of(n)] : 0;
    } else if (n->op == OP_NUMBER || n->op == OP_LISTED) {
        *value = n->op == OP_NUMBER ? number_of(n) : listed_value(b, m, index_of(n));
    } else {
        *value = apply_node(&m->g, n, operand[0], operand[1], operand[2]);
    }
}

static bool refuse_nan(const binding *b, const odelet_model *m, const requirement *r, fault *found)
{
    const evaluator e = {.order.g = &m->g, .constants = b->constants};
    const table_miss miss = odl_trace_nan(&e, r->value);
    fail(found, r->at, "%s has no value (NaN)",
         r->name == NO_INDEX ? "this formula" : m->spellings.items + r->name);
    if (miss.in) {
        odl_describe_miss(miss.in, miss.x, found->cause, sizeof found->cause);
    }
    return false;
}

static bool check(const binding *b, const odelet_model *m, const requirement *r, fault *found)
{
    const double value = constant_of(b, m, r->value);
    const char *const name = r->name == NO_INDEX ? "this value" : m->spellings.items + r->name;
    if (isnan(value)) {
        return refuse_nan(b, m, r, found);
    }
    if (r->kind <= MUST_BE_FINITE_POINT) {
        return r->kind == MUST_BE_NUMBER || isfinite(value) ||
               fail(found, r->at, "%s must be finite",
                    r->kind == MUST_BE_FINITE ? name : "the starting point");
    }
    const double x0 = constant_of(b, m, m->x0);
    if (value == x0) {
        return true;
    }
    return r->kind == MUST_BE_COMMON_START
               ? fail(found, r->at,
                      "all initial values must be at one point, and an earlier one is at %.15g; "
                      "values at two points make a boundary value problem, which odelet does not "
                      "solve",
                      x0)
               : fail(found, r->at,
                      "%s is known only at the current point and at the start, %.15g; if this is a "
                      "product, it needs a * before the parenthesis",
                      name, x0);
}

static bool check_all(const binding *b, const odelet_model *m, bool per_curve, fault *found)
{
    for (size_t i = 0; i < m->requirements.count; i++) {
        const requirement *const r = &m->requirements.items[i];
        const bool uses_curve = uses(&m->g, r->value, USES_CURVE) ||
                                (r->kind >= MUST_BE_COMMON_START && uses(&m->g, m->x0, USES_CURVE));
        if (uses_curve == per_curve && !check(b, m, r, found)) {
            return false;
        }
    }
    return true;
}

static bool bind_item(binding *b, const odelet_model *m, size_t i, bool is_times, fault *found)
{
    const list_item *const item = &m->items.items[i];
    const double first = constant_of(b, m, item->first);
    const double last = item->last != NO_NODE ? constant_of(b, m, item->last) : first;
    const double step = item->step != NO_NODE ? constant_of(b, m, item->step) : (double)NAN;
    if (isnan(first) || isnan(last) || (item->step != NO_NODE && isnan(step))) {
        return fail(found, item->at, "this formula has no value (NaN)");
    }
    if (isinf(first) || (isinf(last) && !is_times)) {
        return fail(found, item->at, "this value must be finite");
    }
    const char *const cause = odl_make_progression(&b->ranges[i], first, last, step);
    if (is_times && last < first && !(step < 0)) { /* as in 1..n for no doses */
        b->ranges[i].count = first - last <= reset_slack(first);
    }
    return !cause || fail(found, item->at, "%s", cause);
}

/* An item that has to wait for the curve counts as one value meanwhile. */
static bool bind_list(binding *b, const odelet_model *m, const value_list *list, bool per_curve,
                      fault *found)
{
    double count = 0;
    for (size_t i = list->items.begin; i < list->items.end; i++) {
        const list_item *const item = &m->items.items[i];
        const bool waits = uses(&m->g, item->first, USES_CURVE) ||
                           (item->last != NO_NODE && uses(&m->g, item->last, USES_CURVE)) ||
                           (item->step != NO_NODE && uses(&m->g, item->step, USES_CURVE));
        b->ranges[i].count = 1;
        if ((per_curve || !waits) && !bind_item(b, m, i, list->role == LIST_OF_TIMES, found)) {
            return false;
        }
        b->before[i] = count;
        count += b->ranges[i].count;
        if (count > MAX_LIST_VALUES && list->role != LIST_OF_TIMES) {
            return fail(found, item->at, "lists may hold at most %d values", MAX_LIST_VALUES);
        }
    }
    return true;
}

/* Lists of initial values go together, position by position. Each sweep multiplies the curves. */
static bool count_curves(binding *b, const odelet_model *m, fault *found)
{
    double paired = 1;
    double swept = 1;
    for (size_t i = 0; i < m->lists.count; i++) {
        const value_list *const list = &m->lists.items[i];
        const double count = odl_list_length(b, list);
        if (list->role == LIST_OF_STARTS && count > 1) {
            if (paired > 1 && count != paired) {
                return fail(found, list->at,
                            "this list has %.0f values, but an earlier one has %.0f", count,
                            paired);
            }
            paired = count;
        }
        swept *= list->role == LIST_SWEPT ? count : 1;
        if (paired * swept > MAX_LIST_VALUES) {
            return fail(found, list->at, "lists and sweeps may give at most %d curves",
                        MAX_LIST_VALUES);
        }
    }
    b->paired_count = (size_t)paired;
    b->curve_count = (size_t)(paired * swept);
    return true;
}

bool odl_bind_shared(binding *b, const odelet_model *m, const double *given, fault *found)
{
    for (size_t slot = 0; slot < m->g.constants.count; slot++) {
        if (!uses(&m->g, m->g.constants.items[slot], USES_CURVE)) {
            compute(b, m, given, m->g.constants.items[slot]);
        }
    }
    bool is_sound = check_all(b, m, false, found);
    for (size_t i = 0; i < m->lists.count && is_sound; i++) {
        is_sound = bind_list(b, m, &m->lists.items[i], false, found);
    }
    return is_sound && count_curves(b, m, found);
}

/* The initial values change fastest, and the first sweep slowest. */
static void place_curve(binding *b, const odelet_model *m, size_t curve)
{
    size_t rest = curve / b->paired_count;
    for (size_t i = m->lists.count; i-- > 0;) {
        const value_list *const list = &m->lists.items[i];
        if (list->role >= LIST_OF_STARTS) {
            const size_t count = (size_t)odl_list_length(b, list);
            b->position[i] = (double)((list->role == LIST_SWEPT ? rest : curve) % count);
            rest /= list->role == LIST_SWEPT ? count : 1;
        }
    }
}

bool odl_bind_curve(binding *b, const odelet_model *m, const double *given, size_t curve,
                    fault *found)
{
    if (curve >= b->curve_count) {
        return fail(found, NOWHERE, "there is no curve %zu: the model has %zu, numbered from 0",
                    curve, b->curve_count);
    }
    place_curve(b, m, curve);
    for (size_t i = 0; i < m->per_curve.count; i++) {
        compute(b, m, given, m->per_curve.items[i]);
    }
    bool is_sound = check_all(b, m, true, found);
    for (size_t i = 0; i < m->lists.count && is_sound; i++) {
        is_sound =
            !m->lists.items[i].uses_curve || bind_list(b, m, &m->lists.items[i], true, found);
    }
    return is_sound;
}
