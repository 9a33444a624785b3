/* The plan of a sparse LU with pivots on the diagonal: an order that keeps the zeros, and the
 * pattern of the factors. */
#ifndef ODELET_ELIMINATION_H
#define ODELET_ELIMINATION_H

#include "kernels/kernel.h"
#include "sparse.h"

/* What factors may cost: a factorisation and that many solves, in multiply-adds on blocks. */
typedef struct {
    double solves, work;
} work_limit;

/* However cheap, they may take no more room than a dense matrix of 4,096 unknowns, or than this
 * many entries in each row of a larger one. */
enum { MOST_ENTRIES = 4096 * 4096, MOST_IN_ROW = 256 };

static inline bool is_within(work_limit most, double factor_work, size_t entries, size_t n)
{
    return factor_work + most.solves * (double)entries <= most.work &&
           (entries <= MOST_ENTRIES || entries / n <= MOST_IN_ROW);
}

/* For a matrix whose entries lie within `shape`. False beyond the limit, or if memory runs out. */
bool odl_plan_elimination(elimination *plan, const sparse_matrix *a, const band *shape,
                          work_limit most);
void odl_release_elimination(elimination *plan);

#endif
