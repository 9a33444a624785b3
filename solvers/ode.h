/* What fixed point and Newton share: opening a leg, the seed, and what follows a verdict. */
#ifndef ODELET_ODE_H
#define ODELET_ODE_H

#include "solver.h"

/* On an open element's error: it has one check less, and f is singular beside it. */
#define OPEN_PENALTY 100

/* Opens the leg if it is fresh, places the element, and seeds Y. Without an earlier element the
 * seed follows the tangent, or if that is `unsafe`, as in a stiff problem, stays constant. */
outcome odl_seed_element(odelet_solver *s, bool tangent_is_unsafe);

/* The curve that the solution is expected to follow from s->x. Its `ratio` is per unit of x. */
seed_source odl_expected_curve(odelet_solver *s, double reach);

/* The largest weighted |a - b|, or |a| if b is NULL. A component at 0 with no atol has no scale
 * yet, and no say. */
double odl_weighted_distance(const frame *fr, const double *a, const double *b);

/* f at the point that lies `length` along `slope` from (x, y), which move there. */
outcome odl_glide(odelet_solver *s, double length, const double *slope, double *x, double *y,
                  double *f);

/* While no end is known, the last node stands in for it in the weights. They go stale where there
 * was no earlier element, and when a component wakes from 0, which shows as slow convergence. */
#define SWEEPS_PER_WEIGHING 16
void odl_refresh_weights(odelet_solver *s);

static inline bool weights_may_be_stale(const odelet_solver *s)
{
    return s->guide.origin == FROM_TANGENT || s->now.sweeps % SWEEPS_PER_WEIGHING == 0;
}

/* Eq. 12 is eq. 5 with the start's slope extrapolated from the nodes. */
void odl_open_start(const frame *fr, const gauss_table *table);

/* The next element is at most `limit` times as long. */
void odl_after_acceptance(odelet_solver *s, error_law law, double limit);
outcome odl_after_rejection(odelet_solver *s, outcome why, error_law law);

/* The length of the first element, from the slope at the start and one more sample. */
outcome odl_guess_first_step(odelet_solver *s);

/* Finds the components whose slope is a multiple of another, if the known ones no longer hold. */
void odl_update_links(odelet_solver *s);
void odl_forget_links(odelet_solver *s);

#endif
