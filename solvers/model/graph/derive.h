/* Forward differentiation, which adds nodes to the graph. Switches keep their branch. */
#ifndef ODELET_MODEL_DERIVE_H
#define ODELET_MODEL_DERIVE_H

#include "graph.h"

/* The derivative of a node from those of its operands. NO_NODE stands for 0. */
node_id odl_tangent(graph *g, node_id id, const node_id tangents[3]);

/* The same with the operands' derivatives by slot; those that use none of `inputs` have 0. */
static inline node_id tangent_by_slot(graph *g, node_id id, const node_id *by_slot, unsigned inputs)
{
    const node *const n = &g->nodes.items[id];
    node_id tangents[3] = {NO_NODE, NO_NODE, NO_NODE};
    for (size_t i = 0; i < arity_of(n); i++) {
        if (uses(g, n->operand[i], inputs)) {
            tangents[i] = by_slot[g->nodes.items[n->operand[i]].slot];
        }
    }
    return odl_tangent(g, id, tangents);
}

#endif
