/* A run from x0 to x1: the elements of an ODE or an integral, and the events between them. It has
 * its own copy of the problem, so nothing that a callback does to the solver can reach it. */
#ifndef ODELET_RUN_H
#define ODELET_RUN_H

#include "core/problem.h"
#include "core/report.h"

typedef struct run run;

/* NULL if memory runs out. `user` must outlive the run. */
run *odl_run_new(const problem *p, const supervision *user);
void odl_run_free(run *r);

/* The arguments are known to be good. The callbacks receive `data`. */
void odl_run_start(run *r, void *data, double x0, const double *y0, double x1);

/* The same after an earlier start, with what an ODE has learnt since as hints. */
void odl_run_restart(run *r, void *data, double x0, const double *y0, double x1);

/* These hand back y at odl_run_x whatever the outcome. FAILED includes ODELET_STOPPED. Accepted
 * elements go into `record`, unless it is NULL. */
outcome odl_run_to(run *r, double target, double *y, odelet_solution *record);
outcome odl_run_step(run *r, double *y);

/* False if x is not in the last step. */
bool odl_eval_last_step(const run *r, double x, double *y, double *dydx);

odelet_status odl_run_sensitivities(const run *r, double *dydp); /* at odl_run_x */

/* Ends a record at the y that was handed back. */
void odl_run_close_record(run *r, const double *y, odelet_solution *record);

/* Whether x lies between odl_run_x and the end. */
bool odl_run_has_ahead(const run *r, double x);

const problem *odl_run_problem(const run *r);
double odl_run_x(const run *r);
double odl_run_end(const run *r);
const report *odl_run_report(const run *r); /* of the last failure */
uint64_t odl_run_count(const run *r, odelet_counter counter);
double odl_run_error_estimate(const run *r, size_t component);
double odl_run_trusted_x(const run *r);

#endif
