#include "switch.h"

#include "model/graph/derive.h"

node_id odl_margin_of(graph *g, node_id id)
{
    const node n = g->nodes.items[id];
    const node_id a = n.operand[0];
    const node_id b = n.operand[1];
    switch (odl_operation(n.op)->margin) {
    case MARGIN_FIRST:
        return a;
    case MARGIN_SECOND:
        return b;
    case MARGIN_DIFFERENCE:
        return binary(g, OP_SUBTRACT, a, b);
    default:
        return binary(g, OP_DIVIDE, a, b);
    }
}

static void add_switch(switch_set *found, graph *g, node_id id, bool is_in_f, node_list *levels)
{
    const node n = g->nodes.items[id];
    const node_id margin = odl_margin_of(g, id);
    if (!uses(g, margin, USES_Y) && uses(g, margin, USES_X)) {
        APPEND(g->memory, found->in_x, (x_switch){id, margin, NO_NODE});
    } else if (is_in_f && uses(g, margin, USES_Y) && n.op != OP_EQUAL && n.op != OP_UNEQUAL &&
               n.op != OP_TABLE) {
        const opcode level = odl_operation(n.op)->level;
        const node_id watched = level == OP_SIGN ? margin : unary(g, level, margin);
        node_list *const list = level == OP_SIGN ? &found->margins_in_y : levels;
        APPEND(g->memory, *list, watched);
    }
}

static void differentiate_margins(switch_set *found, graph *g, walk *order, pool *scratch)
{
    odl_prepare_walk(order, g, USES_X, scratch);
    found->slots = g->varying_count;
    found->feeds_switch = odl_take(scratch, found->slots, sizeof(bool));
    node_id *const slopes = odl_take(scratch, found->slots, sizeof *slopes);
    for (size_t i = 0; i < found->in_x.count; i++) {
        x_switch *const s = &found->in_x.items[i];
        FOR_NODES (id, order, s->margin) {
            const node n = g->nodes.items[id];
            found->feeds_switch[n.slot] = true;
            slopes[n.slot] =
                n.op == OP_X ? odl_number(g, 1) : tangent_by_slot(g, id, slopes, USES_X);
        }
        s->slope = slopes[g->nodes.items[s->margin].slot];
    }
}

/* a < b and a >= b have the same margin. */
static void drop_repeats(node_list *margins, const graph *g, pool *scratch)
{
    bool *const is_kept = odl_take(scratch, g->nodes.count, sizeof *is_kept);
    size_t kept = 0;
    for (size_t i = 0; i < margins->count; i++) {
        const node_id margin = margins->items[kept] = margins->items[i];
        kept += !is_kept[margin];
        is_kept[margin] = true;
    }
    margins->count = kept;
}

static void find_inputs(switch_set *found, const graph *g, walk *order, pool *scratch)
{
    odl_prepare_walk(order, g, USES_Y, scratch);
    for (size_t i = 0; i < found->margins_in_y.count; i++) {
        FOR_NODES (id, order, found->margins_in_y.items[i]) {
            if (g->nodes.items[id].op == OP_STATE) {
                APPEND(g->memory, found->inputs, (uint32_t)index_of(&g->nodes.items[id]));
            }
        }
    }
}

switch_set odl_collect_switches(graph *g, const node_list *roots, size_t slope_count, pool *scratch)
{
    switch_set found = {0};
    node_list levels = {0};
    walk order = {0};
    odl_prepare_walk(&order, g, VARIES, scratch);
    for (size_t i = 0; i < roots->count; i++) {
        FOR_NODES (id, &order, roots->items[i]) {
            if (odl_operation(g->nodes.items[id].op)->margin != MARGIN_NONE) {
                add_switch(&found, g, id, i < slope_count, &levels);
            }
        }
    }
    drop_repeats(&found.margins_in_y, g, scratch);
    for (size_t i = 0; i < levels.count; i++) {
        APPEND(g->memory, found.margins_in_y, levels.items[i]);
    }
    found.level_count = levels.count;
    odl_give_back(g->memory, levels.items);
    find_inputs(&found, g, &order, scratch);
    differentiate_margins(&found, g, &order, scratch);
    return found;
}
