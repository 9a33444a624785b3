/* CVODE's BDF with GMRES, and the problem's preconditioner if it has one. */
#include "cvode.h"
#include "support.h"

#include <cvode/cvode.h>
#include <sunlinsol/sunlinsol_spgmr.h>

static int set_up(double x, N_Vector y, N_Vector dydx, int may_reuse, int *is_current, double gamma,
                  void *data)
{
    (void)may_reuse;
    const ivp *problem = data;
    *is_current = SUNTRUE;
    return problem->hints.set_up(x, NV_DATA_S(y), NV_DATA_S(dydx), false, gamma, data);
}

static int precondition(double x, N_Vector y, N_Vector dydx, N_Vector r, N_Vector z, double gamma,
                        double tolerance, int side, void *data)
{
    (void)dydx, (void)tolerance, (void)side;
    const ivp *problem = data;
    return problem->hints.precondition(x, NV_DATA_S(y), NV_DATA_S(r), NV_DATA_S(z), gamma, data);
}

bool solve_with_gmres(attempt *task)
{
    const cvode solver = cvode_new(CV_BDF, task);
    const bool preconditioned = task->problem->hints.precondition != NULL;
    const int side = task->peer.from_right ? SUN_PREC_RIGHT : SUN_PREC_LEFT;
    SUNLinearSolver linear = SUNLinSol_SPGMR(solver.y, preconditioned ? side : SUN_PREC_NONE,
                                             task->peer.krylov_vectors, cvode_context());
    if (CVodeSetLinearSolver(solver.memory, linear, NULL) != CV_SUCCESS ||
        (preconditioned &&
         CVodeSetPreconditioner(solver.memory, set_up, precondition) != CV_SUCCESS)) {
        die("cannot give CVODE its Krylov solver");
    }
    const bool solved = cvode_run_and_free(solver, task);
    SUNLinSolFree(linear);
    return solved;
}
