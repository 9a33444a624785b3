#include "arguments.h"

#define refuse(r, ...) odl_fail(r, ODELET_BAD_ARGUMENT, NAN, __VA_ARGS__)

static outcome check_range(const problem *p, double x0, double x1, report *r)
{
    if (isnan(x0) || (isinf(x0) && !p->y_independent)) {
        return refuse(r, "the start x0 is %g; it must be finite", x0);
    }
    if (isnan(x1)) {
        return refuse(r, "the end x1 is NaN");
    }
    if (isinf(x1) && !p->y_independent && p->event_count + p->system->event_count == 0) {
        return refuse(r, "the end x1 is infinite, which needs an event to end the run or a "
                         "y-independent f");
    }
    return GOING;
}

static outcome check_start(const problem *p, const double *y0, report *r)
{
    if (!y0) {
        return refuse(r, "the initial values y0 are NULL");
    }
    if (p->non_negative && p->y_independent) {
        return refuse(r, "holding a component at 0 makes f depend on y; unset "
                         "odelet_set_non_negative or odelet_set_y_independent");
    }
    for (size_t i = 0; i < p->n; i++) {
        const bool negative = p->non_negative && p->non_negative[i] && y0[i] < 0;
        if (negative || !isfinite(y0[i])) {
            return refuse(r, "component %zu of y0 is %g; it must be %s", i, y0[i],
                          negative ? "non-negative, as declared" : "finite");
        }
    }
    return GOING;
}

outcome odl_prepare_system(const problem *p, report *r)
{
    const char *const fault = p->instance ? p->system->prepare(p->instance) : NULL;
    return fault ? refuse(r, "%s", fault) : GOING;
}

outcome odl_check_arguments(const problem *p, double x0, const double *y0, double x1, report *r)
{
    if (p->y_independent && column_count(p) > 0) {
        return refuse(r, "an integral has no sensitivities; solve it as an ODE");
    }
    return check_range(p, x0, x1, r) == FAILED ? FAILED : check_start(p, y0, r);
}
