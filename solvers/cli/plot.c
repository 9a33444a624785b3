/* Elements crowd where the solution moves fast, so sampling each of them resolves every feature.
 * A first pass finds each line's extent, and a second keeps the samples that can be seen. */
#include "plot.h"

#include "program.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* An element holds at most about one oscillation, which 64 chords draw within a pixel. With many
 * elements each is too small to need them all. */
static const double MOST_PER_ELEMENT = 64, LEAST_PER_ELEMENT = 4, SAMPLE_BUDGET = 2e6;
/* Over the whole range, for a formula of --show that varies faster than the states. */
static const double LEAST_PER_RANGE = 4000;
static const double STRAY_SHARE = 1.5e-4; /* of a line's extent: a tenth of a pixel */

typedef struct extent {
    double low, high;
} extent;

typedef struct sampler {
    const plot_request *request;
    const odelet_solution *solution;
    double from, to;
    program formulas;
    double *y;
    extent *extents; /* of each formula */
    polyline *lines; /* NULL in the first pass */
} sampler;

static double coordinate(const sampler *pass, size_t formula)
{
    const plot_request *request = pass->request;
    const double value = pass->formulas.values[request->formulas[formula].definition].lane[0];
    return (formula == 0 ? request->log_x : request->log_y) ? log10(value) : value;
}

static void sample(const sampler *pass, double x)
{
    if (odelet_eval(pass->solution, x, pass->y, NULL) != ODELET_OK) {
        return;
    }
    program_run_point(&pass->formulas, x, pass->y);
    for (size_t i = 0; i < pass->request->count; i++) {
        const double value = coordinate(pass, i);
        if (pass->lines && i > 0) {
            polyline_add(&pass->lines[i - 1], (point){coordinate(pass, 0), value});
        } else if (!pass->lines && isfinite(value)) {
            pass->extents[i].low = fmin(pass->extents[i].low, value);
            pass->extents[i].high = fmax(pass->extents[i].high, value);
        }
    }
}

static double clamp(double x, double a, double b)
{
    return fmin(fmax(x, fmin(a, b)), fmax(a, b));
}

/* Samples (from, to], which is part of the sampler's range. */
static void sample_between(const sampler *pass, double from, double to, double least)
{
    if (from == to) {
        return;
    }
    const double share = (to / 2 - from / 2) / (pass->to / 2 - pass->from / 2);
    const size_t count = (size_t)fmax(least, LEAST_PER_RANGE * fmin(share, 1));
    for (size_t i = 1; i <= count; i++) {
        const double weight = (double)i / (double)count;
        sample(pass, clamp((1 - weight) * from + weight * to, from, to));
    }
}

static void sample_all(const sampler *pass)
{
    const size_t elements = odelet_element_count(pass->solution);
    const double least =
        clamp(SAMPLE_BUDGET / ((double)elements + 1), LEAST_PER_ELEMENT, MOST_PER_ELEMENT);
    double reached = pass->from;
    sample(pass, reached);
    for (size_t i = 0; i < elements; i++) {
        double from = 0, to = 0;
        odelet_element_bounds(pass->solution, i, &from, &to);
        to = clamp(to, pass->from, pass->to);
        sample_between(pass, reached, to, least);
        reached = to;
    }
    sample_between(pass, reached, pass->to, least);
}

static double tolerance_for(extent range)
{
    return fmax(STRAY_SHARE * range.high - STRAY_SHARE * range.low, DBL_MIN);
}

static program program_for_plot(const task *job)
{
    size_t *wanted = allocate(job->plot.count, sizeof *wanted);
    for (size_t i = 0; i < job->plot.count; i++) {
        wanted[i] = job->plot.formulas[i].definition;
    }
    const program plan = program_for(&job->system, wanted, job->plot.count);
    free(wanted);
    return plan;
}

void plot_add_curve(plot *picture, const odelet_solution *solution, double from, double to)
{
    const task *job = picture->job;
    if (job->plot.format == PLOT_NONE) {
        return;
    }
    const size_t line_count = job->plot.count - 1;
    sampler pass = {.request = &job->plot,
                    .solution = solution,
                    .from = from,
                    .to = to,
                    .formulas = program_for_plot(job),
                    .y = allocate(job->system.state_count, sizeof *pass.y),
                    .extents = allocate(job->plot.count, sizeof *pass.extents)};
    for (size_t i = 0; i < job->plot.count; i++) {
        pass.extents[i] = (extent){INFINITY, -INFINITY};
    }
    sample_all(&pass);
    picture->lines = reserve(picture->lines, &picture->capacity, picture->count + line_count,
                             sizeof *picture->lines);
    pass.lines = picture->lines + picture->count;
    picture->count += line_count;
    for (size_t i = 0; i < line_count; i++) {
        const point tolerance = {tolerance_for(pass.extents[0]),
                                 tolerance_for(pass.extents[i + 1])};
        pass.lines[i] = (polyline){.tolerance = tolerance};
    }
    sample_all(&pass);
    for (size_t i = 0; i < line_count; i++) {
        polyline_close(&pass.lines[i]);
    }
    program_free(&pass.formulas);
    free(pass.y);
    free(pass.extents);
}

void plot_free(plot *picture)
{
    for (size_t i = 0; i < picture->count; i++) {
        free(picture->lines[i].kept.items);
    }
    free(picture->lines);
}
