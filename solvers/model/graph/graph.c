#include "graph.h"

static node_id *bucket_for(const graph *g, const node *n)
{
    uint64_t hash = n->op;
    for (size_t i = 0; i < 3; i++) {
        hash = (hash ^ n->operand[i]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    const size_t mask = g->bucket_count - 1;
    for (size_t i = (size_t)hash & mask;; i = (i + 1) & mask) {
        const node_id id = g->buckets[i];
        if (id == NO_NODE ||
            (g->nodes.items[id].op == n->op &&
             memcmp(g->nodes.items[id].operand, n->operand, sizeof n->operand) == 0)) {
            return &g->buckets[i];
        }
    }
}

static void grow_buckets(graph *g)
{
    const size_t count = g->bucket_count > 0 ? 4 * g->bucket_count : 64;
    odl_finish_graph(g);
    g->buckets = odl_take(g->memory, count, sizeof *g->buckets);
    g->bucket_count = count;
    memset(g->buckets, 0xFF, count * sizeof *g->buckets);
    for (node_id id = 0; id < g->nodes.count; id++) {
        *bucket_for(g, &g->nodes.items[id]) = id;
    }
}

static unsigned inputs_of(const graph *g, const node *n)
{
    static const uint8_t own[OP_COUNT] = {[OP_X] = USES_X,
                                          [OP_STATE] = USES_Y,
                                          [OP_UNIT] = USES_Y,
                                          [OP_LISTED] = USES_CURVE,
                                          [OP_TABLE] = USES_TABLE};
    unsigned inputs = own[n->op];
    for (size_t i = 0; i < fewer(arity_of(n), 3); i++) {
        inputs |= g->nodes.items[n->operand[i]].uses;
    }
    return inputs;
}

node_id odl_node(graph *g, opcode op, node_id a, node_id b, node_id c)
{
    if (2 * g->nodes.count >= g->bucket_count) {
        grow_buckets(g);
    }
    node n = {.op = (uint8_t)op, .operand = {a, b, c}};
    node_id *const bucket = bucket_for(g, &n);
    if (*bucket == NO_NODE) {
        const node_id id = (node_id)g->nodes.count;
        n.uses = (uint8_t)inputs_of(g, &n);
        n.slot = (uint32_t)(n.uses & VARIES ? g->varying_count++ : g->constants.count);
        if (!(n.uses & VARIES)) {
            APPEND(g->memory, g->constants, id);
        }
        APPEND(g->memory, g->nodes, n);
        *bucket = id;
    }
    return *bucket;
}

node_id odl_number(graph *g, double value)
{
    const uint64_t bits = bits_of(value);
    return odl_node(g, OP_NUMBER, 0, (uint32_t)(bits >> 32), (uint32_t)bits);
}

void odl_finish_graph(graph *g)
{
    odl_give_back(g->memory, g->buckets);
    g->buckets = NULL;
    g->bucket_count = 0;
}
