/* CVODE from SUNDIALS 6 or 7. */
#include "cvode.h"

#include "support.h"
#include "timing.h"

#include <cvode/cvode.h>
#include <math.h>
#include <sundials/sundials_version.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

/* A program needs one context, so its creation is not charged to each solve. */
SUNContext cvode_context(void)
{
    static SUNContext shared;
    if (!shared) {
        if (SUNContext_Create(SUN_COMM_NULL, &shared) != 0) {
            die("cannot create a SUNDIALS context");
        }
#if SUNDIALS_VERSION_MAJOR >= 7
        SUNContext_ClearErrHandlers(shared);
#endif
    }
    return shared;
}

static int slopes(double x, N_Vector y, N_Vector dydx, void *data)
{
    const ivp *problem = data;
    return problem->point(x, NV_DATA_S(y), NV_DATA_S(dydx), data);
}

cvode cvode_new(int method, const attempt *task)
{
    const ivp *problem = task->problem;
    const cvode solver = {CVodeCreate(method, cvode_context()),
                          N_VMake_Serial((sunindextype)problem->n, task->y, cvode_context())};
    if (!solver.memory || !solver.y ||
        CVodeInit(solver.memory, slopes, problem->x0, solver.y) != CV_SUCCESS) {
        die("cannot set CVODE up");
    }
#if SUNDIALS_VERSION_MAJOR < 7
    CVodeSetErrFile(solver.memory, NULL);
#endif
    CVodeSetUserData(solver.memory, (void *)problem);
    CVodeSStolerances(solver.memory, task->rtol, task->atol);
    CVodeSetMaxNumSteps(solver.memory, -1);
    CVodeSetMaxHnilWarns(solver.memory, -1);
    return solver;
}

static bool cvode_advance(cvode solver, double x)
{
    double reached = 0.0;
    return CVode(solver.memory, x, solver.y, &reached, CV_NORMAL) >= 0;
}

/* A leg keeps one ulp away from a stop, so that it sees f on one side of the jump only. */
static void cvode_begin_leg(cvode solver, const ivp *problem, double from, double end)
{
    for (size_t i = 0; i < problem->stop_count; i++) {
        if (problem->stops[i] > from) {
            end = fmin(end, nextafter(problem->stops[i], from));
        }
    }
    if (CVodeReInit(solver.memory, from, solver.y) != CV_SUCCESS ||
        CVodeSetStopTime(solver.memory, end) != CV_SUCCESS) {
        die("cannot restart CVODE");
    }
}

bool cvode_reach_output(cvode solver, const attempt *task, size_t k)
{
    const ivp *problem = task->problem;
    const double from = k > 0 ? ivp_output(problem, k - 1) : problem->x0;
    const double x = ivp_output(problem, k), end = problem->restarts ? x : problem->x1;
    if (problem->restarts || (k == 0 && problem->stop_count > 0)) {
        cvode_begin_leg(solver, problem, from, end);
    }
    N_VSetArrayPointer(task->y + k * problem->n, solver.y);
    for (size_t i = 0; i < problem->stop_count; i++) {
        const double stop = problem->stops[i];
        if (from < stop && stop < x) {
            if (!cvode_advance(solver, nextafter(stop, from))) {
                return false;
            }
            cvode_begin_leg(solver, problem, nextafter(stop, x), end);
        }
    }
    return cvode_advance(solver, x);
}

void cvode_free(cvode solver, attempt *task)
{
    long steps = 0;
    CVodeGetNumSteps(solver.memory, &steps);
    task->steps = (uint64_t)steps;
    CVodeFree(&solver.memory);
    N_VDestroy(solver.y);
}

bool cvode_run_and_free(cvode solver, attempt *task)
{
    bool solved = true;
    for (size_t k = 0; k < ivp_output_count(task->problem) && solved; k++) {
        solved = cvode_reach_output(solver, task, k);
    }
    cvode_free(solver, task);
    return solved;
}

bool solve_with_adams(attempt *task)
{
    const cvode solver = cvode_new(CV_ADAMS, task);
    SUNNonlinearSolver iteration = SUNNonlinSol_FixedPoint(solver.y, 0, cvode_context());
    if (CVodeSetNonlinearSolver(solver.memory, iteration) != CV_SUCCESS) {
        die("cannot give CVODE its fixed-point solver");
    }
    const bool solved = cvode_run_and_free(solver, task);
    SUNNonlinSolFree(iteration);
    return solved;
}

bool solve_with_bdf(attempt *task)
{
    const cvode solver = cvode_new(CV_BDF, task);
    const sunindextype n = (sunindextype)task->problem->n;
    const sunindextype band = (sunindextype)task->problem->half_band;
    SUNMatrix matrix = band > 0 ? SUNBandMatrix(n, band, band, cvode_context())
                                : SUNDenseMatrix(n, n, cvode_context());
    SUNLinearSolver linear = band > 0 ? SUNLinSol_Band(solver.y, matrix, cvode_context())
                                      : SUNLinSol_Dense(solver.y, matrix, cvode_context());
    if (CVodeSetLinearSolver(solver.memory, linear, matrix) != CV_SUCCESS) {
        die("cannot give CVODE its linear solver");
    }
    const bool solved = cvode_run_and_free(solver, task);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    return solved;
}

const char *sundials_version(void)
{
    static char version[32];
    SUNDIALSGetVersion(version, (int)sizeof version);
    return version;
}

/* ---- The probe: z = 2 x + 3 y, on vectors that fit the first-level cache ---- */

enum { PROBE_LENGTH = 1000, PROBE_CALLS = 20 };

static void sum_by_sundials(void *argument)
{
    N_Vector *vectors = argument;
    for (int call = 0; call < PROBE_CALLS; call++) {
        N_VLinearSum(2.0, vectors[0], 3.0, vectors[1], vectors[2]);
    }
}

/* volatile keeps the loop scalar, so that a SUNDIALS built with -O2 passes too. */
static void sum_by_loop(void *argument)
{
    N_Vector *vectors = argument;
    const double *x = NV_DATA_S(vectors[0]), *y = NV_DATA_S(vectors[1]);
    volatile double *z = NV_DATA_S(vectors[2]);
    for (int call = 0; call < PROBE_CALLS; call++) {
        for (size_t i = 0; i < PROBE_LENGTH; i++) {
            z[i] = 2.0 * x[i] + 3.0 * y[i];
        }
    }
}

double sundials_slowdown(void)
{
    enum { VECTORS = 3 };
    N_Vector vectors[VECTORS];
    for (size_t i = 0; i < VECTORS; i++) {
        vectors[i] = N_VNew_Serial(PROBE_LENGTH, cvode_context());
        N_VConst(1.0, vectors[i]);
    }
    double theirs = INFINITY, ours = INFINITY;
    const job jobs[] = {{sum_by_sundials, vectors, &theirs}, {sum_by_loop, vectors, &ours}};
    time_jobs(jobs, LENGTH(jobs), 0.05);
    for (size_t i = 0; i < VECTORS; i++) {
        N_VDestroy(vectors[i]);
    }
    return theirs / ours;
}
