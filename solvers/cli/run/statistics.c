#include "statistics.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const char *const labels[] = {
    [ODELET_EVALUATIONS] = "evaluations",
    [ODELET_ELEMENTS] = "elements",
    [ODELET_REJECTIONS] = "rejected elements",
    [ODELET_SWEEPS] = "sweeps",
    [ODELET_NEWTON_ELEMENTS] = "Newton elements",
    [ODELET_JACOBIANS] = "Jacobians",
    [ODELET_FACTORISATIONS] = "factorisations",
    [ODELET_SWITCHES] = "method switches",
    [ODELET_EVENT_HITS] = "events",
    [ODELET_LINEAR_ITERATIONS] = "linear iterations",
};

statistics statistics_of(const odelet_solver *solver, double error)
{
    statistics result = {.error = error};
    for (size_t i = 0; i < COUNTERS; i++) {
        result.counts[i] = odelet_count(solver, (odelet_counter)i);
    }
    return result;
}

void statistics_add(statistics *totals, const statistics *part)
{
    for (size_t i = 0; i < COUNTERS; i++) {
        totals->counts[i] += part->counts[i];
    }
    if (isnan(part->error) || part->error > totals->error) {
        totals->error = part->error;
    }
}

void statistics_print(const statistics *totals, bool is_integral)
{
    const size_t last = is_integral ? ODELET_REJECTIONS : ODELET_LINEAR_ITERATIONS;
    for (size_t i = 0; i <= last; i++) {
        /* Only large stiff problems have any. */
        if (i != ODELET_LINEAR_ITERATIONS || totals->counts[i] > 0) {
            fprintf(stderr, "%s: %" PRIu64 "\n", labels[i], totals->counts[i]);
        }
    }
    if (isnan(totals->error)) {
        fputs("error estimate: unknown\n", stderr);
    } else {
        fprintf(stderr, "error estimate: %.2g\n", totals->error);
    }
}
