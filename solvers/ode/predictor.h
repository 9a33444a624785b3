/* The seed of an element: the curve that the solution is expected to follow. */
#ifndef ODELET_PREDICTOR_H
#define ODELET_PREDICTOR_H

#include "core/stepper.h"

typedef enum { FROM_TANGENT, FROM_ACCEPTED, FROM_REJECTED, FROM_CHORD } seed_origin;

typedef struct {
    seed_origin origin;
    double rejected_q;
    element tangent;
    double *chord; /* the slope across the accepted element */
} predictor;

/* Good for that length from the stepper's position. Its `ratio` is per unit of x. */
seed_source odl_expected_curve(predictor *p, const stepper *st, double reach);

/* The trial element was too long, and may still be the best seed for its first part. */
void odl_keep_rejected(predictor *p, const stepper *st);

/* The accepted element's nodes scatter by that many tolerances. If that is all that its series
 * shows, extrapolation would only magnify it. */
void odl_distrust_series(predictor *p, const stepper *st, double scatter);

#endif
