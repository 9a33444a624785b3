/* Jumps and kinks in the f of a differential equation, which nobody announced. */
#ifndef ODELET_JUMPS_H
#define ODELET_JUMPS_H

#include "solver.h"

/* After a rejection that smoothness cannot explain: looks for a break in the element, and fences
 * it with stops. Fails if y is trapped at it. */
outcome odl_look_for_jump(odelet_solver *s, outcome why, bool *found);

/* Smooth pulses leave no stops for course.c to go by, only surprises. An element of half the gap
 * between the last two, or of the quiet stretch since, does not step over the next of a train. */
static inline double odl_wary_length(const odelet_solver *s)
{
    const jump_memory *const past = &s->jumps;
    return past->surprises < 2 ? HUGE_VAL : larger(past->gap, fabs(s->x - past->surprise_x)) / 2;
}

#endif
