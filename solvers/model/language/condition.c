#include "condition.h"

#include "lower.h"

enum { MOST_COMPARISONS = 100 };

typedef struct {
    reading *r;
    size_t at, parts;
} conversion;

void odl_refuse_condition(reading *r, size_t at)
{
    REFUSE(r, at,
           "an event is one comparison with =, or comparisons with < and > that and, or and not "
           "may join");
}

static node unguarded(const graph *g, node_id id)
{
    while (g->nodes.items[id].op == OP_GUARD) {
        id = g->nodes.items[id].operand[0];
    }
    return g->nodes.items[id];
}

static bool is_logical(node n)
{
    return n.op >= OP_LESS && n.op <= OP_OR;
}

static bool is_negation(const graph *g, node n)
{
    return n.op == OP_EQUAL && is_number(g, n.operand[1], 0) &&
           is_logical(unguarded(g, n.operand[0]));
}

/* Negative where the condition does not hold. */
static node_id margin_of(conversion *c, node_id id)
{
    graph *const g = c->r->g;
    const node n = unguarded(g, id);
    if (++c->parts > (size_t)2 * MOST_COMPARISONS) {
        REFUSE(c->r, c->at, "an event may combine at most %d comparisons", MOST_COMPARISONS);
    }
    if (n.op >= OP_LESS && n.op <= OP_GREATER_EQUAL) {
        const bool is_less = n.op <= OP_LESS_EQUAL;
        const node_id margin = binary(g, OP_SUBTRACT, n.operand[is_less], n.operand[!is_less]);
        const odelet_model *const m = c->r->model;
        /* Resets put states exactly on thresholds, where < and <= must differ. */
        const bool excludes_zero =
            (n.op == OP_LESS || n.op == OP_GREATER) && m->assignments.count > 0;
        return excludes_zero ? binary(g, OP_SUBTRACT, margin, odl_number(g, DBL_MIN)) : margin;
    }
    if (is_negation(g, n)) {
        return unary(g, OP_NEGATE, margin_of(c, n.operand[0]));
    }
    if (n.op != OP_AND && n.op != OP_OR) {
        odl_refuse_condition(c->r, c->at);
    }
    for (size_t i = 0; i < 2; i++) {
        if (!uses(g, n.operand[i], VARIES)) { /* such as a constant that turns the event off */
            const node_id rest = margin_of(c, n.operand[1 - i]);
            return n.op == OP_AND ? odl_node(g, OP_SELECT, n.operand[i], rest, odl_number(g, -1))
                                  : odl_node(g, OP_SELECT, n.operand[i], odl_number(g, 1), rest);
        }
    }
    const node_id first = margin_of(c, n.operand[0]);
    return odl_operate(g, n.op == OP_AND ? OP_MIN : OP_MAX,
                       (node_id[3]){first, margin_of(c, n.operand[1])});
}

node_id odl_crossing(reading *r, node_id condition, size_t at, odelet_direction *direction)
{
    if (!uses(r->g, condition, VARIES)) {
        REFUSE(r, at, "this event is constant, so it never happens");
    }
    const node n = unguarded(r->g, condition);
    *direction = ODELET_EITHER;
    if (n.op == OP_EQUAL && !is_negation(r->g, n)) {
        return binary(r->g, OP_SUBTRACT, n.operand[0], n.operand[1]);
    }
    if (!is_logical(n)) {
        return condition;
    }
    *direction = ODELET_RISING;
    return margin_of(&(conversion){r, at, 0}, condition);
}
