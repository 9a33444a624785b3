/* Small square matrices in extended precision, from which the node tables are rounded. */
#ifndef ODELET_SQUARE_H
#define ODELET_SQUARE_H

#include <odelet.h>

typedef struct {
    size_t size;
    long double at[ODELET_MAX_NODES][ODELET_MAX_NODES]; /* [row][column] */
} square;

void odl_square_product(const square *a, const square *b, square *product);

/* For a regular matrix: LAPACK factors it, and refinement recovers the extra digits. */
void odl_square_inverse(const square *a, square *inverse);

/* For a matrix whose eigenvalues are all complex pairs. Pair p has the eigenvector
 * (column 2p) + i (column 2p + 1) for the eigenvalue real[2p] + i imaginary[2p]. */
void odl_square_eigenpairs(const square *a, double *real, double *imaginary, square *vectors);

#endif
