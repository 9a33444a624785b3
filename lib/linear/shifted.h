/* The complex systems (shift_p - q J) w_p = r_p of a Radau element, for a real Jacobian J that is
 * dense or banded. Narrow ones run side by side in the lanes, the others through LAPACK. */
#ifndef ODELET_SHIFTED_H
#define ODELET_SHIFTED_H

#include "kernels/kernel.h"
#include "scalar/arena.h"

typedef struct {
    band shape;
    double *J;
    bool banded, in_lanes;
    size_t systems;
    lane_factors lu; /* its shape also serves LAPACK */
    double *factors; /* LAPACK's, one system after another */
    size_t lu_size;  /* doubles in each */
    int *pivots;
    double *column; /* one right-hand side as LAPACK wants it */
} shifted_systems;

band odl_dense_shape(size_t n);
band odl_banded_shape(size_t n, size_t lower, size_t upper);
size_t odl_band_entries(const band *shape);

void odl_shifted_lay_out(shifted_systems *m, band shape, size_t systems, arena *memory);

/* After J has changed: finds its zeros and, if asked, an order of elimination that keeps them.
 * The first call must ask. */
void odl_shifted_analyse(shifted_systems *m, bool reorder);

/* False if a system is singular. */
bool odl_shifted_factor(shifted_systems *m, const lu_kernels *k, const double *shift, double q);

/* Solves at least the first `systems`, in place. W holds one block of pairs per component. */
void odl_shifted_solve(const shifted_systems *m, const lu_kernels *k, size_t systems, double *W);

#endif
