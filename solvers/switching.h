/* ODELET_AUTO: after each element, weighs the evidence that the other method would be cheaper. */
#ifndef ODELET_SWITCHING_H
#define ODELET_SWITCHING_H

#include "solver.h"

void odl_use_fixed_point(odelet_solver *s);

/* `limit` is the growth of h that the sweeps would bear. This also notes stiffness where the
 * method may not change. */
void odl_consider_newton(odelet_solver *s, double limit);
void odl_note_divergence(odelet_solver *s);
void odl_consider_fixed_point(odelet_solver *s);

#endif
