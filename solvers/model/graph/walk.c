#include "walk.h"

void odl_prepare_walk(walk *w, const graph *g, unsigned wanted, pool *memory)
{
    if (!w->seen || w->capacity < g->varying_count) {
        odl_give_back(memory, w->seen);
        w->capacity = g->varying_count + w->capacity;
        w->seen = odl_take(memory, 2 * w->capacity, sizeof *w->seen);
        w->path = w->seen + w->capacity;
    }
    w->g = g;
    w->wanted = wanted;
    odl_next_round(w);
}

void odl_next_round(walk *w)
{
    if (++w->round == 0) {
        memset(w->seen, 0, w->capacity * sizeof *w->seen);
        w->round = 1;
    }
}

static bool enter(walk *w, node_id id)
{
    const node *const n = &w->g->nodes.items[id];
    if (!(n->uses & w->wanted) || w->seen[n->slot] == w->round) {
        return false;
    }
    w->seen[n->slot] = w->round;
    w->path[w->length++] = id;
    return true;
}

void odl_walk_from(walk *w, node_id root)
{
    w->length = 0;
    enter(w, root);
}

node_id odl_walk_on(walk *w)
{
    while (w->length > 0) {
        const node *const n = &w->g->nodes.items[w->path[w->length - 1]];
        const size_t arity = arity_of(n);
        size_t i = 0;
        while (i < arity && !enter(w, n->operand[i])) {
            i++;
        }
        if (i == arity) {
            return w->path[--w->length];
        }
    }
    return NO_NODE;
}
