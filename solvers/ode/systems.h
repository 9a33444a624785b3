/* The linear systems of Newton's iteration, and the choice between factors and a Krylov method. A
 * large problem starts with the latter, and buys what would replace it once it has spent as much.
 */
#ifndef ODELET_SYSTEMS_H
#define ODELET_SYSTEMS_H

#include "iterative.h"
#include "linear/shifted.h"

typedef struct {
    jacobian jacobian;
    linear_solver *direct; /* NULL while the systems are solved by iteration */
    iterative_solver iterative;
    bool needs_pivots;
    double rent;           /* cycles of iteration since the last purchase */
    double element_cycles; /* what iteration has lately cost an element; more after failures */
    double since_prepared;
    double too_dear; /* factors have been seen to cost an element more than this */
    uint64_t factorisations;
} systems;

/* The blocks Y and F are overwritten whenever a Jacobian is formed, and F by a solve. */
void odl_systems_lay_out(systems *s, const domain *edges, double *Y, double *F, arena *memory);
/* Frees and forgets all that was learnt. */
void odl_systems_forget(systems *s);

/* With J at one node, where f has just been sampled. */
outcome odl_renew_systems(systems *s, size_t node);
/* For elements of that half length. DIVERGED if a system is singular. */
outcome odl_prepare_systems(systems *s, const radau_table *table, double q);

outcome odl_solve_by_iteration(systems *s, size_t count, double *W, accuracy wanted,
                               double *residual);

/* The first `count`, in place. What is left of the residual is in tolerances. */
static inline outcome solve_systems(systems *s, size_t count, double *W, accuracy wanted,
                                    double *residual)
{
    if (!s->direct) {
        return odl_solve_by_iteration(s, count, W, wanted, residual);
    }
    s->direct->solve(s->direct, count, W);
    *residual = 0;
    return GOING;
}

/* After an iteration failed: pivots on the diagonal may, rarely, be unstable. `q` is that of the
 * factors, or 0, and W is overwritten. */
outcome odl_check_factors(systems *s, const radau_table *table, double q, double *W);

#endif
