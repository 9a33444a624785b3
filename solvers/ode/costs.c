#include "costs.h"

/* Multipliers in a row of the factors, until they are known: most large Jacobians are sparse. */
#define LIKELY_ROW 8

/* Entries in a row of the factors, before there are any. */
static size_t likely_width(const problem *p)
{
    const size_t *const row_start = given_rows(p);
    const size_t width = row_start ? 2 * row_start[p->n] / p->n + 1 : band_width(&p->shape);
    return p->n > ALWAYS_FACTORED ? fewer(width, (size_t)2 * LIKELY_ROW) : width;
}

step_costs odl_step_costs(const stepper *st, const systems *s, size_t nodes)
{
    const problem *const p = st->problem;
    const double block = BLOCK_CYCLES * (double)p->n;
    const size_t points = odl_jacobian_evaluations(&s->jacobian, p);
    double solve = ENTRY_CYCLES * (double)(p->n * likely_width(p));
    double factor = solve * (double)fewer(p->shape.lower, LIKELY_ROW) / 2;
    if (s->direct) {
        solve = ENTRY_CYCLES * s->direct->solve_work;
        factor = ENTRY_CYCLES * s->direct->factor_work;
    } else if (s->iterative.products > 0) {
        solve = s->element_cycles / CONFIRMATIONS;
        factor = 0;
    }
    return (step_costs){.sweep = cost_of_f(st, st->table->nodes.count) + block,
                        .iteration = cost_of_f(st, nodes) + 2 * block + solve,
                        .factorisation = block + factor,
                        .jacobian =
                            cost_of_f(st, points) + block + ENTRY_CYCLES * (double)(points * p->n)};
}
