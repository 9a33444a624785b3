/* odelet solve. Rows stream in constant memory, unless a plot calls for a stored solution. */
#include "commands.h"
#include "statistics.h"
#include "table.h"

#include <math.h>
#include <stdlib.h>

typedef struct curve {
    engine *runner;
    size_t number;
    double *initial, *row, *final;
    double reached;            /* where `final` belongs */
    odelet_status status;      /* so far */
    odelet_solution *solution; /* NULL when streaming */
} curve;

/* Returns the states at x, or NULL if the run ends before x. */
static const double *states_at(curve *path, double x)
{
    if (!path->solution && path->status == ODELET_OK) {
        path->status = odelet_advance(path->runner->solver, x, path->final);
        path->reached = odelet_x(path->runner->solver);
        return path->status == ODELET_OK ? path->final : NULL;
    }
    if (!path->solution || is_beyond(path->runner->job, x, path->reached)) {
        return NULL;
    }
    if (x == path->reached) {
        return path->final;
    }
    return odelet_eval(path->solution, x, path->row, NULL) == ODELET_OK ? path->row : NULL;
}

static void write_rows(curve *path, double end)
{
    const task *job = path->runner->job;
    const grid rows = grid_for(job, job->from, end);
    /* A stored run that was cancelled has yet to write the rows that it computed. */
    const bool was_cancelled = path->status == ODELET_CANCELLED;
    double written = NAN;
    for (size_t i = 0; i < rows.count; i++) {
        if ((interrupted() && !was_cancelled) || ferror(stdout)) {
            path->status = path->status < ODELET_OK ? path->status : ODELET_CANCELLED;
            return;
        }
        const double x = row_point(&rows, i);
        const double *y = x == job->from ? path->initial : states_at(path, x);
        if (!y) {
            break;
        }
        progress_update(&path->runner->bar, x);
        progress_make_room(&path->runner->bar);
        write_row(job, path->number, x, y);
        written = x;
    }
    if (path->status == ODELET_OK && end != job->to) {
        states_at(path, job->to); /* meets the event or the failure that `end` came from */
    }
    if (path->status == ODELET_STOPPED && path->reached != written) {
        progress_make_room(&path->runner->bar);
        write_row(job, path->number, path->reached, path->final);
    }
}

/* Equally spaced rows need to know where the run ends. */
static bool has_unknown_end(const task *job)
{
    return isinf(job->to) && job->listed_points.count == 0;
}

static void stream_curve(curve *path)
{
    const task *job = path->runner->job;
    odelet_solver *solver = path->runner->solver;
    double end = job->to;
    if (has_unknown_end(job)) {
        /* Solving twice takes constant memory, also for an event that never comes. */
        odelet_set_error_check(solver, false);
        odelet_solve(solver, job->from, path->initial, job->to, path->row, NULL);
        end = odelet_x(solver);
        odelet_set_error_check(solver, job->checks_error);
    }
    path->status = odelet_start(solver, job->from, path->initial, job->to);
    write_rows(path, end);
}

static void store_curve(curve *path, plot *picture)
{
    const task *job = path->runner->job;
    odelet_solver *solver = path->runner->solver;
    path->status =
        odelet_solve(solver, job->from, path->initial, job->to, path->final, &path->solution);
    path->reached = odelet_x(solver);
    write_rows(path, has_unknown_end(job) ? path->reached : job->to);
    plot_add_curve(picture, path->solution, job->from, path->reached);
    odelet_solution_free(path->solution);
    path->solution = NULL;
}

static void solve_curve(curve *path, plot *picture)
{
    const task *job = path->runner->job;
    path->runner->bar.curve = path->number;
    model_initial_state(&job->system, path->number, path->initial);
    model_initial_state(&job->system, path->number, path->final);
    if (job->plot.format == PLOT_NONE) {
        stream_curve(path);
    } else {
        store_curve(path, picture);
    }
}

/* The largest in the last row, or NaN. */
static double estimate_error(const curve *path)
{
    const odelet_solver *solver = path->runner->solver;
    double error = odelet_error_estimate(solver, 0);
    for (size_t i = 1; i < path->runner->job->system.state_count; i++) {
        error = fmax(error, odelet_error_estimate(solver, i));
    }
    return isfinite(error) ? error : NAN;
}

bool run_solve(engine *runner, plot *picture)
{
    const task *job = runner->job;
    const size_t n = job->system.state_count;
    double *states = allocate(3 * n, sizeof *states);
    curve path = {.runner = runner, .initial = states, .row = states + n, .final = states + 2 * n};
    statistics totals = {0};
    bool solved = true;
    write_header(job);
    for (; path.number < job->system.curve_count && path.status != ODELET_CANCELLED;
         path.number++) {
        solve_curve(&path, picture);
        if (path.status < ODELET_OK) {
            engine_explain(runner, path.status);
            solved = false;
        } else {
            engine_warn(runner);
        }
        if (job->wants_statistics) {
            statistics_count(&totals, runner->solver);
            statistics_note_error(&totals, path.status < ODELET_OK ? NAN : estimate_error(&path));
        }
    }
    progress_erase(&runner->bar);
    if (job->wants_statistics) {
        statistics_print(&totals, false);
    }
    free(states);
    return solved;
}
