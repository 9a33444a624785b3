/* The one owner of the tolerances in a frame. A component's weight is 1 / tolerance, so every
 * weighted size is in tolerances. */
#ifndef ODELET_TOLERANCE_H
#define ODELET_TOLERANCE_H

#include "problem.h"
#include "scalar/arena.h"
#include "thresholds.h"

/* Of each component of f: its change over one rounding of y, and its scatter. */
typedef struct {
    double *inherited, *own;
} rounding_levels;

/* A component's atol is the user's, or less where it hid a sign or growth, or more where it
 * inherits the rounding of larger ones, like a velocity at rest. */
typedef struct {
    const double *asked;
    double *tightened;
    bool raised; /* some are, enough to matter */
} tolerance;

void odl_tolerance_lay_out(tolerance *t, frame *fr, const problem *p, arena *memory);
void odl_reset_tolerance(tolerance *t, frame *fr);

/* The atol of that component has hidden something that matters. */
void odl_tighten(tolerance *t, frame *fr, size_t i);

/* That component, however small, is to be known to rtol from its present size on. */
void odl_resolve(tolerance *t, frame *fr, size_t i);

/* A disturbance of f adds up in y for one element, or until stiffness absorbs it. */
typedef struct {
    double h;
    double radius;       /* the fastest rate, which errs toward raising no tolerance */
    const double *decay; /* each component's own rate, for its scatter; or NULL */
} damping;

void odl_allow_for_rounding(tolerance *t, frame *fr, const rounding_levels *f, damping by);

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

/* A component at 0 with no atol has no scale yet, and is left out of distances. */
static inline bool has_scale(const frame *fr, size_t i)
{
    return fr->weight[i] < 1 / DBL_MIN;
}

/* The largest weighted |a - b|, or |a| if b is NULL. */
double odl_weighted_distance(const frame *fr, const double *a, const double *b);

#endif
