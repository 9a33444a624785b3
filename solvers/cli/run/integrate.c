#include "integrate.h"

#include "drawing.h"
#include "grid.h"
#include "output/table.h"

#include <math.h>

/* Rows and plots of an infinite range cover the part where the running integral differs from its
 * limit by more than this share of its largest size: about a pixel. */
static const double VISIBLE_SHARE = 1e-3;
enum { BISECTIONS = 10 }; /* of the element where that part ends */

typedef struct integral {
    const plan *curve;
    const odelet_solution *solution;
    double value;
    bool has_converged;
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
    const plan *curve = run->curve;
    run->threshold = VISIBLE_SHARE * largest_size(run);
    *from = isinf(curve->from) ? visible_end(run, false) : curve->from;
    *to = isinf(curve->to) ? visible_end(run, true) : curve->to;
    if (!is_beyond(curve, *to, *from)) {
        /* Nothing to see: any point will do. */
        *from = isfinite(curve->from) ? curve->from : 0;
        *from = *to = isfinite(curve->to) ? curve->to : *from;
        return;
    }
    const double unit = copysign(pow(10, floor(log10(fabs(*to - *from) / 2))), *to - *from);
    *from = isinf(curve->from) ? floor(*from / unit) * unit : *from;
    *to = isinf(curve->to) ? ceil(*to / unit) * unit : *to;
}

/* Past its outermost element an infinite range has only its limit, which a slow or oscillating tail
 * has not reached yet. */
static bool is_in_unsettled_tail(const integral *run, double x, double doubt)
{
    const plan *curve = run->curve;
    const double first = edge(run, 1), last = edge(run, odelet_element_count(run->solution) - 1);
    if (isinf(curve->to) && !is_beyond(curve, last, x)) {
        return fabs(running_value(run, nextafter(last, curve->from)) - run->value) > doubt;
    }
    return isinf(curve->from) && x != curve->from && is_beyond(curve, first, x) &&
           fabs(running_value(run, first)) > doubt;
}

static void write_running_integral(engine *runner, const integral *run, double from, double to)
{
    const plan *curve = run->curve;
    const grid rows = grid_for(curve, from, curve->listed_points.count > 0 ? curve->to : to);
    /* A run that was called off has yet to write the rows that it computed. */
    const bool is_owed = relay_is_called_off(runner->queue);
    const double doubt = run->has_converged ? fmax(odelet_error_estimate(runner->solver, 0),
                                                   VISIBLE_SHARE * run->threshold)
                                            : HUGE_VAL;
    for (size_t i = 0; i < rows.count; i++) {
        if (!is_owed && relay_is_called_off(runner->queue)) {
            return;
        }
        const double x = row_point(&rows, i);
        const double value = x == curve->from ? 0 : running_value(run, x);
        if (rows.count <= 1 || x == curve->to || isnan(value)) {
            continue;
        }
        if (!is_in_unsettled_tail(run, x, doubt)) {
            engine_write_row(runner, x, &value);
        } else if (curve->listed_points.count > 0) {
            engine_write_row(runner, x, &(double){NAN});
        }
    }
    if (run->has_converged) {
        engine_write_row(runner, curve->to, &run->value);
    }
}

void integrate_curve(engine *runner)
{
    const task *job = runner->job;
    const plan *curve = &runner->curve;
    const bool needs_solution = job->wants_table || wants_plot(job);
    odelet_solution *solution = NULL;
    integral run = {.curve = curve};
    const odelet_status status =
        odelet_solve(runner->solver, curve->from, curve->initial, curve->to, &run.value,
                     needs_solution ? &solution : NULL);
    engine_report(runner, status);
    run.solution = solution;
    run.has_converged = status == ODELET_OK;
    double from = 0, to = 0;
    if (solution) {
        choose_window(&run, &from, &to);
    }
    if (job->wants_table) {
        write_running_integral(runner, &run, from, to);
    } else if (run.has_converged) {
        append_integral(curve, run.value, &runner->rows);
    }
    draw_curve(runner, solution, from, to);
    odelet_solution_free(solution);
}
