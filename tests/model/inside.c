#include "inside.h"

#include <api/solver.h>
#include <stdlib.h>
#include <string.h>

static void *zeroed_lanes(size_t count)
{
    void *const block = aligned_alloc(sizeof(lanes), count * sizeof(lanes));
    if (!block)
        abort();
    return memset(block, 0, count * sizeof(lanes));
}

const odl_system *system_of(const odelet_solver *s)
{
    return s->problem.system;
}

bool machine_slopes(odelet_solver *s, odelet_kernel kernel, const lanes *x, const lanes *y,
                    lanes *dydx)
{
    const odl_system *const equations = system_of(s);
    if (odelet_set_kernel(s, kernel) != ODELET_OK || equations->prepare(odl_instance_of(s)))
        return false;
    void *const work = zeroed_lanes(equations->work_bytes / sizeof(lanes) + 1);
    equations->open(odl_instance_of(s), kernel, work);
    const int result =
        equations->f(x->at, (const double(*)[ODELET_BATCH])y, (double(*)[ODELET_BATCH])dydx, work);
    free(work);
    return result == 0;
}

bool slopes_at(odelet_solver *s, double x, const double *y, double *dydx)
{
    enum { LANE = 5 }; /* any one; the others hold zeros, so that mixing them up shows */
    const size_t n = system_of(s)->n;
    lanes *const states = zeroed_lanes(2 * n), *const slopes = states + n;
    for (size_t i = 0; i < n; i++)
        states[i].at[LANE] = y[i];
    const bool done = machine_slopes(s, ODELET_KERNEL_BEST, &(lanes){{[LANE] = x}}, states, slopes);
    for (size_t i = 0; i < n; i++)
        dydx[i] = slopes[i].at[LANE];
    free(states);
    return done;
}
