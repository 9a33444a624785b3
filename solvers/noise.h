/* Rounding as it comes through f. */
#ifndef ODELET_NOISE_H
#define ODELET_NOISE_H

#include "solver.h"

/* A component that is small beside those that drive it, like a velocity at rest, inherits their
 * rounding. This raises its atol above that level, or lowers it again to the user's. */
outcome odl_renew_floors(odelet_solver *s);

/* Whether f is as rough on a fine scale as on a coarse one, and enough so to limit the step. */
outcome odl_sounds_noisy(odelet_solver *s, bool *noisy);

/* Very short elements see f as a staircase in x. This fails the run if the stairs are high: the
 * elements would climb over a pole, and call the result a solution. In a run that is `struggling`,
 * far lower stairs count, since they would hold it to a crawl. */
outcome odl_check_stairs(odelet_solver *s, bool struggling);

/* The y that lies `roundings` roundings away, unevenly, so that nothing cancels in a difference. */
static inline double nudged(double y, size_t i, double size, double roundings)
{
    const double share = 1 + 0.5 * (double)(i % 3) + 0.13 * (double)(i % 5);
    return y + share * roundings * spacing(size);
}

#endif
