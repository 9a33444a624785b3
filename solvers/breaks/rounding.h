/* Rounding as it comes through f. */
#ifndef ODELET_ROUNDING_H
#define ODELET_ROUNDING_H

#include "core/probe.h"

typedef struct {
    const stepper *st;
    probe probe;
    double *level; /* of each component of f */
} rounding_meter;

void odl_rounding_lay_out(rounding_meter *m, const stepper *st, arena *memory);

/* Sets the levels to what f inherits from the rounding of y. */
outcome odl_measure_rounding(rounding_meter *m);

/* Whether f is as rough on a fine scale as on a coarse one, and enough so to limit the step. */
outcome odl_sounds_noisy(rounding_meter *m, bool *noisy);

/* Very short elements see f change in steps from one x to the next. This fails the run if the steps
 * are high: the elements would climb over a pole, and call the result a solution. In a run that is
 * `struggling`, far lower ones count, since they would hold it to a crawl. */
outcome odl_check_resolution(rounding_meter *m, bool struggling);

/* The y that lies `roundings` roundings away, unevenly, so that nothing cancels in a difference. */
static inline double nudged(double y, size_t i, double size, double roundings)
{
    const double share = 1 + 0.5 * (double)(i % 3) + 0.13 * (double)(i % 5);
    return y + share * roundings * spacing(size);
}

#endif
