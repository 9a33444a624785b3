#include "plan.h"

#include "base/round_trip.h"
#include "texts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_RTOL = 1e-9, DEFAULT_ATOL = 1e-12; /* those of the library */
static const double DEFAULT_POINTS = 101;                      /* a hundred equal intervals */
static const double LARGEST_COUNT = 1e15;                      /* exact in a double */

plan plan_new(const task *job)
{
    return (plan){.job = job,
                  .swept = allocate(job->sweep_count, sizeof(double)),
                  .initial = allocate(job->state_count, sizeof(double))};
}

void plan_free(plan *next)
{
    free(next->swept);
    free(next->initial);
    free(next->listed_points.items);
    free(next->stops.items);
}

void append_swept_values(const plan *next, byte_list *text)
{
    for (size_t i = 0; i < next->job->sweep_count; i++) {
        append_format(text, "%s%s = %.10g", i > 0 ? ", " : "", swept_name(next->job, i),
                      next->swept[i]);
    }
}

void append_curve_prefix(const plan *next, byte_list *text)
{
    if (next->job->sweep_count > 0) {
        append_format(text, "curve %zu (", next->curve + 1);
        append_swept_values(next, text);
        append_text(text, "): ");
    } else if (next->job->curve_count > 1) {
        append_format(text, "curve %zu: ", next->curve + 1);
    }
}

bool is_beyond(const plan *next, double x, double mark)
{
    return next->to < next->from ? x < mark : x > mark;
}

/* Complains with the text, which it frees. Only a sweep can make an option bad for one curve. */
static bool refuse_text(const plan *next, byte_list cause)
{
    byte_list message = {0};
    if (next->job->sweep_count > 0) {
        append_curve_prefix(next, &message);
    }
    append_text(&message, cause.items);
    complain_in_lines(message.items);
    free(message.items);
    free(cause.items);
    return false;
}

static bool refuse(const plan *next, const char *cause)
{
    byte_list text = {0};
    append_text(&text, cause);
    return refuse_text(next, text);
}

static bool refuse_value(const plan *next, option which, const char *expected, double value)
{
    byte_list text = {0};
    append_format(&text, "%s: expected %s, not %s", option_name(which), expected,
                  round_trip(value).text);
    return refuse_text(next, text);
}

static bool accepted(const plan *next, const odelet_solver *solver, odelet_status status)
{
    if (status == ODELET_NO_MEMORY) {
        out_of_memory();
    }
    return status == ODELET_OK || refuse(next, cause_of_refusal(solver, status));
}

static bool read_named(const plan *next, odelet_solver *solver, const char *name, double *value)
{
    return accepted(next, solver, odelet_derived(solver, name, 0, NULL, value, NULL));
}

/* Leaves `value` alone if the option is absent. */
static bool read_number(const plan *next, odelet_solver *solver, option which, double *value)
{
    return !has_option(next->job, which) || read_named(next, solver, option_name(which), value);
}

static bool read_count(const plan *next, odelet_solver *solver, option which, double *count)
{
    return !has_option(next->job, which) ||
           (read_number(next, solver, which, count) &&
            ((*count >= 1 && *count <= LARGEST_COUNT && *count == floor(*count)) ||
             refuse_value(next, which, "a whole number from 1 to 1e15", *count)));
}

static bool read_size(const plan *next, odelet_solver *solver, option which, double *size)
{
    return read_number(next, solver, which, size) &&
           ((*size >= 0 && isfinite(*size)) ||
            refuse_value(next, which, "a finite number that is not negative", *size));
}

static bool read_list(const plan *next, odelet_solver *solver, option which, number_list *list)
{
    if (!has_option(next->job, which)) {
        return true;
    }
    size_t needed = 1;
    do {
        list->items = reserve(list->items, &list->capacity, needed, sizeof *list->items);
        needed = list->capacity;
        if (!accepted(next, solver,
                      odelet_derived(solver, option_name(which), 0, NULL, list->items, &needed))) {
            return false;
        }
    } while (needed > list->capacity);
    list->count = needed;
    return true;
}

static bool read_swept_values(plan *next, odelet_solver *solver)
{
    odelet_status status = odelet_set_curve(solver, next->curve);
    for (size_t i = 0; i < next->job->sweep_count && status == ODELET_OK; i++) {
        status = odelet_derived(solver, swept_name(next->job, i), 0, NULL, &next->swept[i], NULL);
    }
    return status == ODELET_OK ||
           complain("curve %zu: %s", next->curve + 1, cause_of_refusal(solver, status));
}

static bool read_start(plan *next, odelet_solver *solver)
{
    const task *job = next->job;
    if (job->is_integral) {
        return read_named(next, solver, LOWER_LIMIT, &next->from);
    }
    if (!accepted(next, solver, odelet_initial_values(solver, &next->from, next->initial))) {
        return false;
    }
    for (size_t i = 0; job->non_negative && i < job->state_count; i++) {
        if (job->non_negative[i] && next->initial[i] < 0) {
            return refuse(next, "a state of --non-negative starts below 0");
        }
    }
    return true;
}

/* Without --to, a run ends at its event, or else at the last point of --at. */
static bool read_end(plan *next, odelet_solver *solver)
{
    if (next->job->is_integral) {
        return read_named(next, solver, UPPER_LIMIT, &next->to);
    }
    const number_list *listed = &next->listed_points;
    const bool has_event = has_option(next->job, OPTION_UNTIL);
    next->to = !has_event && listed->count > 0 ? listed->items[listed->count - 1] : INFINITY;
    if (!read_number(next, solver, OPTION_TO, &next->to)) {
        return false;
    }
    if (has_event || isfinite(next->to)) {
        return true;
    }
    return has_option(next->job, OPTION_TO)
               ? refuse(next, "--to: an infinite range needs an event: add --until")
               : complain("say where to stop, with --to or --until");
}

static bool check_listed_points(const plan *next)
{
    const double *points = next->listed_points.items;
    for (size_t i = 0; i < next->listed_points.count; i++) {
        const bool is_in_order = i > 0 ? is_beyond(next, points[i], points[i - 1])
                                       : !is_beyond(next, next->from, points[i]);
        if (!is_in_order || is_beyond(next, points[i], next->to)) {
            byte_list text = {0};
            append_format(
                &text, "the points of --at must run in order from %s to %s, and %s does not",
                round_trip(next->from).text, round_trip(next->to).text, round_trip(points[i]).text);
            return refuse_text(next, text);
        }
    }
    return true;
}

static bool read_rows(plan *next, odelet_solver *solver)
{
    double points = DEFAULT_POINTS;
    if (!read_count(next, solver, OPTION_POINTS, &points)) {
        return false;
    }
    next->points = (size_t)fmin(points, (double)(SIZE_MAX / 2));
    return read_list(next, solver, OPTION_AT, &next->listed_points) && read_end(next, solver) &&
           check_listed_points(next);
}

static bool configure(plan *next, odelet_solver *solver)
{
    const task *job = next->job;
    double rtol = DEFAULT_RTOL, atol = DEFAULT_ATOL, max_step = 0, work_limit = 0;
    if (!read_size(next, solver, OPTION_RTOL, &rtol) ||
        !read_size(next, solver, OPTION_ATOL, &atol) ||
        !read_size(next, solver, OPTION_MAX_STEP, &max_step) ||
        !read_count(next, solver, OPTION_MAX_EVALS, &work_limit) ||
        !read_list(next, solver, OPTION_STOPS, &next->stops)) {
        return false;
    }
    return accepted(next, solver, odelet_set_tolerance(solver, rtol, atol)) &&
           accepted(next, solver, odelet_set_method(solver, job->method)) &&
           accepted(next, solver,
                    odelet_set_error_check(solver, !has_option(job, OPTION_NO_CHECK))) &&
           accepted(next, solver, odelet_set_non_negative(solver, job->non_negative)) &&
           accepted(next, solver, odelet_set_stops(solver, next->stops.count, next->stops.items)) &&
           accepted(next, solver, odelet_set_max_step(solver, max_step)) &&
           accepted(next, solver, odelet_set_work_limit(solver, (uint64_t)work_limit));
}

bool plan_curve(plan *next, odelet_solver *solver, size_t curve)
{
    next->curve = curve;
    return read_swept_values(next, solver) && read_start(next, solver) && configure(next, solver) &&
           read_rows(next, solver);
}

/* Gives `count` if there is none. */
static size_t first_difference(const double *a, const double *b, size_t count)
{
    size_t i = 0;
    while (i < count && a[i] == b[i]) {
        i++;
    }
    return i;
}

bool check_plans(task *job)
{
    odelet_solver *solver = task_new_solver(job);
    plan first = plan_new(job), later = plan_new(job);
    bool is_good = plan_curve(&first, solver, 0);
    for (size_t curve = 1; is_good && curve < job->curve_count; curve++) {
        is_good = plan_curve(&later, solver, curve);
        if (first_difference(first.swept, later.swept, job->sweep_count) == job->sweep_count) {
            job->listed_state = first_difference(first.initial, later.initial, job->listed_state);
        }
    }
    plan_free(&first);
    plan_free(&later);
    odelet_free(solver);
    return is_good;
}
