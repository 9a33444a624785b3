/* The complex systems (shift_p - q J) w_p = r_p of a Radau element, for a real Jacobian J. A
 * right-hand side holds one block of pairs per component. */
#ifndef ODELET_SHIFTED_H
#define ODELET_SHIFTED_H

#include "elimination.h"

typedef struct linear_solver linear_solver;

/* Each kind of solver begins with this. */
struct linear_solver {
    /* For the first `systems` shifts, with J's present values. False if a system is singular. */
    bool (*factor)(linear_solver *self, const double *shift, size_t systems, double q);
    /* Solves at least the first `systems`, in place. */
    void (*solve)(linear_solver *self, size_t systems, double *W);
    bool (*covers)(const linear_solver *self); /* J's pattern, after that has grown */
    void (*release)(linear_solver *self);      /* frees it */
    /* Complex multiply-adds on all systems at once. */
    double factor_work, solve_work;
    bool pivots;
};

/* The cheapest solver for J's pattern, which lies within `shape`; NULL beyond the limit, or if
 * memory runs out. It keeps J. */
linear_solver *odl_linear_solver_for(const sparse_matrix *J, const band *shape,
                                     const lu_kernels *kernel, work_limit most);

/* Through LAPACK, with row exchanges. */
linear_solver *odl_pivoting_solver(const sparse_matrix *J, work_limit most);

/* Solves one system whose residual a stable LU keeps near the rounding of its terms, and says
 * whether that holds. Component i is about 1 / weight[i] in size. The block W is overwritten. */
bool odl_solves_accurately(linear_solver *solver, const sparse_matrix *J, const double *shift,
                           double q, const double *weight, double *W);

#endif
