/* The seed of an element: the curve that the solution is expected to follow. */
#ifndef ODELET_PREDICTOR_H
#define ODELET_PREDICTOR_H

#include "core/stepper.h"

typedef enum { FROM_TANGENT, FROM_ACCEPTED, FROM_REJECTED } seed_origin;

typedef struct {
    seed_origin origin;
    double rejected_q;
    element tangent;
} predictor;

/* Good for that length from the stepper's position. Its `ratio` is per unit of x. */
seed_source odl_expected_curve(predictor *p, const stepper *st, double reach);

/* The trial element was too long, and may still be the best seed for its first part. */
void odl_keep_rejected(predictor *p, const stepper *st);

#endif
