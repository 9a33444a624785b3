/* Formulas as a graph in which equal parts are one node. A node comes after its operands. Nothing
 * is reordered: each operation written is one operation done. */
#ifndef ODELET_MODEL_GRAPH_H
#define ODELET_MODEL_GRAPH_H

#include "model/tables/lookup.h"
#include "model/text/pool.h"
#include "operations.h"
#include "scalar/scalar.h"

typedef uint32_t node_id;
typedef LIST_OF(node_id) node_list;

#define NO_NODE UINT32_MAX

enum { USES_X = 1, USES_Y = 2, USES_CURVE = 4, USES_TABLE = 8, VARIES = USES_X | USES_Y };

typedef struct {
    uint8_t op, uses;
    uint32_t slot; /* among the constant nodes, or among those that vary */
    /* An index is in the last place, and a number in the last two. */
    uint32_t operand[3];
} node;

typedef struct {
    pool *memory;
    LIST_OF(node) nodes;
    node_list constants; /* by slot */
    size_t varying_count;
    LIST_OF(table) tables;
    node_id *buckets; /* a hash table of the nodes, while the graph grows */
    size_t bucket_count;
} graph;

node_id odl_number(graph *g, double value);
/* Operands beyond the operation's own are 0, but for the index. */
node_id odl_node(graph *g, opcode op, node_id a, node_id b, node_id c);
void odl_finish_graph(graph *g);

static inline node_id unary(graph *g, opcode op, node_id a)
{
    return odl_node(g, op, a, 0, 0);
}

static inline node_id binary(graph *g, opcode op, node_id a, node_id b)
{
    return odl_node(g, op, a, b, 0);
}

static inline node_id indexed(graph *g, opcode op, node_id a, size_t index)
{
    return odl_node(g, op, a, 0, (uint32_t)index);
}

static inline size_t index_of(const node *n)
{
    return n->operand[2];
}

static inline size_t arity_of(const node *n)
{
    return odl_operation(n->op)->arity;
}

static inline double number_of(const node *n)
{
    return from_bits((int64_t)((uint64_t)n->operand[1] << 32 | n->operand[2]));
}

static inline bool uses(const graph *g, node_id id, unsigned what)
{
    return (g->nodes.items[id].uses & what) != 0;
}

static inline bool is_number(const graph *g, node_id id, double value)
{
    return g->nodes.items[id].op == OP_NUMBER && number_of(&g->nodes.items[id]) == value;
}

/* For a node that has operands and is not OP_NAMED. */
static inline double apply_node(const graph *g, const node *n, double a, double b, double c)
{
    return n->op == OP_TABLE         ? odl_table_value(&g->tables.items[index_of(n)], a)
           : n->op == OP_TABLE_SLOPE ? odl_table_slope(&g->tables.items[index_of(n)], a)
                                     : apply(n->op, a, b, c);
}

#endif
