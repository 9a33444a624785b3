#include "engine.h"

#include "output/progress.h"
#include "output/table.h"
#include "reword.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double REFRESH_SECONDS = 0.1; /* looks continuous and costs nothing */
enum { PASSED_BYTES = 1 << 16 };           /* of rows at a time, so that the lock is seldom taken */

static void show_progress(engine *runner, double x)
{
    const plan *curve = &runner->curve;
    const double now = seconds_now(), length = curve->to - curve->from;
    if (now - runner->refreshed < REFRESH_SECONDS) {
        return;
    }
    runner->refreshed = now;
    const double share = fmin(fmax((x - curve->from) / length, 0), 1);
    relay_pass(runner->queue, curve->curve, &runner->rows);
    relay_show_progress(runner->queue, curve->curve, isfinite(length) ? share : NAN, x);
}

static odelet_action after_element(double x, void *data)
{
    engine *runner = data;
    show_progress(runner, x);
    return !runner->is_retracing && relay_is_called_off(runner->queue) ? ODELET_STOP
                                                                       : ODELET_CONTINUE;
}

void engine_open(engine *runner, const task *job, relay *queue, const figure *picture)
{
    *runner = (engine){
        .job = job,
        .queue = queue,
        .picture = picture,
        .solver = task_new_solver(job),
        .curve = plan_new(job),
        .columns = allocate(job->column_count + job->sensitivity_count, sizeof *runner->columns),
        .refreshed = seconds_now()};
    odelet_set_data(runner->solver, runner);
    odelet_set_progress(runner->solver, after_element);
}

void engine_close(engine *runner)
{
    odelet_free(runner->solver);
    plan_free(&runner->curve);
    free(runner->columns);
    free(runner->rows.items);
    free(runner->row_end.items);
}

bool engine_begin_curve(engine *runner, size_t curve)
{
    if (!plan_curve(&runner->curve, runner->solver, curve)) {
        runner->has_failed = true;
        return false;
    }
    runner->lacks_column = false;
    runner->row_end.count = 0;
    append_row_end(&runner->curve, &runner->row_end);
    return true;
}

void engine_end_curve(engine *runner)
{
    relay_pass(runner->queue, runner->curve.curve, &runner->rows);
    relay_finish(runner->queue, runner->curve.curve, &runner->messages);
}

static void explain_failure(engine *runner, odelet_status status, const char *message)
{
    runner->has_failed = true;
    if (status == ODELET_CANCELLED) {
        return; /* by Ctrl-C or a failed write, which are reported last */
    }
    append_curve_prefix(&runner->curve, &runner->messages);
    reword(runner->job, status, message, &runner->messages);
    append_bytes(&runner->messages, "", 1);
}

/* A column may read a table where it has no row. The other columns are still of use. */
static void compute_columns(engine *runner, double x, const double *y)
{
    size_t count = runner->job->column_count;
    const odelet_status status =
        odelet_derived(runner->solver, option_name(OPTION_COLUMNS), x, y, runner->columns, &count);
    if (status != ODELET_OK && !runner->lacks_column) {
        runner->lacks_column = true;
        explain_failure(runner, status, cause_of_refusal(runner->solver, status));
    }
}

/* A run that failed at its start has a first row, but may have no sensitivities for it. */
static void fetch_sensitivities(engine *runner)
{
    double *values = runner->columns + runner->job->column_count;
    if (odelet_sensitivities(runner->solver, values) != ODELET_OK) {
        for (size_t i = 0; i < runner->job->sensitivity_count; i++) {
            values[i] = NAN;
        }
    }
}

void engine_write_row(engine *runner, double x, const double *y)
{
    const task *job = runner->job;
    if (!job->wants_table) {
        return;
    }
    if (has_option(job, OPTION_COLUMNS)) {
        compute_columns(runner, x, y);
    } else {
        memcpy(runner->columns, y, job->column_count * sizeof *y);
    }
    if (job->sensitivity_count > 0) {
        fetch_sensitivities(runner);
    }
    append_row(job, x, runner->columns, &runner->row_end, &runner->rows);
    if (runner->rows.count >= PASSED_BYTES) {
        relay_pass(runner->queue, runner->curve.curve, &runner->rows);
    }
    show_progress(runner, x);
}

static void warn_of_lost_trust(engine *runner)
{
    const double x = odelet_trusted_x(runner->solver);
    if (isnan(x) || x == odelet_x(runner->solver)) {
        return;
    }
    append_text(&runner->messages, "warning: ");
    append_curve_prefix(&runner->curve, &runner->messages);
    append_format(
        &runner->messages,
        "beyond %s = %.6g the error may exceed the tolerance a hundredfold or more; try a "
        "smaller --rtol and --atol, a shorter range, or --max-step for narrow pulses",
        runner->job->variable, x);
    append_bytes(&runner->messages, "", 1);
}

/* The largest in the last row, or NaN. An integral that misses its tolerance still has one. */
static double estimate_error(const engine *runner, odelet_status status)
{
    const odelet_solver *solver = runner->solver;
    if (runner->job->is_integral) {
        return odelet_x(solver) == runner->curve.to ? odelet_error_estimate(solver, 0) : NAN;
    }
    double error = odelet_error_estimate(solver, 0);
    for (size_t i = 1; i < runner->job->state_count; i++) {
        error = fmax(error, odelet_error_estimate(solver, i));
    }
    return status >= ODELET_OK && isfinite(error) ? error : NAN;
}

void engine_report(engine *runner, odelet_status status)
{
    if (status < ODELET_OK) {
        explain_failure(runner, status, odelet_message(runner->solver));
    } else if (!runner->job->is_integral) {
        warn_of_lost_trust(runner);
    }
    if (has_option(runner->job, OPTION_STATS)) {
        const statistics of_curve = statistics_of(runner->solver, estimate_error(runner, status));
        statistics_add(&runner->totals, &of_curve);
    }
}
