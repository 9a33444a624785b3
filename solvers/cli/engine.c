#include "engine.h"

#include "dependencies.h"
#include "reword.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A banded factorisation needs room for fill-in, so it pays only below about a third of n. */
enum { STATES_PER_DIAGONAL = 4 };

static int equations(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                     double dydx[][ODELET_BATCH], void *data)
{
    const engine *runner = data;
    program_slopes(&runner->slopes, x, y, dydx);
    return 0;
}

static int integrand(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                     double dydx[][ODELET_BATCH], void *data)
{
    const engine *runner = data;
    program_run_batch(&runner->slopes, x, y[0]);
    memcpy(dydx[0], runner->slopes.values[runner->job->integrand].lane, sizeof dydx[0]);
    return 0;
}

static double event_value(double x, const double *y, void *data)
{
    const engine *runner = data;
    program_run_point(&runner->event, x, y);
    return runner->event.values[runner->job->event].lane[0];
}

static odelet_action report_progress(double x, void *data)
{
    engine *runner = data;
    progress_update(&runner->bar, x);
    return interrupted() || ferror(stdout) ? ODELET_STOP : ODELET_CONTINUE;
}

static odelet_status set_structure(const engine *runner)
{
    const task *job = runner->job;
    if (job->is_integral) {
        return odelet_set_y_independent(runner->solver, true);
    }
    const band widths = jacobian_band(&job->system);
    if (STATES_PER_DIAGONAL * (widths.lower + widths.upper + 1) > job->system.state_count) {
        return ODELET_OK;
    }
    return odelet_set_band(runner->solver, widths.lower, widths.upper);
}

static bool configure(const engine *runner)
{
    const task *job = runner->job;
    odelet_solver *solver = runner->solver;
    return odelet_set_tolerance(solver, job->rtol, job->atol) == ODELET_OK &&
           odelet_set_method(solver, job->method) == ODELET_OK &&
           odelet_set_error_check(solver, job->checks_error) == ODELET_OK &&
           odelet_set_non_negative(solver, job->non_negative) == ODELET_OK &&
           odelet_set_stops(solver, job->stops.count, job->stops.items) == ODELET_OK &&
           odelet_set_max_step(solver, job->max_step) == ODELET_OK &&
           odelet_set_work_limit(solver, job->work_limit) == ODELET_OK &&
           odelet_set_progress(solver, report_progress) == ODELET_OK &&
           set_structure(runner) == ODELET_OK &&
           (job->event == NO_INDEX ||
            odelet_add_event(solver, event_value, job->direction, NULL) == ODELET_OK);
}

bool engine_open(engine *runner, const task *job)
{
    const model *system = &job->system;
    *runner = (engine){.job = job, .bar = progress_start(job)};
    if (job->is_integral) {
        runner->slopes = program_for(system, &job->integrand, 1);
        runner->solver = odelet_new_batch(1, integrand, runner);
    } else {
        runner->slopes = program_for_equations(system);
        runner->solver = odelet_new_batch(system->state_count, equations, runner);
    }
    if (!runner->solver) {
        out_of_memory();
    }
    if (job->event != NO_INDEX) {
        runner->event = program_for(system, &job->event, 1);
    }
    return configure(runner) || complain("%s", odelet_message(runner->solver));
}

void engine_close(engine *runner)
{
    progress_erase(&runner->bar);
    odelet_free(runner->solver);
    program_free(&runner->slopes);
    program_free(&runner->event);
}

void engine_explain(engine *runner, odelet_status status)
{
    progress_erase(&runner->bar);
    fflush(stdout);
    if (status == ODELET_CANCELLED) {
        return; /* by Ctrl-C or a failed write, which are reported last */
    }
    byte_list message = {0};
    reword(runner->job, odelet_message(runner->solver), &message);
    if (runner->job->system.curve_count > 1) {
        complain("curve %zu: %s", runner->bar.curve + 1, message.items);
    } else {
        complain("%s", message.items);
    }
    free(message.items);
}

void engine_warn(engine *runner)
{
    const task *job = runner->job;
    const double x = odelet_trusted_x(runner->solver);
    if (isnan(x) || x == odelet_x(runner->solver)) {
        return;
    }
    char curve[sizeof "curve 18446744073709551615: "] = "";
    if (job->system.curve_count > 1) {
        snprintf(curve, sizeof curve, "curve %zu: ", runner->bar.curve + 1);
    }
    progress_erase(&runner->bar);
    fflush(stdout);
    complain("warning: %sbeyond %s = %.6g the error may exceed the tolerance a hundredfold or "
             "more; try a smaller --rtol and --atol, a shorter range, or --max-step for narrow "
             "pulses",
             curve, job->variable.items, x);
}
