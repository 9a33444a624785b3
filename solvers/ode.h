/* What fixed point and Newton share: opening a leg, the seed, and what follows a verdict. */
#ifndef ODELET_ODE_H
#define ODELET_ODE_H

#include "weights.h"

/* On an open element's error: it has one check less, and f is singular beside it. */
#define OPEN_PENALTY 100

/* Opens the leg if it is fresh, places the element, and seeds Y. Without an earlier element the
 * seed follows the tangent, or if that is `unsafe`, as in a stiff problem, stays constant. */
outcome odl_seed_element(odelet_solver *s, bool tangent_is_unsafe);

/* The curve that the solution is expected to follow from s->x. Its `ratio` is per unit of x. */
seed_source odl_expected_curve(odelet_solver *s, double reach);

/* f at the point that lies `length` along `slope` from (x, y), which move there. */
outcome odl_glide(odelet_solver *s, double length, const double *slope, double *x, double *y,
                  double *f);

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
