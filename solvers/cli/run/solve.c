/* Rows stream in constant memory, unless a plot calls for a stored solution. */
#include "solve.h"

#include "drawing.h"
#include "grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct path {
    engine *runner;
    const plan *curve;
    double *first, *row, *final; /* `first` is after any reset at the start */
    double reached;              /* where `final` belongs */
    odelet_status status;        /* so far */
    bool is_stored;
    odelet_solution *solution;
} path;

static void advance(path *run, double x, double *y)
{
    run->status = odelet_advance(run->runner->solver, x, y);
    run->reached = odelet_x(run->runner->solver);
}

static void start(path *run)
{
    const plan *curve = run->curve;
    const size_t size = curve->job->state_count * sizeof *run->first;
    memcpy(run->first, curve->initial, size);
    run->reached = curve->from;
    run->status = odelet_start(run->runner->solver, curve->from, curve->initial, curve->to);
    if (run->status == ODELET_OK) {
        advance(run, curve->from, run->first);
    }
    memcpy(run->final, run->first, size);
}

/* Returns the states at x, or NULL if the run ends before x. */
static const double *states_at(path *run, double x)
{
    if (x == run->curve->from) {
        return run->first;
    }
    if (!run->is_stored) {
        if (run->status == ODELET_OK) {
            advance(run, x, run->final);
        }
        return run->status == ODELET_OK ? run->final : NULL;
    }
    if (is_beyond(run->curve, x, run->reached)) {
        return NULL;
    }
    if (x == run->reached) {
        return run->final;
    }
    return odelet_eval(run->solution, x, run->row, NULL) == ODELET_OK ? run->row : NULL;
}

static void write_rows(path *run, double end)
{
    const relay *queue = run->runner->queue;
    const grid rows = grid_for(run->curve, run->curve->from, end);
    /* A stored run that was called off has yet to write the rows that it computed. */
    const bool is_owed = run->is_stored && relay_is_called_off(queue);
    double written = NAN;
    for (size_t i = 0; i < rows.count; i++) {
        if (!is_owed && relay_is_called_off(queue)) {
            run->status = run->status < ODELET_OK ? run->status : ODELET_CANCELLED;
            return;
        }
        const double x = row_point(&rows, i);
        const double *y = states_at(run, x);
        if (!y) {
            break;
        }
        engine_write_row(run->runner, x, y);
        written = x;
    }
    if (run->status == ODELET_OK && end != run->curve->to) {
        states_at(run, run->curve->to); /* meets the event or the failure that `end` came from */
    }
    if (run->status == ODELET_STOPPED && run->reached != written) {
        engine_write_row(run->runner, run->reached, run->final);
    }
}

/* Equally spaced rows need to know where the run ends. */
static bool has_unknown_end(const plan *curve)
{
    return isinf(curve->to) && curve->listed_points.count == 0;
}

/* Solving twice takes constant memory, also for an event that never comes. */
static double find_end(path *run)
{
    const plan *curve = run->curve;
    odelet_solver *solver = run->runner->solver;
    odelet_set_error_check(solver, false);
    odelet_solve(solver, curve->from, curve->initial, curve->to, run->row, NULL);
    const double end = odelet_x(solver);
    odelet_set_error_check(solver, !has_option(curve->job, OPTION_NO_CHECK));
    return isfinite(end) ? end : curve->from;
}

static void stream_curve(path *run)
{
    const double end = has_unknown_end(run->curve) ? find_end(run) : run->curve->to;
    start(run);
    write_rows(run, end);
    engine_report(run->runner, run->status);
}

static void store_curve(path *run)
{
    const plan *curve = run->curve;
    odelet_solver *solver = run->runner->solver;
    start(run);
    run->status =
        odelet_solve(solver, curve->from, curve->initial, curve->to, run->final, &run->solution);
    run->reached = run->solution ? odelet_x(solver) : curve->from;
    engine_report(run->runner, run->status);
    if (curve->job->wants_table) {
        write_rows(run, has_unknown_end(curve) ? run->reached : curve->to);
    }
    draw_curve(run->runner, run->solution, curve->from, run->reached);
    odelet_solution_free(run->solution);
}

/* Plots what has been streamed, whose run has said all that there is to report. */
static void retrace_curve(path *run)
{
    const plan *curve = run->curve;
    odelet_solver *solver = run->runner->solver;
    run->runner->is_retracing = true;
    odelet_set_error_check(solver, false);
    odelet_solve(solver, curve->from, curve->initial, run->reached, run->row, &run->solution);
    run->runner->is_retracing = false;
    draw_curve(run->runner, run->solution, curve->from, odelet_x(solver));
    odelet_solution_free(run->solution);
}

/* A stored solution has no sensitivities. */
static bool takes_rows_from_plot(const task *job)
{
    return wants_plot(job) && !(job->wants_table && job->sensitivity_count > 0);
}

void solve_curve(engine *runner)
{
    const size_t n = runner->job->state_count;
    double *states = allocate(3 * n, sizeof *states);
    path run = {.runner = runner,
                .curve = &runner->curve,
                .first = states,
                .row = states + n,
                .final = states + 2 * n,
                .is_stored = takes_rows_from_plot(runner->job)};
    if (run.is_stored) {
        store_curve(&run);
    } else {
        stream_curve(&run);
        if (wants_plot(runner->job)) {
            retrace_curve(&run);
        }
    }
    free(states);
}
