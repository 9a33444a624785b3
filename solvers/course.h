/* Where elements may go: the legs between stops, and the span of the next attempt. */
#ifndef ODELET_COURSE_H
#define ODELET_COURSE_H

#include "solver.h"

/* Starts the leg from s->x to the next stop or x1. */
void odl_begin_leg(odelet_solver *s);

/* Adds a stop at s->x or ahead of it, and short of x1; false if there is nothing to add. */
bool odl_add_stop(odelet_solver *s, double x);

/* Within this many spacings of x, f looks like a staircase. */
#define STAIRS_IN_SIGHT 256

/* Whether x is that close to a stop that odl_add_stop made, ahead or behind. */
bool odl_is_beside_found_stop(const odelet_solver *s, double x);

/* From now on f is not called at the end of this leg; false if it was not anyway. */
bool odl_keep_off_end(odelet_solver *s);

/* Lays the trial element on the leg, about control.h long, and its nodes in it. */
void odl_place_element(odelet_solver *s);

/* The nearest x at which f may be called on this leg. */
static inline double on_leg(const odelet_solver *s, double x)
{
    return clamp(x, s->course.lowest, s->course.highest);
}

/* How far f is kept from the leg's end, if that is 0. */
static inline double gap_at_zero(const odelet_solver *s)
{
    return s->course.to == 0 ? fabs(on_leg(s, 0)) : 0;
}

/* Nearer to 0 than this, or farther than its inverse, x * x leaves the range of a double, and
 * the formulas that people write give nonsense. */
#define NEAREST_TO_ZERO 1e-150

#endif
