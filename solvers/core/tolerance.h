/* The one owner of the tolerances in a frame. A component's weight is 1 / tolerance, so every
 * weighted size is in tolerances. */
#ifndef ODELET_TOLERANCE_H
#define ODELET_TOLERANCE_H

#include "problem.h"
#include "scalar/arena.h"

/* Below this, rounding hides the errors that the solver must see to steer. */
#define LEAST_RTOL 1e-14

/* A component's atol is the user's, or less where a sign went wrong, or more where f is rounded. */
typedef struct {
    const double *asked;
    double *tightened;
} tolerance;

void odl_tolerance_lay_out(tolerance *t, frame *fr, const problem *p, arena *memory);
void odl_reset_tolerance(tolerance *t, frame *fr);

/* The atol of that component has hidden something that matters. */
void odl_tighten(tolerance *t, frame *fr, size_t i);

/* Each y[i] is uncertain by rate[i] times `time`, through the rounding in f. */
void odl_allow_for_rounding(const tolerance *t, frame *fr, const double *rate, double time);

void odl_weigh_by_start(frame *fr);

/* While no end is known, the last node stands in for it in the weights. They go stale where the
 * seed was `cold`, with no earlier element, and when a component wakes from 0, which shows as slow
 * convergence. */
#define SWEEPS_PER_WEIGHING 16
void odl_refresh_weights(frame *fr, const node_set *nodes, bool cold, unsigned sweeps);

static inline bool weights_may_be_stale(bool cold, unsigned sweeps)
{
    return cold || sweeps % SWEEPS_PER_WEIGHING == 0;
}

/* The largest weighted |a - b|, or |a| if b is NULL. A component at 0 with no atol has no scale
 * yet, and no say. */
double odl_weighted_distance(const frame *fr, const double *a, const double *b);

#endif
