/* A component's weight is 1 / tolerance, so every weighted size is in tolerances. */
#ifndef ODELET_WEIGHTS_H
#define ODELET_WEIGHTS_H

#include "solver.h"

void odl_weigh_by_start(odelet_solver *s);

/* The largest weighted |a - b|, or |a| if b is NULL. A component at 0 with no atol has no scale
 * yet, and no say. */
double odl_weighted_distance(const frame *fr, const double *a, const double *b);

/* While no end is known, the last node stands in for it in the weights. They go stale where there
 * was no earlier element, and when a component wakes from 0, which shows as slow convergence. */
#define SWEEPS_PER_WEIGHING 16
void odl_refresh_weights(odelet_solver *s);

static inline bool weights_may_be_stale(const odelet_solver *s)
{
    return s->guide.origin == FROM_TANGENT || s->now.sweeps % SWEEPS_PER_WEIGHING == 0;
}

#endif
