/* The public ways into a run. */
#include "solver.h"

#include "arguments.h"
#include "element/solution.h"
#include "scalar/environment.h"

static odelet_status start(odelet_solver *s, double x0, const double *y0, double x1,
                           bool is_restart)
{
    s->state = s->state == INSIDE ? INSIDE : IDLE;
    if (odl_prepare_system(&s->problem, &s->report) == FAILED ||
        odl_check_arguments(&s->problem, x0, y0, x1, &s->report) == FAILED) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!s->run || s->outdated || s->state == INSIDE) {
        is_restart = false;
        odl_drop_run(s, x0);
        s->run = odl_run_new(&s->problem, &s->user);
    }
    if (!s->run) {
        odl_fail_for_workspace(&s->report, x0, s->problem.n);
        return ODELET_NO_MEMORY;
    }
    (is_restart ? odl_run_restart : odl_run_start)(s->run, s->problem.data, x0, y0, x1);
    s->outdated = false;
    s->state = PAUSED;
    return s->report.status = ODELET_OK;
}

static odelet_status start_in_environment(odelet_solver *s, double x0, const double *y0, double x1,
                                          bool is_restart)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    environment modes;
    enter_environment(&modes);
    const odelet_status status = start(s, x0, y0, x1, is_restart);
    leave_environment(&modes);
    return status;
}

odelet_status odelet_start(odelet_solver *s, double x0, const double *y0, double x1)
{
    return start_in_environment(s, x0, y0, x1, false);
}

odelet_status odelet_restart(odelet_solver *s, double x0, const double *y0, double x1)
{
    return start_in_environment(s, x0, y0, x1, true);
}

static odelet_status check_resumption(odelet_solver *s, const double *y)
{
    if (s->state == INSIDE) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "an earlier call has not returned; a callback cannot advance its own "
                          "solver, and after a longjmp or an exception, call odelet_start");
    }
    if (s->state == IDLE || s->outdated) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "no run is under way; call odelet_start, after the settings");
    }
    return y ? ODELET_OK : odl_refuse(s, ODELET_BAD_ARGUMENT, "the array for y is NULL");
}

/* Around everything that can call back. */
static run *enter(odelet_solver *s)
{
    s->state = INSIDE;
    return s->run;
}

static odelet_status leave(odelet_solver *s, run *r, outcome result)
{
    if (s->run != r) { /* a callback has made a run of its own */
        odl_run_free(s->run);
        s->run = r;
        s->set_aside = NULL;
        s->outdated = true;
    }
    s->state = result == GOING && odl_run_x(r) == odl_run_end(r) ? ARRIVED : PAUSED;
    s->report.status = ODELET_OK;
    if (result == FAILED) {
        s->report = *odl_run_report(r);
    }
    return s->report.status;
}

static odelet_status advance(odelet_solver *s, double x, double *y)
{
    if (check_resumption(s, y) != ODELET_OK) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!odl_run_has_ahead(s->run, x)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "x = %.15g is not between the last point, %.15g, and the end, %.15g; ask "
                          "for points in the order of travel",
                          x, odl_run_x(s->run), odl_run_end(s->run));
    }
    run *const r = enter(s);
    return leave(s, r, odl_run_to(r, x, y, NULL));
}

odelet_status odelet_advance(odelet_solver *s, double x, double *y)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    environment modes;
    enter_environment(&modes);
    const odelet_status status = advance(s, x, y);
    leave_environment(&modes);
    return status;
}

odelet_status odelet_step(odelet_solver *s, double *y)
{
    if (!s || check_resumption(s, y) != ODELET_OK) {
        return ODELET_BAD_ARGUMENT;
    }
    if (s->state == ARRIVED) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "the run has reached its end, %.15g; step while odelet_x is short of it",
                          odl_run_end(s->run));
    }
    environment modes;
    enter_environment(&modes);
    run *const r = enter(s);
    const odelet_status status = leave(s, r, odl_run_step(r, y));
    leave_environment(&modes);
    return status;
}

odelet_status odelet_eval_step(const odelet_solver *s, double x, double *y, double *dydx)
{
    if (!s || isnan(x)) {
        return ODELET_BAD_ARGUMENT;
    }
    environment modes;
    enter_environment(&modes);
    const bool inside = s->run && odl_eval_last_step(s->run, x, y, dydx);
    leave_environment(&modes);
    return inside ? ODELET_OK : ODELET_OUT_OF_RANGE;
}

odelet_status odelet_eval(const odelet_solution *solution, double x, double *y, double *dydx)
{
    if (!solution || isnan(x)) {
        return ODELET_BAD_ARGUMENT;
    }
    environment modes;
    enter_environment(&modes);
    const odelet_status status = odl_solution_eval(solution, x, y, dydx);
    leave_environment(&modes);
    return status;
}

/* The solution is the caller's from the start, so that it can be freed after a longjmp. */
static odelet_status solve(odelet_solver *s, double x0, const double *y0, double x1, double *y1,
                           odelet_solution **solution)
{
    odelet_status status = start(s, x0, y0, x1, false);
    odelet_solution *record = NULL;
    if (status == ODELET_OK && solution) {
        *solution = record = odl_solution_new(s->problem.n, s->problem.non_negative);
        if (!record) {
            odl_fail_for_memory(&s->report, x0);
            status = ODELET_NO_MEMORY;
        }
    }
    if (status == ODELET_NO_MEMORY) {
        copy_values(y1, y0, s->problem.n);
    }
    if (status != ODELET_OK) {
        return status;
    }
    run *const r = enter(s);
    const outcome result = odl_run_to(r, x1, y1, record);
    if (record) {
        odl_run_close_record(r, y1, record);
    }
    return leave(s, r, result);
}

odelet_status odelet_solve(odelet_solver *s, double x0, const double *y0, double x1, double *y1,
                           odelet_solution **solution)
{
    if (solution) {
        *solution = NULL;
    }
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!y1) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array for y1 is NULL");
    }
    environment modes;
    enter_environment(&modes);
    const odelet_status status = solve(s, x0, y0, x1, y1, solution);
    leave_environment(&modes);
    return status;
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
