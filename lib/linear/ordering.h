/* An order of the unknowns in which elimination fills in few zeros. */
#ifndef ODELET_ORDERING_H
#define ODELET_ORDERING_H

#include "sparse.h"

/* For a matrix whose entries lie within `shape`. False if memory runs out. */
bool odl_order_unknowns(const sparse_matrix *a, const band *shape, uint32_t *unknown);
/* About what that costs. */
double odl_ordering_cycles(const sparse_matrix *a, const band *shape);

#endif
