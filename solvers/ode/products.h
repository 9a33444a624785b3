/* What an iterative solver asks of f and of the user's callbacks. The maps take it as context. */
#ifndef ODELET_PRODUCTS_H
#define ODELET_PRODUCTS_H

#include "iterative.h"

/* q J v, by the user's callback or by one batch of differences. */
bool odl_multiply_by_jacobian(void *self, const octet *v, octet *image);

/* For the present point and length, unless the last set-up will do. */
bool odl_set_up_preconditioner(iterative_solver *it);
bool odl_precondition(void *self, const octet *r, octet *z);

#endif
