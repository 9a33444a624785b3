/* The error of a Radau element, in tolerances and everywhere inside it. */
#ifndef ODELET_RADAU_ERROR_H
#define ODELET_RADAU_ERROR_H

#include "core/stepper.h"
#include "systems.h"

/* The element's polynomial, continued a little way back, misses the last element by the next
 * divided difference of y. That gives the error without evaluating f, for stiff components too. */
typedef struct {
    double back;      /* how far, in t */
    double *lagrange; /* one block: from Z to the value there */
    double *target;   /* the last element there, less y at the start */
    double to_error;
} backward_check;

/* For the trial element, which follows an accepted one on its leg. */
void odl_aim_backward(backward_check *b, const stepper *st, const radau_table *table);

static inline double backward_error(const backward_check *b, const stepper *st, const double *Z)
{
    return b->to_error * st->kernel.radau->largest_miss(&st->fr, b->lagrange, Z, b->target);
}

/* Without such an element, from f at the start, at two points inside and at the end. W has the
 * element's slopes there, and Y its values. Sets f at the end. The error may be NaN. */
outcome odl_defect_error(stepper *st, const radau_table *table, systems *linear, double *W,
                         double *error);

enum { END_CHECK = 2 }; /* the lane, after the two inside */

#endif
