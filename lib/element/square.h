/* Small square matrices in twofold precision, from which the node tables are rounded. */
#ifndef ODELET_SQUARE_H
#define ODELET_SQUARE_H

#include "scalar/twofold.h"

#include <odelet.h>

typedef struct {
    size_t size;
    twofold at[ODELET_MAX_NODES][ODELET_MAX_NODES]; /* [row][column] */
} square;

void odl_square_product(const square *a, const square *b, square *product);

/* Of a regular matrix, which is overwritten. */
void odl_square_inverse(square *a, square *inverse);

#endif
