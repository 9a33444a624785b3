/* The eigenvalues and eigenvectors of Radau IIA's differentiation matrix D, for an even number of
 * nodes. They come from a closed form and not from LAPACK, whose builds differ in the last bits. */
#ifndef ODELET_SPECTRUM_H
#define ODELET_SPECTRUM_H

#include "square.h"

/* Pair p has the eigenvector (column 2p) + i (column 2p + 1) for the eigenvalue real[p] +
 * i imaginary[p]. The imaginary parts are positive, and fall. */
void odl_radau_eigenpairs(const square *D, double *real, double *imaginary, square *vectors);

#endif
