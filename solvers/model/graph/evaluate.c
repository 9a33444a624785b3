#include "evaluate.h"

void odl_evaluator_lay_out(evaluator *e, const graph *g, size_t slots, const double *constants,
                           arena *memory)
{
    *e =
        (evaluator){.order = {.g = g, .wanted = VARIES, .capacity = slots}, .constants = constants};
    e->order.seen = arena_take(memory, slots, sizeof *e->order.seen);
    e->order.path = arena_take(memory, slots, sizeof *e->order.path);
    e->order.round = UINT32_MAX; /* so that the first round clears `seen` */
    e->values = arena_doubles(memory, slots);
}

void odl_move_to(evaluator *e, double x, const double *y, size_t stride)
{
    e->x = x;
    e->y = y;
    e->stride = stride;
    odl_next_round(&e->order);
}

static double compute(const evaluator *e, const node *n)
{
    if (n->op == OP_X || n->op == OP_STATE) {
        return n->op == OP_X ? e->x : e->y[index_of(n) * e->stride];
    }
    double operand[3] = {0};
    for (size_t i = 0; i < arity_of(n); i++) {
        operand[i] = value_of(e, n->operand[i]);
    }
    return apply_node(e->order.g, n, operand[0], operand[1], operand[2]);
}

double odl_evaluate(evaluator *e, node_id root)
{
    FOR_NODES (id, &e->order, root) {
        const node *const n = &e->order.g->nodes.items[id];
        e->values[n->slot] = compute(e, n);
    }
    return value_of(e, root);
}

/* The operand whose NaN a node has passed on, or NO_NODE. */
static node_id nan_operand(const evaluator *e, const node *n)
{
    if (n->op == OP_SELECT) {
        return n->operand[value_of(e, n->operand[0]) != 0 ? 1 : 2];
    }
    for (size_t i = 0; i < arity_of(n); i++) {
        if (isnan(value_of(e, n->operand[i]))) {
            return n->operand[i];
        }
    }
    return NO_NODE;
}

const node *odl_origin_of_nan(const evaluator *e, node_id id)
{
    const graph *const g = e->order.g;
    for (node_id next = id; next != NO_NODE; next = nan_operand(e, &g->nodes.items[id])) {
        id = next;
    }
    return &g->nodes.items[id];
}

table_miss odl_trace_nan(const evaluator *e, node_id id)
{
    const graph *const g = e->order.g;
    const node *const origin = odl_origin_of_nan(e, id);
    return origin->op == OP_TABLE
               ? (table_miss){&g->tables.items[index_of(origin)], value_of(e, origin->operand[0])}
               : (table_miss){NULL, NAN};
}
