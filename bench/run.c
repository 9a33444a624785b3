#include "run.h"

#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Near the step that the Runge-Kutta peers settle on, so that they waste little in finding it. */
static const double first_step_fraction = 1e-3;

/* Below this many unknowns, asking malloc for its total would cost far more than f. */
enum { WEIGHED_UNKNOWNS = 100 };

typedef struct meter {
    ivp metered; /* first, since the callbacks receive its address */
    const ivp *bare;
    uint64_t evaluations, limit;
    size_t peak_heap;
} meter;

static bool meter_admits(meter *m, uint64_t points)
{
    if (m->bare->n >= WEIGHED_UNKNOWNS) {
        const size_t heap = heap_in_use();
        m->peak_heap = heap > m->peak_heap ? heap : m->peak_heap;
    }
    m->evaluations += points;
    return m->evaluations <= m->limit;
}

static int metered_point(double x, const double *y, double *dydx, void *data)
{
    meter *m = data;
    return meter_admits(m, 1) ? m->bare->point(x, y, dydx, data) : -1;
}

static int metered_batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                         double dydx[][ODELET_BATCH], void *data)
{
    meter *m = data;
    return meter_admits(m, ODELET_BATCH) ? m->bare->batch(x, y, dydx, data) : -1;
}

double *outputs_new(const ivp *problem)
{
    return allocate(ivp_sensitivities_at(problem, ivp_output_count(problem)), sizeof(double));
}

/* Returns whether the solver got to x1. */
static bool run_solve(const ivp *problem, const entrant *by, double rtol, double *y,
                      uint64_t *steps)
{
    memcpy(y, problem->y0, problem->n * sizeof *y);
    /* A run that fails within a difference quotient may leave a parameter changed. */
    for (size_t j = 0; j < problem->parameters.count; j++) {
        problem->parameters.in_use[j] = problem->parameters.values[j];
    }
    attempt task = {.problem = problem,
                    .rtol = rtol,
                    .atol = problem->atol_scale * rtol,
                    .first_step = first_step_fraction * (problem->x1 - problem->x0),
                    .settings = by->settings,
                    .peer = by->peer,
                    .y = y};
    const bool solved = by->solve(&task);
    *steps = task.steps;
    return solved;
}

run run_measure(const ivp *problem, const entrant *by, double rtol, uint64_t evaluation_limit)
{
    double *y = outputs_new(problem);
    const size_t heap_before = heap_in_use();
    meter m = {
        .metered = *problem, .bare = problem, .limit = evaluation_limit, .peak_heap = heap_before};
    m.metered.point = metered_point;
    m.metered.batch = metered_batch;

    run result = {.problem = problem, .by = by, .rtol = rtol};
    const double processor_start = processor_time(), start = now();
    const bool solved = run_solve(&m.metered, by, rtol, y, &result.steps);
    result.seconds = now() - start;
    result.seconds = fmin(result.seconds, processor_time() - processor_start);
    result.error = solved ? ivp_error(problem, y) : INFINITY;
    result.evaluations = m.evaluations;
    result.peak_heap = m.peak_heap - heap_before;
    free(y);
    return result;
}

static void repeat(void *argument)
{
    run *measured = argument;
    double *y = outputs_new(measured->problem);
    run_solve(measured->problem, measured->by, measured->rtol, y, &measured->steps);
    free(y);
}

job run_job(run *measured)
{
    return (job){repeat, measured, &measured->seconds};
}

void solve_or_die(const ivp *problem, const entrant *by, double rtol, double *y)
{
    uint64_t steps = 0;
    if (!run_solve(problem, by, rtol, y, &steps)) {
        die("%s gives no reference for %s", by->name, problem->name);
    }
}

void make_reference(ivp *problem, const entrant *by, double rtol, double *reference)
{
    double *rougher = outputs_new(problem);
    solve_or_die(problem, by, rtol, reference);
    solve_or_die(problem, by, 10.0 * rtol, rougher);
    problem->reference = reference;
    problem->reference_digits = (int)floor(-log10(fmax(ivp_error(problem, rougher), rtol)));
    free(rougher);
}

bool reference_resolves(const ivp *problem, double error)
{
    return lround(-log10(error)) < problem->reference_digits;
}
