/* One entrant solving one problem at one tolerance. */
#ifndef BENCH_RUN_H
#define BENCH_RUN_H

#include "entrants/entrant.h"
#include "timing.h"

typedef struct run {
    const ivp *problem;
    const entrant *by;
    double rtol;
    double error; /* infinite after a failure */
    double seconds;
    uint64_t evaluations, steps;
    size_t peak_heap; /* bytes; measured for large problems only */
} run;

/* Counts evaluations inside f, so that all solvers are counted alike. A run that passes the limit
 * fails. */
run run_measure(const ivp *problem, const entrant *by, double rtol, uint64_t evaluation_limit);

/* Repeats the run with the bare f, to lower its time. */
job run_job(run *measured);

/* Room for y and its sensitivities at every output. The caller frees it. */
double *outputs_new(const ivp *problem);

/* One run for a reference, to all outputs. */
void solve_or_die(const ivp *problem, const entrant *by, double rtol, double *y);

/* Fills `reference` with one run and gives it to the problem. Its distance from a run at ten times
 * the tolerance gives its digits. */
void make_reference(ivp *problem, const entrant *by, double rtol, double *reference);

/* Whether the reference has a digit to spare for measuring this error. */
bool reference_resolves(const ivp *problem, double error);

#endif
