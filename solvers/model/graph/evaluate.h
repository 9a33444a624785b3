/* Formulas at one point, by libm: for events, resets and what a program asks for. */
#ifndef ODELET_MODEL_EVALUATE_H
#define ODELET_MODEL_EVALUATE_H

#include "scalar/arena.h"
#include "walk.h"

typedef struct {
    walk order;
    const double *constants;
    double *values; /* of the nodes that vary */
    double x;
    const double *y;
    size_t stride; /* between the components of y */
} evaluator;

/* For the nodes in the first `slots` slots. */
void odl_evaluator_lay_out(evaluator *e, const graph *g, size_t slots, const double *constants,
                           arena *memory);
void odl_move_to(evaluator *e, double x, const double *y, size_t stride);
double odl_evaluate(evaluator *e, node_id root);

/* For a node that is constant, or has been evaluated at this point. */
static inline double value_of(const evaluator *e, node_id id)
{
    const node *const n = &e->order.g->nodes.items[id];
    return (n->uses & VARIES ? e->values : e->constants)[n->slot];
}

typedef struct {
    const table *in; /* NULL if no table is to blame */
    double x;
} table_miss;

/* Both follow the NaN of such a node back to its origin. */
const node *odl_origin_of_nan(const evaluator *e, node_id id);
table_miss odl_trace_nan(const evaluator *e, node_id id);

#endif
