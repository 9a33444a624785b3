/* The public ways into a run: they check the arguments, and hand back y. */
#include "driver.h"
#include "quadrature/integral.h"
#include "sample.h"

static odelet_status check_range(odelet_solver *s, double x0, double x1)
{
    if (isnan(x0) || (isinf(x0) && !s->set.y_independent)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the start x0 is %g; it must be finite", x0);
    }
    if (isnan(x1)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the end x1 is NaN");
    }
    if (isinf(x1) && !s->set.y_independent && s->set.event_count == 0) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "the end x1 is infinite, which needs an event to end the run or a "
                          "y-independent f");
    }
    return ODELET_OK;
}

static odelet_status check_start(odelet_solver *s, const double *y0)
{
    if (!y0) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the initial values y0 are NULL");
    }
    if (s->set.non_negative && s->set.y_independent) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "holding a component at 0 makes f depend on y; unset "
                          "odelet_set_non_negative or odelet_set_y_independent");
    }
    for (size_t i = 0; i < s->set.n; i++) {
        const bool negative = s->set.non_negative && s->set.non_negative[i] && y0[i] < 0;
        if (negative || !isfinite(y0[i])) {
            return odl_refuse(s, ODELET_BAD_ARGUMENT, "component %zu of y0 is %g; it must be %s", i,
                              y0[i], negative ? "non-negative, as declared" : "finite");
        }
    }
    return ODELET_OK;
}

odelet_status odelet_start(odelet_solver *s, double x0, const double *y0, double x1)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->running = false;
    s->message[0] = '\0';
    if (check_range(s, x0, x1) != ODELET_OK || check_start(s, y0) != ODELET_OK) {
        return ODELET_BAD_ARGUMENT;
    }
    return odl_begin_run(s, x0, y0, x1) == FAILED ? s->failure : ODELET_OK;
}

/* y at the target if the run got there, or else at the farthest point that is good. */
static void hand_back(odelet_solver *s, double target, bool arrived, double *y)
{
    const double reached = s->events.pending ? s->events.x : s->x;
    const bool inside = arrived || before(s, target, reached);
    s->x_out = inside ? target : reached;
    if (inside || s->events.pending) {
        odl_state_at(s, s->x_out, y);
    } else {
        copy_values(y, s->fr.start.value, s->set.n);
    }
}

odelet_status odelet_advance(odelet_solver *s, double x, double *y)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!s->running) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "no run is under way; call odelet_start, after the settings");
    }
    if (!y) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array for y is NULL");
    }
    if (isnan(x) || before(s, x, s->x_out) || before(s, s->course.x1, x)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "x = %.15g is not between the last point, %.15g, and the end, %.15g; ask "
                          "for points in the order of travel",
                          x, s->x_out, s->course.x1);
    }
    const outcome result = s->integral ? odl_integrate_to(s, x) : odl_run_to(s, x);
    hand_back(s, x, result == GOING, y);
    if (result == FAILED) {
        return s->failure;
    }
    s->message[0] = '\0';
    return ODELET_OK;
}

static odelet_status solve_and_record(odelet_solver *s, double x1, double *y1,
                                      odelet_solution **solution)
{
    *solution = s->record = odl_solution_new(s->set.n, s->set.non_negative);
    if (!s->record) {
        copy_values(y1, s->fr.start.value, s->set.n);
        odl_fail_for_memory(s);
        return s->failure;
    }
    const odelet_status status = odelet_advance(s, x1, y1);
    /* An empty range has no element to give y'. */
    const bool has_slope = status == ODELET_OK && s->course.x0 == x1 && !s->integral &&
                           odl_sample_point(s, x1, y1, s->fr.start.f) == GOING;
    odl_solution_close(s->record, s->x_out, y1, has_slope ? s->fr.start.f : NULL);
    s->record = NULL;
    return status;
}

odelet_status odelet_solve(odelet_solver *s, double x0, const double *y0, double x1, double *y1,
                           odelet_solution **solution)
{
    if (solution) {
        *solution = NULL;
    }
    if (s && !y1) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array for y1 is NULL");
    }
    const odelet_status status = odelet_start(s, x0, y0, x1);
    if (status == ODELET_NO_MEMORY) {
        copy_values(y1, y0, s->set.n);
    }
    if (status != ODELET_OK) {
        return status;
    }
    return solution ? solve_and_record(s, x1, y1, solution) : odelet_advance(s, x1, y1);
}

typedef struct {
    double (*f)(double x, void *data);
    void *data;
} integrand;

static int call_integrand(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    const integrand *const wrapped = data;
    *dydx = wrapped->f(x, wrapped->data);
    return 0;
}

odelet_status odelet_integrate(double (*f)(double x, void *data), void *data, double a, double b,
                               double rtol, double atol, double *value, double *error)
{
    if (!f || !value) {
        return ODELET_BAD_ARGUMENT;
    }
    integrand wrapped = {f, data};
    odelet_solver *const s = odelet_new(1, call_integrand, &wrapped);
    odelet_status status = s ? odelet_set_tolerance(s, rtol, atol) : ODELET_NO_MEMORY;
    *value = 0;
    if (status == ODELET_OK) {
        odelet_set_y_independent(s, true);
        status = odelet_solve(s, a, value, b, value, NULL);
    }
    if (error) {
        /* Part of an integral says nothing about the whole. */
        const bool whole = status != ODELET_BAD_ARGUMENT && odelet_x(s) == b;
        *error = whole ? odelet_error_estimate(s, 0) : HUGE_VAL;
    }
    odelet_free(s);
    return status;
}
