/* Ends a run that cannot go on or would never finish. */
#ifndef ODELET_WATCHDOG_H
#define ODELET_WATCHDOG_H

#include "solver.h"

void odl_watch_start(odelet_solver *s);

/* Before each attempt: GOING or FAILED. */
outcome odl_watch(odelet_solver *s);
void odl_watch_rejection(odelet_solver *s, outcome why);

/* Fails if the work is over the user's limit or, without one, if at this pace the run would not
 * end. x is how far the run has come. */
outcome odl_watch_work(odelet_solver *s, double x);

/* Evaluations of f and of the events that count against the limit. */
uint64_t odl_work(const odelet_solver *s);

#endif
