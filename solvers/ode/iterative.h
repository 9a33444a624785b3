/* Newton's linear systems without factors: by a Krylov method on J's entries if they are known, and
 * else on products with J. Its vectors are in tolerances. */
#ifndef ODELET_ITERATIVE_H
#define ODELET_ITERATIVE_H

#include "cycles.h"
#include "jacobian.h"
#include "linear/krylov.h"

/* How well a system is to be solved: to the larger of these, in the residual at the nodes. */
typedef struct {
    double relative, absolute;
    bool is_at_nodes; /* otherwise the pairs themselves count */
} accuracy;

typedef enum { BY_LANCZOS, BY_BICGSTAB } krylov_method;

typedef struct {
    const jacobian *jac;
    const radau_table *table;
    double q;
    void *blocks[STABILISED_VECTORS]; /* as allocated, when first needed */
    double *weight, *tolerance;       /* as they were when the systems were set up */
    double *lane, *image;
    float *entries; /* of q J, in tolerances */
    size_t entry_room;
    size_t systems;  /* in the present solve */
    outcome trouble; /* from a callback */

    double gamma;       /* of the preconditioner; 0 while it is not set up */
    uint64_t set_up_at; /* the Jacobian's count then */
    krylov_method favourite;
    double price[2];   /* of each method: cycles to reduce a residual by e, lately; 0 if unknown */
    double credit;     /* cycles toward another trial of the other method */
    double failures;   /* lately */
    bool is_exhausted; /* the latest solve failed for the sheer width of the spectrum */
    double radius;     /* of J's spectrum, as far as it has shown */
    double cycles;     /* of the latest solve */
    uint64_t products;
} iterative_solver;

void odl_iterative_lay_out(iterative_solver *it, const jacobian *jac, arena *memory);
/* Frees and forgets all. */
void odl_iterative_forget(iterative_solver *it);

outcome odl_iterative_prepare(iterative_solver *it, const radau_table *table, double q);
/* In place; DIVERGED if that accuracy is out of reach. It borrows the node values. */
outcome odl_iterative_solve(iterative_solver *it, size_t systems, double *W, accuracy wanted,
                            double *residual);

/* What one product costs, with its share of an iteration. */
double odl_product_cycles(const iterative_solver *it);

#endif
