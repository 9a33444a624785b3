#include "assemble.h"

#include "condition.h"
#include "labels.h"
#include "lower.h"
#include "model/run/binding.h"
#include "model/run/tangents.h"
#include "model/run/workspace.h"
#include "model/text/message.h"
#include "parameters.h"

/* The first term that makes a formula vary. */
static size_t varying_part(const reading *r, const definition *entry)
{
    for (size_t i = entry->code.begin; i < entry->code.end; i++) {
        const term *const t = &r->code.items[i];
        if (t->kind == TERM_X || t->kind == TERM_STATE ||
            (t->kind == TERM_DEFINITION &&
             r->definitions.items[t->index].varies[AT_CURRENT_POINT])) {
            return t->at;
        }
    }
    return entry->at;
}

static void require_constant(reading *r, const definition *entry, requirement_kind kind)
{
    const node_id value = entry->value[AT_CURRENT_POINT];
    if (uses(r->g, value, VARIES)) {
        REFUSE(r, varying_part(r, entry), "a constant is needed here, and this varies");
    }
    APPEND(&r->model->memory, r->model->requirements,
           (requirement){kind, value, entry->at, NO_INDEX});
}

/* `watched` gets the formulas whose switches matter to a run. */
static void place_formula(lowering *l, loose_formula loose, node_list *watched)
{
    reading *const r = l->r;
    odelet_model *const m = r->model;
    const node_id value = odl_lower(l, loose.definition, AT_CURRENT_POINT);
    const definition *const entry = &r->definitions.items[loose.definition];
    if (loose.use == FOR_OUTPUT || loose.use == FOR_CONSTANT) {
        m->outputs.items[loose.index] = value;
    } else if (loose.use == FOR_ASSIGNMENT) {
        m->assignments.items[loose.index].value = value;
    } else if (loose.use == FOR_CONDITION) {
        m->conditional.items[loose.index].condition =
            odl_crossing(r, value, entry->at, &m->events.items[loose.index].direction);
        APPEND(r->scratch, *watched, value);
    } else if (loose.use == FOR_INTEGRAND) {
        APPEND(&m->memory, m->slopes, value);
        APPEND(&m->memory, m->starts, odl_number(r->g, 0));
    }
    if (loose.use == FOR_CONSTANT) {
        require_constant(r, entry, MUST_BE_NUMBER);
    } else if (loose.use == FOR_POINT) {
        require_constant(r, entry,
                         loose.definition == r->start_point ? MUST_BE_FINITE_POINT
                                                            : MUST_BE_COMMON_START);
    }
}

/* Without initial values, the start is 0. */
static void provide_start_point(reading *r)
{
    if (r->start_point == NO_INDEX) {
        APPEND(r->scratch, r->code, (term){TERM_NUMBER, .number = 0});
        r->start_point = odl_add_definition(
            r, (definition){.kind = DEFINES_NOTHING, .code = {r->code.count - 1, r->code.count}});
    }
}

static void lower_all(reading *r, node_list *conditions)
{
    odelet_model *const m = r->model;
    lowering l = {.r = r};
    provide_start_point(r);
    m->settable_count = r->state_count + m->system.is_integral;
    for (size_t i = 0; i < r->definitions.count; i++) {
        const definition *const entry = &r->definitions.items[i];
        if (entry->kind == DEFINES_NAME || entry->kind == DEFINES_EQUATION ||
            odl_is_signal(r, entry)) {
            odl_lower(&l, i, AT_CURRENT_POINT);
        }
    }
    for (size_t i = 0; i < r->loose.count; i++) {
        place_formula(&l, r->loose.items[i], conditions);
    }
    m->x0 = odl_lower(&l, r->start_point, AT_CURRENT_POINT);
    for (size_t state = 0; state < r->state_count; state++) {
        const definition *const entry = &r->definitions.items[r->equation_of[state]];
        const bool is_last = state + 1 == entry->first_state + entry->order;
        const node_id slope =
            is_last ? entry->value[AT_CURRENT_POINT] : indexed(r->g, OP_STATE, 0, state + 1);
        APPEND(&m->memory, m->slopes, slope);
        if (r->start_of[state] == NO_INDEX) {
            odl_refuse_missing_start(r, state);
        }
        const node_id start = odl_lower(&l, r->start_of[state], AT_START);
        APPEND(&m->memory, m->starts, start);
    }
}

static void compile(reading *r, const node_list *conditions)
{
    odelet_model *const m = r->model;
    node_list watched = {0};
    for (size_t i = 0; i < m->slopes.count + conditions->count; i++) {
        APPEND(r->scratch, watched,
               i < m->slopes.count ? m->slopes.items[i] : conditions->items[i - m->slopes.count]);
    }
    m->switches = odl_collect_switches(r->g, &watched, m->slopes.count, r->scratch);
    if (r->wanted.count > 0) {
        odl_differentiate_model(r);
    }
    m->point_slots = r->g->varying_count;
    /* A stop must be where f breaks, to the last bit. And an integral reads the flags of overflow
     * and underflow, which vector functions need not set. */
    bool *const by_libm = m->switches.feeds_switch;
    if (m->system.is_integral) {
        memset(by_libm, true, m->switches.slots);
    }
    m->f = odl_compile(
        r->g, (program_request){m->slopes.items, m->slopes.count, by_libm, m->switches.slots},
        r->scratch);
    const node_list *const margins = &m->switches.margins_in_y;
    m->margins = odl_compile(
        r->g, (program_request){.roots = margins->items, .count = margins->count}, r->scratch);
    m->jacobian = odl_find_partials(r->g, m->slopes.items, m->slopes.count, r->scratch);
    m->switches.feeds_switch = NULL;
    if (r->wanted.count > 0 && !m->jacobian.place) {
        REFUSE(r, r->wanted.items[0].at,
               "this model is too large and dense for an exact Jacobian, which sensitivities need");
    }
}

static void warn_of_short_ranges(reading *r, const binding *b)
{
    const odelet_model *const m = r->model;
    for (size_t i = 0; i < m->items.count; i++) {
        const list_item *const item = &m->items.items[i];
        if (item->last != NO_NODE && item->step == NO_NODE && b->ranges[i].count == 1 &&
            constant_of(b, m, item->first) != constant_of(b, m, item->last)) {
            odl_warn(&r->input, item->at,
                     "this range counts in steps of 1, so it has only its first value; give a step "
                     "with by, as in 0.1..0.5 by 0.1");
        }
    }
}

/* Faults in the constants are best shown now, while the text is there. */
static void try_first_curve(reading *r)
{
    odelet_model *const m = r->model;
    for (size_t slot = 0; slot < r->g->constants.count; slot++) {
        if (uses(r->g, r->g->constants.items[slot], USES_CURVE)) {
            APPEND(&m->memory, m->per_curve, r->g->constants.items[slot]);
        }
    }
    binding b;
    arena memory = {0};
    odl_binding_lay_out(&b, m, &memory);
    memory = (arena){.memory = odl_take(r->scratch, memory.used, 1)};
    odl_binding_lay_out(&b, m, &memory);
    if (!odl_bind_shared(&b, m, NULL, &r->input.found) ||
        !odl_bind_curve(&b, m, NULL, 0, &r->input.found)) {
        longjmp(*r->scratch->escape, ESCAPE_FAULT);
    }
    warn_of_short_ranges(r, &b);
}

void odl_assemble(reading *r)
{
    node_list conditions = {0};
    lower_all(r, &conditions);
    odl_label_definitions(r);
    if (r->model->slopes.count > 0) {
        compile(r, &conditions);
    }
    odl_finish_graph(r->g);
    try_first_curve(r);
    if (r->model->slopes.count == 0) {
        REFUSE(r, NOWHERE, "the model has no equation");
    }
    odl_describe_system(r->model);
    if (r->wanted.count > 0) {
        r->model->derivatives.described = odl_describe_derivatives(r->model);
        r->model->system.derivatives = &r->model->derivatives.described;
    }
}
