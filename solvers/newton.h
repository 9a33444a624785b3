/* What the rest of the solver needs of Newton's method. */
#ifndef ODELET_NEWTON_H
#define ODELET_NEWTON_H

#include "solver.h"

/* Most unknowns with a dense Jacobian, whose factors then take 1 GiB. It also bounds the width
 * of a band. */
enum { MOST_DENSE = 4096 };

bool odl_jacobian_fits(const odelet_solver *s);
outcome odl_fail_for_jacobian(odelet_solver *s);

/* Makes Newton the scheme. Its memory is allocated with its first element. */
void odl_use_newton(odelet_solver *s);

size_t odl_newton_nodes(const odelet_solver *s);

/* J at one node, where f has just been sampled. */
outcome odl_form_jacobian(odelet_solver *s, size_t node);

/* After the iteration seems to have converged: DIVERGED if it only stood still. */
outcome odl_check_for_stagnation(odelet_solver *s);

/* One more step of the power method: an estimate of J's largest |eigenvalue|. */
double odl_spectral_radius(odelet_solver *s);

step_costs odl_step_costs(const odelet_solver *s);

#endif
