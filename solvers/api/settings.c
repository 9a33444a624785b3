/* The setters. A refused call changes nothing. The work limit and the progress callback hold at
 * once. The rest write only to the solver's own problem, and so wait for the next run. */
#include "solver.h"

#include <stdlib.h>

/* By the bits, since comparing a NaN would spring the caller's trap. */
static bool is_within(double value, double most)
{
    return bits_of(value) <= bits_of(most) || bits_of(value) == bits_of(-0.0);
}

static bool is_size(double value)
{
    return is_within(value, DBL_MAX);
}

/* atol[i * stride] belongs to component i. */
static odelet_status set_tolerances(odelet_solver *s, double rtol, const double *atol,
                                    size_t stride)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!is_size(rtol)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "the tolerance rtol is %g; it must be finite and not negative", rtol);
    }
    if (!atol) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the tolerance atol is NULL; give n values");
    }
    for (size_t i = 0; i < s->problem.n; i++) {
        if (!is_size(atol[i * stride])) {
            return odl_refuse(
                s, ODELET_BAD_ARGUMENT,
                "the tolerance atol of component %zu is %g; it must be finite and not negative", i,
                atol[i * stride]);
        }
    }
    s->problem.rtol = rtol;
    for (size_t i = 0; i < s->problem.n; i++) {
        s->atol[i] = atol[i * stride];
    }
    return changed(s);
}

odelet_status odelet_set_tolerance(odelet_solver *s, double rtol, double atol)
{
    return set_tolerances(s, rtol, &atol, 0);
}

odelet_status odelet_set_component_tolerance(odelet_solver *s, double rtol, const double *atol)
{
    return set_tolerances(s, rtol, atol, 1);
}

odelet_status odelet_set_data(odelet_solver *s, void *data)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.data = data;
    return changed(s);
}

odelet_status odelet_set_method(odelet_solver *s, odelet_method method)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if ((size_t)method > ODELET_NEWTON) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%d is not an odelet_method", (int)method);
    }
    s->problem.method = method;
    return changed(s);
}

odelet_status odelet_set_y_independent(odelet_solver *s, bool on)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.y_independent = on;
    return changed(s);
}

odelet_status odelet_set_error_check(odelet_solver *s, bool on)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.checks_error = on;
    return changed(s);
}

static int rising(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

odelet_status odelet_set_stops(odelet_solver *s, size_t count, const double *x)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (count > 0 && (!x || count > PTRDIFF_MAX / sizeof *x)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "there are %zu stops, %s", count,
                          x ? "which is too many" : "but their array is NULL");
    }
    const size_t bad = first_not_finite(x, count);
    if (bad < count) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "stop %zu is %g; it must be finite", bad, x[bad]);
    }
    double *stops = NULL;
    if (count > 0) {
        stops = malloc(count * sizeof *x);
        if (!stops) {
            return odl_refuse(s, ODELET_NO_MEMORY, "no room for %zu stops", count);
        }
        copy_values(stops, x, count);
        qsort(stops, count, sizeof *x, rising);
    }
    free((void *)s->problem.stops);
    s->problem.stops = stops;
    s->problem.stop_count = count;
    return changed(s);
}

odelet_status odelet_set_non_negative(odelet_solver *s, const bool *which)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    bool is_whole = true;
    const bool *const flags = duplicate(which, s->problem.n * sizeof *which, &is_whole);
    if (!is_whole) {
        return odl_refuse(s, ODELET_NO_MEMORY, "no room for %zu flags", s->problem.n);
    }
    free((void *)s->problem.non_negative);
    s->problem.non_negative = flags;
    return changed(s);
}

odelet_status odelet_set_nodes(odelet_solver *s, size_t count)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (count == 1 || count > ODELET_MAX_NODES) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "the node count is %zu; it must be 2 to %d, or 0 for automatic", count,
                          ODELET_MAX_NODES);
    }
    s->problem.nodes = count;
    return changed(s);
}

static odelet_status refuse_length(odelet_solver *s, const char *name, double length)
{
    return odl_refuse(s, ODELET_BAD_ARGUMENT,
                      "the %s step is %g; it is a length, positive in either direction", name,
                      length);
}

odelet_status odelet_set_first_step(odelet_solver *s, double length)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!is_size(length)) {
        return refuse_length(s, "first", length);
    }
    s->problem.first_step = length;
    return changed(s);
}

odelet_status odelet_set_max_step(odelet_solver *s, double length)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!is_within(length, HUGE_VAL)) {
        return refuse_length(s, "largest", length);
    }
    s->problem.max_step = length;
    return changed(s);
}

odelet_status odelet_set_work_limit(odelet_solver *s, uint64_t evaluations)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->user.work_limit = evaluations;
    return ODELET_OK;
}

odelet_status odelet_set_progress(odelet_solver *s, odelet_progress report)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->user.progress = report;
    return ODELET_OK;
}

odelet_status odelet_set_kernel(odelet_solver *s, odelet_kernel kernel)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!odl_find_kernels(kernel, &s->problem.kernel)) {
        return odl_refuse(
            s, ODELET_BAD_ARGUMENT,
            "kernel %d does not run on this processor; ODELET_KERNEL_BEST always does",
            (int)kernel);
    }
    return changed(s);
}

odelet_status odelet_add_event(odelet_solver *s, odelet_event g, odelet_direction direction,
                               odelet_handler on_hit)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!g) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the event function g is NULL");
    }
    if (direction < ODELET_FALLING || direction > ODELET_RISING) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%d is not an odelet_direction", (int)direction);
    }
    event *const events =
        realloc((void *)s->problem.events, (s->problem.event_count + 1) * sizeof *events);
    if (!events) {
        return odl_refuse(s, ODELET_NO_MEMORY, "no room for another event");
    }
    events[s->problem.event_count++] = (event){g, direction, on_hit};
    s->problem.events = events;
    return changed(s);
}
