/* The plan of a sparse LU with pivots on the diagonal: an order that keeps the zeros, and the
 * pattern of the factors. */
#ifndef ODELET_ELIMINATION_H
#define ODELET_ELIMINATION_H

#include "kernels/kernel.h"
#include "sparse.h"

/* For a matrix whose entries lie within `shape`. False if memory runs out. */
bool odl_plan_elimination(elimination *plan, const sparse_matrix *a, const band *shape);
void odl_release_elimination(elimination *plan);

#endif
