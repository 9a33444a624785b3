#include "entrant.h"
#include "integrator.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

bool solve_with_rk8pd(attempt *task)
{
    gsl_set_error_handler_off();
    const ivp *problem = task->problem;
    const gsl_odeiv2_system system = {problem->point, NULL, problem->n, (void *)problem};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(
        &system, gsl_odeiv2_step_rk8pd, task->first_step, task->atol, task->rtol);
    double x = problem->x0;
    const int status = gsl_odeiv2_driver_apply(driver, &x, problem->x1, task->y);
    task->steps = driver->n;
    gsl_odeiv2_driver_free(driver);
    return status == GSL_SUCCESS;
}

/* ---- Quadrature. The workspaces are made once, as in a program that integrates often. ---- */

enum { INTERVALS = 1000, CQUAD_INTERVALS = 200 }; /* ample, by GSL's manual */

static gsl_integration_workspace *quadpack_workspace(void)
{
    static gsl_integration_workspace *shared;
    if (!shared) {
        gsl_set_error_handler_off();
        shared = gsl_integration_workspace_alloc(INTERVALS);
    }
    return shared;
}

static gsl_integration_cquad_workspace *cquad_workspace(void)
{
    static gsl_integration_cquad_workspace *shared;
    if (!shared) {
        gsl_set_error_handler_off();
        shared = gsl_integration_cquad_workspace_alloc(CQUAD_INTERVALS);
    }
    return shared;
}

/* QUADPACK refuses anything tighter. */
static double quadpack_rtol(const integral *task)
{
    return fmax(task->rtol, 50.0 * DBL_EPSILON);
}

bool integrate_with_qag(const integral *task, double *value)
{
    const gsl_function f = {task->f, task->data};
    double error = 0.0;
    return gsl_integration_qag(&f, task->a, task->b, 0.0, quadpack_rtol(task), INTERVALS,
                               GSL_INTEG_GAUSS15, quadpack_workspace(), value,
                               &error) == GSL_SUCCESS;
}

bool integrate_with_qags(const integral *task, double *value)
{
    gsl_function f = {task->f, task->data};
    gsl_integration_workspace *space = quadpack_workspace();
    const double rtol = quadpack_rtol(task);
    double error = 0.0;
    int status = GSL_FAILURE;
    if (isfinite(task->a) && isfinite(task->b)) {
        status =
            gsl_integration_qags(&f, task->a, task->b, 0.0, rtol, INTERVALS, space, value, &error);
    } else if (isfinite(task->a)) {
        status = gsl_integration_qagiu(&f, task->a, 0.0, rtol, INTERVALS, space, value, &error);
    } else if (isfinite(task->b)) {
        status = gsl_integration_qagil(&f, task->b, 0.0, rtol, INTERVALS, space, value, &error);
    } else {
        status = gsl_integration_qagi(&f, 0.0, rtol, INTERVALS, space, value, &error);
    }
    return status == GSL_SUCCESS;
}

/* CQUAD returns success even when it gives up, and leaves it to the estimate to say so. */
bool integrate_with_cquad(const integral *task, double *value)
{
    const gsl_function f = {task->f, task->data};
    double error = 0.0;
    return gsl_integration_cquad(&f, task->a, task->b, 0.0, task->rtol, cquad_workspace(), value,
                                 &error, NULL) == GSL_SUCCESS &&
           error <= task->rtol * fabs(*value);
}
