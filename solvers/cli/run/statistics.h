/* The report of --stats. */
#ifndef CLI_STATISTICS_H
#define CLI_STATISTICS_H

#include <odelet.h>

enum { COUNTERS = ODELET_LINEAR_ITERATIONS + 1 };

/* Starts zeroed. */
typedef struct statistics {
    uint64_t counts[COUNTERS];
    double error; /* the largest estimate; NaN once one is unknown */
} statistics;

/* With the counters of the solver's latest run. */
statistics statistics_of(const odelet_solver *solver, double error);
void statistics_add(statistics *totals, const statistics *part);
void statistics_print(const statistics *totals, bool is_integral);

#endif
