/* A run from start to end: the elements, and the events between them. */
#ifndef ODELET_DRIVER_H
#define ODELET_DRIVER_H

#include "solver.h"

/* Sets up a run whose arguments are known to be good. */
outcome odl_begin_run(odelet_solver *s, double x0, const double *y0, double x1);

/* Goes back to x0 with that y, keeping the statistics of work. */
void odl_rewind(odelet_solver *s, const double *y0);

/* Goes on from (x, y) as from a new start. */
void odl_restart(odelet_solver *s, double x, const double *y);

/* Propagates until the target is covered: GOING, or FAILED, which includes ODELET_STOPPED. */
outcome odl_run_to(odelet_solver *s, double target);

/* y at the end of the accepted elements, or at an x inside the last of them. */
void odl_state_at(const odelet_solver *s, double x, double *y);

#endif
