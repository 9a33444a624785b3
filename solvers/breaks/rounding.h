/* How much f rounds. f is sampled at four evenly spaced points on either side of the solution. The
 * first difference shows what f inherits from the rounding of y, and the fourth its own scatter
 * (Hamming's method). A jump in f lies on one side only, so the quieter side counts. */
#ifndef ODELET_ROUNDING_H
#define ODELET_ROUNDING_H

#include "core/stepper.h"

/* In roundings: far enough to see those of an f in single precision, and near enough that a smooth
 * f is linear. */
#define NUDGE 0x1p28

typedef struct {
    const stepper *st;
    rounding_levels levels;
    double lowest_step; /* of f in x, since those have been high */
} rounding_meter;

void odl_rounding_lay_out(rounding_meter *m, const stepper *st, arena *memory);

/* At the stepper's position, between two attempts: it borrows the node values. The points also move
 * along the solution, by `gap` each. */
outcome odl_measure_rounding(rounding_meter *m, double gap);

/* Whether f's scatter is enough to limit the elements. */
outcome odl_is_noisy(rounding_meter *m, bool *noisy);

/* Very short elements see f change in steps from one x to the next. This fails the run if the steps
 * are high: the elements would climb over a pole, and call the result a solution. */
outcome odl_check_steps_in_x(rounding_meter *m);

static inline double ulp_at(const stepper *st)
{
    return larger(spacing(st->x), gap_at_zero(&st->course));
}

static inline bool sees_steps_in_x(const stepper *st)
{
    return st->now.h <= COARSE_ULPS * ulp_at(st) && !st->open;
}

/* That many roundings of component i, unevenly, so that nothing cancels in a difference. */
static inline double nudge(size_t i, double size, double roundings)
{
    return uneven(i) * roundings * spacing(size);
}

#endif
