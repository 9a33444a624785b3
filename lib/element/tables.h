/* Read-only tables of the two kinds of element, built on first use and shared by all threads.
 * They are the same on every platform, given the modes of scalar/environment.h.
 *
 * A matrix is stored by columns, each padded to whole blocks of LANES, so that a product is one
 * multiply-add per column and block. Padding repeats the last node: every lane is a valid point. */
#ifndef ODELET_TABLES_H
#define ODELET_TABLES_H

#include "scalar/scalar.h"

#include <odelet.h>
#include <stdalign.h>

#define LANES ((size_t)ODELET_BATCH)
#define PAIRS (LANES / 2) /* complex numbers in a block: the real parts, then the imaginary */
#define MOST_NODES ((size_t)ODELET_MAX_NODES)

typedef struct {
    alignas(LANE_ALIGNMENT) double t[MOST_NODES]; /* tau + 1, rising */
    size_t count;                                 /* M */
    size_t blocks;
} node_set;

/* The paper's element. The first two matrices act on the M node slopes and then, as column M,
 * the slope at the start. */
typedef struct {
    node_set nodes;
    alignas(LANE_ALIGNMENT) double to_values[(MOST_NODES + 1) * MOST_NODES]; /* U S^-1 */
    alignas(LANE_ALIGNMENT) double to_B[(MOST_NODES + 1) * MOST_NODES];      /* S^-1 */
    alignas(LANE_ALIGNMENT) double weight[MOST_NODES];
    double to_start[MOST_NODES]; /* extrapolates node values to tau = -1, for the open element */
    double derivative[MOST_NODES][MOST_NODES]; /* [column][row]: node values to their slopes */
    double residual_to_error; /* from the end residual, in tau, to the worst error in y inside */
    /* Only for M = LANES: the points midway between the nodes, then the end; u_mu and s_mu there.
     */
    node_set between;
    alignas(LANE_ALIGNMENT) double u_between[LANES * LANES];
    alignas(LANE_ALIGNMENT) double s_between[LANES * LANES];
} gauss_table;

/* Radau IIA with an even M <= LANES. The matrices act on Z, the node values less y at the start.
 * D = T diag(shift) T^-1 splits Newton's system into M / 2 complex ones. */
typedef struct {
    node_set nodes;
    alignas(LANE_ALIGNMENT) double to_slopes[LANES * LANES];  /* D */
    alignas(LANE_ALIGNMENT) double to_pairs[LANES * LANES];   /* T^-1 */
    alignas(LANE_ALIGNMENT) double from_pairs[LANES * LANES]; /* T: real and imaginary in turn */
    alignas(LANE_ALIGNMENT) double to_B[LANES * LANES]; /* M - 1 of them, then the start's slope */
    alignas(LANE_ALIGNMENT) double to_check_values[LANES * LANES];
    alignas(LANE_ALIGNMENT) double to_check_slopes[LANES * LANES];
    alignas(LANE_ALIGNMENT) double shift[LANES];
    alignas(LANE_ALIGNMENT) double is_node[LANES]; /* 1, or 0 in the padding */
    /* Of interpolation at the start and the nodes: the nodes' weights, 0 in the padding, and the
     * largest size in the element of the monic polynomial that vanishes at them all. */
    double barycentric[LANES];
    double largest_swing;
    node_set checks; /* two points between the nodes, and the end */
} radau_table;

const gauss_table *odl_gauss_table(size_t nodes);
const radau_table *odl_radau_table(size_t nodes);

#endif
