/* A switch is an operation at which f may break: a comparison, a rounding, a kink or a table. It
 * has a margin, such as a - b for a < b, whose level says which smooth piece x is in. */
#ifndef ODELET_MODEL_SWITCH_H
#define ODELET_MODEL_SWITCH_H

#include "model/graph/walk.h"

typedef struct {
    node_id node, margin;
    node_id slope; /* of the margin by x; NO_NODE for 0 */
} x_switch;

typedef struct {
    LIST_OF(x_switch) in_x; /* alone */
    bool *feeds_switch;     /* by slot: one of those depends on the node */
    size_t slots;
    node_list margins_in_y; /* as odl_system has them */
    size_t level_count;
    LIST_OF(uint32_t) inputs; /* the states that those read */
} switch_set;

/* All that the roots depend on. Margins in y are taken only from the first `slope_count`. */
switch_set odl_collect_switches(graph *g, const node_list *roots, size_t slope_count,
                                pool *scratch);

node_id odl_margin_of(graph *g, node_id id);

/* How many times fmod, mod or remainder has taken b from a. */
static inline double quotient_of(opcode op, double a, double b)
{
    return rint((a - apply(op, a, b, 0)) / b);
}

#endif
