/* Times jobs against each other. They take turns, so that a slow spell of the machine hits all of
 * them alike, and each keeps its fastest call, since disturbances only ever add time. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <stddef.h>

typedef struct job {
    void (*call)(void *argument);
    void *argument;
    double *seconds; /* lowered to the fastest call; start it at infinity */
} job;

double now(void);
double processor_time(void); /* too slow to read around a short call */

/* Goes round the jobs until `patience` seconds have passed, and at least once. */
void time_jobs(const job *jobs, size_t count, double patience);

#endif
