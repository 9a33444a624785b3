/* Forward sensitivities by CVODES: BDF with the dense solver. */
#include "cvode.h"
#include "support.h"

#include <cvodes/cvodes.h>
#include <math.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>

/* ---- Differences in place of its own. Those move y by about one tolerance, so their rounding
 * error is about 1e-16 / rtol, and from an rtol of 1e-8 on CVODES spends its steps on that. ---- */

typedef struct stencil {
    size_t points;
    double step; /* relative to the parameter */
    double offsets[4], weights[4];
} stencil;

static int differentiate(const stencil *rule, const ivp *problem, double x, N_Vector y, size_t j,
                         N_Vector dydp, N_Vector slope, N_Vector moved, N_Vector f)
{
    const double p = problem->parameters.values[j], step = rule->step * fabs(p);
    int status = 0;
    for (size_t k = 0; k < rule->points && status == 0; k++) {
        problem->parameters.in_use[j] = p + rule->offsets[k] * step;
        N_VLinearSum(1.0, y, rule->offsets[k] * step, dydp, moved);
        status = problem->point(x, NV_DATA_S(moved), NV_DATA_S(f), (void *)problem);
        if (k == 0) {
            N_VScale(rule->weights[k], f, slope);
        } else {
            N_VLinearSum(1.0, slope, rule->weights[k], f, slope);
        }
    }
    problem->parameters.in_use[j] = p;
    N_VScale(1.0 / step, slope, slope);
    return status;
}

static int second_order(int count, double x, N_Vector y, N_Vector dydx, int j, N_Vector dydp,
                        N_Vector slope, void *data, N_Vector spare1, N_Vector spare2)
{
    (void)count, (void)dydx;
    static const stencil rule = {2, 1e-5, {1.0, -1.0}, {0.5, -0.5}};
    return differentiate(&rule, data, x, y, (size_t)j, dydp, slope, spare1, spare2);
}

static int fourth_order(int count, double x, N_Vector y, N_Vector dydx, int j, N_Vector dydp,
                        N_Vector slope, void *data, N_Vector spare1, N_Vector spare2)
{
    (void)count, (void)dydx;
    static const stencil rule = {
        4, 1e-3, {1.0, -1.0, 2.0, -2.0}, {2.0 / 3.0, -2.0 / 3.0, -1.0 / 12.0, 1.0 / 12.0}};
    return differentiate(&rule, data, x, y, (size_t)j, dydp, slope, spare1, spare2);
}

/* ---- The solver ---- */

/* The vectors own no data. They are pointed at the rows of one output after another. */
static void point_at_output(N_Vector *dydp, const attempt *task, size_t k)
{
    const ivp *problem = task->problem;
    for (size_t j = 0; j < problem->parameters.count; j++) {
        N_VSetArrayPointer(task->y + ivp_sensitivities_at(problem, k) + j * problem->n, dydp[j]);
    }
}

static N_Vector *zero_sensitivities(cvode solver, const attempt *task)
{
    const size_t count = task->problem->parameters.count;
    N_Vector *dydp = N_VCloneEmptyVectorArray((int)count, solver.y);
    if (!dydp) {
        die("out of memory");
    }
    point_at_output(dydp, task, 0);
    for (size_t j = 0; j < count; j++) {
        N_VConst(0.0, dydp[j]);
    }
    return dydp;
}

static void ask_for_sensitivities(cvode solver, const attempt *task, N_Vector *dydp)
{
    const ivp_parameters *p = &task->problem->parameters;
    double *sizes = allocate(p->count, sizeof *sizes);
    for (size_t j = 0; j < p->count; j++) {
        sizes[j] = fabs(p->values[j]);
    }
    const int corrector = task->peer.staggered ? CV_STAGGERED : CV_SIMULTANEOUS;
    const int quotients = task->peer.differences == OWN_FORWARD ? CV_FORWARD : CV_CENTERED;
    static const CVSensRhs1Fn given[DIFFERENCE_KINDS] = {
        [GIVEN_SECOND_ORDER] = second_order, [GIVEN_FOURTH_ORDER] = fourth_order};
    if (CVodeSensInit1(solver.memory, (int)p->count, corrector, given[task->peer.differences],
                       dydp) != CV_SUCCESS ||
        CVodeSetSensParams(solver.memory, p->in_use, sizes, NULL) != CV_SUCCESS ||
        CVodeSetSensDQMethod(solver.memory, quotients, 0.0) != CV_SUCCESS ||
        CVodeSensEEtolerances(solver.memory) != CV_SUCCESS ||
        CVodeSetSensErrCon(solver.memory, SUNTRUE) != CV_SUCCESS) {
        die("cannot ask CVODES for sensitivities");
    }
    free(sizes);
}

/* No differences are smooth enough for the tolerance of a reference. So there the sensitivities get
 * a looser one, and owe their accuracy to the short steps that y takes. */
static void relax_for_reference(cvode solver, const attempt *task)
{
    const double tolerance = 1e4 * task->rtol;
    const ivp_parameters *p = &task->problem->parameters;
    double *atol = allocate(p->count, sizeof *atol);
    for (size_t j = 0; j < p->count; j++) {
        atol[j] = tolerance / fabs(p->values[j]);
    }
    if (CVodeSensSStolerances(solver.memory, tolerance, atol) != CV_SUCCESS) {
        die("cannot give CVODES its tolerances");
    }
    free(atol);
}

static bool visit_outputs(cvode solver, const attempt *task, N_Vector *dydp)
{
    bool solved = true;
    for (size_t k = 0; k < ivp_output_count(task->problem) && solved; k++) {
        double x = 0.0;
        point_at_output(dydp, task, k);
        solved = cvode_reach_output(solver, task, k) &&
                 CVodeGetSens(solver.memory, &x, dydp) == CV_SUCCESS;
    }
    return solved;
}

bool solve_with_cvodes(attempt *task)
{
    const cvode solver = cvode_new(CV_BDF, task);
    const sunindextype n = (sunindextype)task->problem->n;
    SUNMatrix matrix = SUNDenseMatrix(n, n, cvode_context());
    SUNLinearSolver linear = SUNLinSol_Dense(solver.y, matrix, cvode_context());
    if (CVodeSetLinearSolver(solver.memory, linear, matrix) != CV_SUCCESS) {
        die("cannot give CVODES its linear solver");
    }
    N_Vector *dydp = zero_sensitivities(solver, task);
    ask_for_sensitivities(solver, task, dydp);
    if (task->peer.for_reference) {
        relax_for_reference(solver, task);
    }
    const bool solved = visit_outputs(solver, task, dydp);
    cvode_free(solver, task);
    N_VDestroyVectorArray(dydp, (int)task->problem->parameters.count);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    return solved;
}
