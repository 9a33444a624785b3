/* odelet solve. Rows stream in constant memory, unless a plot calls for a stored solution. */
#include "commands.h"
#include "statistics.h"
#include "table.h"

#include <math.h>
#include <stdlib.h>

/* The error at the end is estimated by solving again with the tolerances divided by this, */
static const double CHECK_RATIO = 100;
/* or multiplied where a hundredth of rtol would be below the library's floor. */
static const double TIGHTEST_CHECKED_RTOL = 1e-13;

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
        odelet_solve(solver, job->from, path->initial, job->to, path->row, NULL);
        end = odelet_x(solver);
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

/* The largest change in the last row that another tolerance makes, or NaN. */
static double estimate_error(const curve *path)
{
    const task *job = path->runner->job;
    odelet_solver *solver = path->runner->solver;
    const bool can_tighten = job->rtol >= TIGHTEST_CHECKED_RTOL || job->rtol == 0;
    const double factor = can_tighten ? 1 / CHECK_RATIO : CHECK_RATIO;
    odelet_set_tolerance(solver, factor * job->rtol, factor * job->atol);
    double error = NAN;
    if (odelet_solve(solver, job->from, path->initial, job->to, path->row, NULL) == path->status) {
        error = path->status == ODELET_STOPPED ? fabs(odelet_x(solver) - path->reached) : 0;
        for (size_t i = 0; i < job->system.state_count; i++) {
            error = fmax(error, fabs(path->row[i] - path->final[i]));
        }
    }
    odelet_set_tolerance(solver, job->rtol, job->atol);
    return error;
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
