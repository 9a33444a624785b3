#include "costs.h"

/* For one component: f at a point, f at a batch, and the arithmetic of a sweep. */
#define POINT_CYCLES 40
#define BATCH_CYCLES 80
#define BLOCK_CYCLES 20
/* A multiply-add on an entry of the factors. */
#define ENTRY_CYCLES 4
/* Multipliers in a row of the factors, until they are known: most large Jacobians are sparse. */
#define LIKELY_ROW 8

static double cost_of_f(const stepper *st, size_t points)
{
    const size_t batches = (points + LANES - 1) / LANES;
    return (double)st->fr.n *
           (st->f->batch ? BATCH_CYCLES * (double)batches : POINT_CYCLES * (double)points);
}

step_costs odl_step_costs(const stepper *st, const jacobian *jac, size_t nodes)
{
    const band *const shape = &st->problem->shape;
    const linear_solver *const solver = jac->solver;
    const double block = BLOCK_CYCLES * (double)shape->n;
    const size_t row = has_pattern(st->problem)
                           ? 2 * st->problem->system->row_start[shape->n] / shape->n
                           : band_width(shape);
    const double full = (double)(shape->n * row);
    const double solve = solver ? solver->solve_work : full;
    const double factor =
        solver ? solver->factor_work : full * (double)fewer(shape->lower, LIKELY_ROW) / 2;
    const size_t points = solver ? odl_jacobian_evaluations(jac) : row;
    return (step_costs){.sweep = cost_of_f(st, st->table->nodes.count) + block,
                        .iteration = cost_of_f(st, nodes) + 2 * block + ENTRY_CYCLES * solve,
                        .factorisation = block + ENTRY_CYCLES * factor,
                        .jacobian = cost_of_f(st, points) + block +
                                    ENTRY_CYCLES * (double)(points * shape->n)};
}
