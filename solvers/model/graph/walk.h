/* Goes through the nodes that a formula needs, each after its operands and once in a round. It has
 * its own stack, since a chain of definitions may be a million long. */
#ifndef ODELET_MODEL_WALK_H
#define ODELET_MODEL_WALK_H

#include "graph.h"

typedef struct {
    const graph *g;
    unsigned wanted; /* only nodes that use one of these inputs are visited; they must vary */
    size_t capacity; /* of slots */
    uint32_t round;
    uint32_t *seen; /* by slot: the round of the last visit */
    node_id *path;
    size_t length;
} walk;

/* Makes room for the nodes that the graph has now. `w` starts zeroed. */
void odl_prepare_walk(walk *w, const graph *g, unsigned wanted, pool *memory);
void odl_next_round(walk *w);
/* Begins at `root`, unless it is not wanted or has been seen. */
void odl_walk_from(walk *w, node_id root);
/* NO_NODE after the root. */
node_id odl_walk_on(walk *w);

#define FOR_NODES(id, w, root)                                                                     \
    odl_walk_from(w, root);                                                                        \
    for (node_id id = odl_walk_on(w); (id) != NO_NODE; (id) = odl_walk_on(w))

#endif
