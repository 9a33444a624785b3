/* odelet integrate. */
#include "base/round_trip.h"
#include "commands.h"
#include "statistics.h"
#include "table.h"

#include <math.h>

/* Rows and plots of an infinite range cover the part where the running integral differs from its
 * limit by more than this share of its largest size: about a pixel. */
static const double VISIBLE_SHARE = 1e-3;
enum { BISECTIONS = 10 }; /* of the element where that part ends */

typedef struct integral {
    const task *job;
    const odelet_solution *solution;
    double value;
    double threshold; /* the smallest visible difference */
} integral;

static double running_value(const integral *run, double x)
{
    double value = NAN;
    return odelet_eval(run->solution, x, &value, NULL) == ODELET_OK ? value : NAN;
}

/* Edges are numbered from 0 to the number of elements. */
static double edge(const integral *run, size_t index)
{
    double from = NAN, to = NAN;
    odelet_element_bounds(run->solution, index > 0 ? index - 1 : 0, &from, &to);
    return index > 0 ? to : from;
}

static double largest_size(const integral *run)
{
    double largest = 0;
    for (size_t i = 0; i <= odelet_element_count(run->solution); i++) {
        const double middle = edge(run, i) / 2 + edge(run, i + 1) / 2;
        largest = fmax(largest, fabs(running_value(run, edge(run, i))));
        largest = fmax(largest, fabs(running_value(run, middle)));
    }
    return largest;
}

static bool is_visible(const integral *run, double x, double limit)
{
    return fabs(running_value(run, x) - limit) > run->threshold;
}

/* Walks inward from an infinite limit to where the running integral starts to move. Returns NaN if
 * it never does. */
static double visible_end(const integral *run, bool is_upper)
{
    const size_t count = odelet_element_count(run->solution);
    const double limit = is_upper ? run->value : 0;
    double outer = NAN;
    for (size_t i = 0; i <= count; i++) {
        double inner = edge(run, is_upper ? count - i : i);
        if (isfinite(inner) && is_visible(run, inner, limit)) {
            for (int halvings = 0; halvings < BISECTIONS && isfinite(outer); halvings++) {
                const double middle = inner / 2 + outer / 2;
                *(is_visible(run, middle, limit) ? &inner : &outer) = middle;
            }
            return isfinite(outer) ? outer : inner;
        }
        outer = inner;
    }
    return NAN;
}

/* The finite part of the range to show, widened to round numbers where it was infinite. */
static void choose_window(integral *run, double *from, double *to)
{
    const task *job = run->job;
    run->threshold = VISIBLE_SHARE * largest_size(run);
    *from = isinf(job->from) ? visible_end(run, false) : job->from;
    *to = isinf(job->to) ? visible_end(run, true) : job->to;
    if (!is_beyond(job, *to, *from)) {
        /* Nothing to see: any point will do. */
        *from = isfinite(job->from) ? job->from : 0;
        *from = *to = isfinite(job->to) ? job->to : *from;
        return;
    }
    const double unit = copysign(pow(10, floor(log10(fabs(*to - *from) / 2))), *to - *from);
    *from = isinf(job->from) ? floor(*from / unit) * unit : *from;
    *to = isinf(job->to) ? ceil(*to / unit) * unit : *to;
}

static void write_running_integral(const integral *run, bool converged, double from, double to)
{
    const task *job = run->job;
    const grid rows = grid_for(job, from, job->listed_points.count > 0 ? job->to : to);
    const bool was_interrupted = interrupted();
    write_header(job);
    for (size_t i = 0; i < rows.count && !ferror(stdout); i++) {
        if (interrupted() && !was_interrupted) {
            return;
        }
        const double x = row_point(&rows, i);
        const double value = x == job->from ? 0 : running_value(run, x);
        if (rows.count > 1 && x != job->to && !isnan(value)) {
            write_row(job, 0, x, &value);
        }
    }
    if (converged) {
        write_row(job, 0, job->to, &run->value);
    }
}

bool run_integrate(engine *runner, plot *picture)
{
    const task *job = runner->job;
    const bool needs_solution = job->wants_table || job->plot.format != PLOT_NONE;
    const double zero = 0;
    odelet_solution *solution = NULL;
    integral run = {.job = job};
    const odelet_status status = odelet_solve(runner->solver, job->from, &zero, job->to, &run.value,
                                              needs_solution ? &solution : NULL);
    progress_erase(&runner->bar);
    run.solution = solution;
    double from = 0, to = 0;
    if (solution) {
        choose_window(&run, &from, &to);
        plot_add_curve(picture, solution, from, to);
    }
    if (job->wants_table) {
        write_running_integral(&run, status == ODELET_OK, from, to);
    } else if (status == ODELET_OK) {
        puts(round_trip(run.value).text);
    }
    odelet_solution_free(solution);
    if (status != ODELET_OK) {
        engine_explain(runner, status);
    }
    if (job->wants_statistics) {
        const bool whole = odelet_x(runner->solver) == job->to;
        const double error = whole ? odelet_error_estimate(runner->solver, 0) : (double)NAN;
        statistics totals = {.error = error};
        statistics_count(&totals, runner->solver);
        statistics_print(&totals, true);
    }
    return status == ODELET_OK;
}
