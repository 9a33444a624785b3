/* Iterative solvers for the systems (shift_p - A) x_p = b_p, side by side in the lanes, with one
 * real A. Both need a fixed number of vectors. */
#ifndef ODELET_KRYLOV_H
#define ODELET_KRYLOV_H

#include "kernels/kernel.h"

enum { LANCZOS_VECTORS = 5, STABILISED_VECTORS = 7 };

/* Returns false to end the solve. */
typedef bool (*linear_map)(void *context, const octet *v, octet *image);

typedef struct {
    size_t n;
    const krylov_kernels *kernel;
    const double *shift;
    const light_matrix *matrix; /* or NULL, and then: */
    linear_map multiply;
    linear_map precondition; /* may be NULL */
    void *context;
    const octet *to_residuals; /* from a block of pairs to what the goal is about */
    double goal;               /* for the largest of those */
    size_t most_products;
    /* The first has b on entry, and the second x on return. */
    octet *vectors[STABILISED_VECTORS];
} krylov_task;

typedef struct {
    double residual; /* NaN after a breakdown */
    size_t products;
    double stretch; /* the most that A was seen to lengthen a vector */
} krylov_result;

/* Best where A is nearly symmetric or nearly skew. It takes no preconditioner. */
krylov_result odl_solve_by_lanczos(const krylov_task *task);
/* Van der Vorst's BiCGStab, preconditioned from the right. */
krylov_result odl_solve_stabilised(const krylov_task *task);

/* In the terms of the goal. */
double odl_largest_residual(const krylov_task *task, const octet *r);

#endif
