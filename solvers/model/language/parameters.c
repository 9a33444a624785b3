#include "parameters.h"

#include "declare.h"
#include "labels.h"
#include "model/graph/derive.h"

/* Parameters times nodes: some seconds of work. */
enum { MOST_DERIVATIVES = 30000000 };

static size_t parse_parameter(reading *r, lexer *tokens)
{
    if (tokens->kind != TOKEN_NAME) {
        odl_unexpected(tokens, "the name of a constant, or an initial value such as y(0)");
    }
    const derivative subject = odl_read_primed_name(tokens);
    definition *const entry = odl_find_definition(r, subject.name);
    if (!entry) {
        REFUSE(r, subject.name.begin, "unknown name '%.*s'", TEXT_OF(r, subject.name));
    }
    entry->is_used = true;
    if (!odl_accept(tokens, TOKEN_OPEN)) {
        if (subject.order > entry->order) {
            REFUSE(r, subject.name.begin, "a parameter has no primes");
        }
        return (size_t)(entry - r->definitions.items);
    }
    const size_t state = odl_state_named(r, subject, "initial value");
    const size_t begin = tokens->text.begin;
    while (tokens->depth > 0 && tokens->kind != TOKEN_END) {
        odl_advance(tokens);
    }
    const bool has_point = tokens->previous_end > begin;
    if (r->start_of[state] == NO_INDEX ||
        (has_point &&
         !odl_same_name(&r->input, (span){begin, tokens->previous_end}, r->start_text))) {
        REFUSE(r, begin, "this is not an initial value as the model writes it");
    }
    odl_expect(tokens, TOKEN_CLOSE, "')'");
    return r->start_of[state];
}

void odl_parse_parameters(reading *r, lexer *tokens)
{
    do {
        const size_t at = tokens->text.begin;
        const size_t index = parse_parameter(r, tokens);
        APPEND(r->scratch, r->wanted, (wanted_parameter){index, at});
        odl_list_name(r, ODELET_NAME_PARAMETER, odl_spell(r, (span){at, tokens->previous_end}, 0));
    } while (odl_accept(tokens, TOKEN_COMMA));
}

static node_id named_node(reading *r, wanted_parameter wanted)
{
    const definition *const entry = &r->definitions.items[wanted.definition];
    if (entry->kind != DEFINES_START &&
        (entry->kind != DEFINES_NAME || entry->varies[AT_CURRENT_POINT])) {
        REFUSE(r, wanted.at, "%.*s is not a constant%s", TEXT_OF(r, entry->name),
               entry->order > 0 ? "; its initial value is written as y(0)" : "");
    }
    if (r->model->system.is_integral) {
        REFUSE(r, wanted.at, "an integral has no sensitivities; write it as an equation");
    }
    return entry->value[AT_START];
}

/* In the order that model_derivatives gives. */
static node_list list_quantities(reading *r)
{
    odelet_model *const m = r->model;
    model_derivatives *const d = &m->derivatives;
    node_list all = {0};
    walk order = {0};
    odl_prepare_walk(&order, r->g, VARIES, r->scratch);
    for (size_t i = 0; i < m->slopes.count; i++) {
        FOR_NODES (id, &order, m->slopes.items[i]) {
            const opcode op = r->g->nodes.items[id].op;
            const bool jumps = is_step(op) || odl_operation(op)->margin == MARGIN_QUOTIENT ||
                               op == OP_COPYSIGN || op == OP_ATAN2;
            if (odl_operation(op)->margin != MARGIN_NONE && (jumps || uses(r->g, id, USES_Y))) {
                const node_id margin = odl_margin_of(r->g, id);
                APPEND(&m->memory, all, margin);
                APPEND(&m->memory, d->switches, id);
                APPEND(&m->memory, d->jumps, jumps);
            }
        }
    }
    for (size_t i = 0; i < m->conditional.count; i++) {
        APPEND(&m->memory, all, m->conditional.items[i].condition);
    }
    d->first_assignment = all.count;
    for (size_t i = 0; i < m->assignments.count; i++) {
        APPEND(&m->memory, all, m->assignments.items[i].value);
    }
    d->first_start = all.count;
    for (size_t i = 0; i <= m->starts.count; i++) {
        APPEND(&m->memory, all, i < m->starts.count ? m->starts.items[i] : m->x0);
    }
    d->first_item = all.count;
    for (size_t i = 0; i < 2 * m->items.count; i++) {
        APPEND(&m->memory, all,
               i % 2 == 0 ? m->items.items[i / 2].first : m->items.items[i / 2].step);
    }
    return all;
}

typedef struct {
    reading *r;
    size_t count;      /* of the nodes that there were before */
    node_id *tangents; /* by node */
    bool *moves;       /* by node: it depends on some parameter, even if only in steps */
} sweep;

static node_id through_operands(const sweep *s, node_id id)
{
    const node *const n = &s->r->g->nodes.items[id];
    node_id tangents[3] = {NO_NODE, NO_NODE, NO_NODE};
    bool any = false;
    for (size_t i = 0; i < fewer(arity_of(n), 3); i++) {
        tangents[i] = s->tangents[n->operand[i]];
        any |= tangents[i] != NO_NODE;
        s->moves[id] |= s->moves[n->operand[i]];
    }
    return !any                ? NO_NODE
           : n->op == OP_NAMED ? indexed(s->r->g, OP_UNLESS_SET, tangents[0], index_of(n))
                               : odl_tangent(s->r->g, id, tangents);
}

static void check_lists(const sweep *s, size_t at)
{
    const odelet_model *const m = s->r->model;
    for (size_t k = 0; k < m->lists.count; k++) {
        const value_list *const list = &m->lists.items[k];
        for (size_t i = list->items.begin; i < list->items.end && list->role >= LIST_OF_STARTS;
             i++) {
            const list_item *const item = &m->items.items[i];
            if (s->tangents[item->first] != NO_NODE ||
                (item->step != NO_NODE && s->tangents[item->step] != NO_NODE)) {
                REFUSE(s->r, at,
                       "a sweep or a list of initial values depends on this, and cannot be "
                       "differentiated");
            }
        }
    }
}

static void keep(const sweep *s, const node_list *of, node_list *tangents, pool *memory)
{
    for (size_t q = 0; q < of->count; q++) {
        const node_id tangent = of->items[q] == NO_NODE ? NO_NODE : s->tangents[of->items[q]];
        const node_id kept = tangent == NO_NODE ? odl_number(s->r->g, 0) : tangent;
        APPEND(memory, *tangents, kept);
    }
}

/* The changes of y and of x are read as further states. */
static void differentiate_along(const sweep *s)
{
    odelet_model *const m = s->r->model;
    const size_t n = m->slopes.count;
    for (node_id id = 0; id < s->count; id++) {
        const node here = m->g.nodes.items[id];
        s->tangents[id] =
            here.op == OP_X || here.op == OP_STATE
                ? indexed(&m->g, OP_STATE, 0, here.op == OP_X ? 2 * n : n + index_of(&here))
                : through_operands(s, id);
    }
    keep(s, &m->derivatives.quantities, &m->derivatives.along, &m->memory);
}

void odl_differentiate_model(reading *r)
{
    odelet_model *const m = r->model;
    model_derivatives *const d = &m->derivatives;
    d->quantities = list_quantities(r);
    sweep s = {r, r->g->nodes.count, odl_take(r->scratch, r->g->nodes.count, sizeof(node_id)),
               odl_take(r->scratch, r->g->nodes.count, sizeof(bool))};
    if (s.count * r->wanted.count > MOST_DERIVATIVES) {
        REFUSE(r, r->wanted.items[0].at,
               "the parameters times the model's operations may be at most %d", MOST_DERIVATIVES);
    }
    node_list dfdp = {0};
    for (size_t j = 0; j < r->wanted.count; j++) {
        const node_id named = named_node(r, r->wanted.items[j]);
        APPEND(&m->memory, d->parameters, named);
        s.moves[named] = true;
        for (node_id id = 0; id < s.count; id++) {
            s.tangents[id] = id == named ? odl_number(r->g, 1) : through_operands(&s, id);
        }
        check_lists(&s, r->wanted.items[j].at);
        keep(&s, &d->quantities, &d->by_parameter, &m->memory);
        keep(&s, &m->slopes, &dfdp, r->scratch);
    }
    for (size_t k = 0; k < m->conditional.count; k++) {
        const node_id condition = m->conditional.items[k].condition;
        APPEND(&m->memory, d->moves, s.moves[condition] || uses(r->g, condition, USES_Y));
    }
    differentiate_along(&s);
    d->dfdp =
        odl_compile(r->g, (program_request){.roots = dfdp.items, .count = dfdp.count}, r->scratch);
}
