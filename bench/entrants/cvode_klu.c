/* CVODE's BDF with KLU, on the problem's pattern and Jacobian. */
#include "cvode.h"
#include "support.h"

#include <cvode/cvode.h>
#include <sunlinsol/sunlinsol_klu.h>

/* On a symmetric pattern it fills in less than COLAMD, which is SUNDIALS' default. */
enum { AMD_ORDERING = 0 };

/* CVODE clears the pattern with the entries. */
static int jacobian(double x, N_Vector y, N_Vector dydx, SUNMatrix J, void *data, N_Vector spare1,
                    N_Vector spare2, N_Vector spare3)
{
    (void)dydx, (void)spare1, (void)spare2, (void)spare3;
    const ivp *problem = data;
    const ivp_hints *hints = &problem->hints;
    for (size_t i = 0; i <= problem->n; i++) {
        SM_INDEXPTRS_S(J)[i] = (sunindextype)hints->row_start[i];
    }
    for (size_t entry = 0; entry < hints->row_start[problem->n]; entry++) {
        SM_INDEXVALS_S(J)[entry] = (sunindextype)hints->columns[entry];
    }
    return hints->jacobian(x, NV_DATA_S(y), SM_DATA_S(J), data);
}

bool solve_with_klu(attempt *task)
{
    const cvode solver = cvode_new(CV_BDF, task);
    const sunindextype n = (sunindextype)task->problem->n;
    const sunindextype entries = (sunindextype)task->problem->hints.row_start[n];
    SUNMatrix matrix = SUNSparseMatrix(n, n, entries, CSR_MAT, cvode_context());
    SUNLinearSolver linear = SUNLinSol_KLU(solver.y, matrix, cvode_context());
    if (SUNLinSol_KLUSetOrdering(linear, AMD_ORDERING) != 0 ||
        CVodeSetLinearSolver(solver.memory, linear, matrix) != CV_SUCCESS ||
        CVodeSetJacFn(solver.memory, jacobian) != CV_SUCCESS) {
        die("cannot give CVODE its sparse solver");
    }
    const bool solved = cvode_run_and_free(solver, task);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    return solved;
}
