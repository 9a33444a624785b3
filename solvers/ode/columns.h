/* The sensitivities S = dy/dp, as one column of n for each parameter or component of y0. */
#ifndef ODELET_COLUMNS_H
#define ODELET_COLUMNS_H

#include "core/stepper.h"

typedef struct {
    /* Only its frame and elements are in use. It moves with y's, and shares the kernels. */
    stepper st;
    double size; /* of the parameter: size times S is measured as y is */
    double peak; /* the largest |S| so far, in y's tolerances */
} column;

#endif
