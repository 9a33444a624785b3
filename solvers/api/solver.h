/* What stands behind the public handle. */
#ifndef ODELET_SOLVER_H
#define ODELET_SOLVER_H

#include "run.h"

#include <stdlib.h>

enum { COUNTERS = ODELET_LINEAR_ITERATIONS + 1 };

typedef enum {
    IDLE,
    PAUSED,  /* a run is under way, and no call is */
    ARRIVED, /* the same, and the user has been given y at its end */
    /* A call has not returned: this is one of its callbacks, or a longjmp or an exception has left
     * it. The two cannot be told apart, so nothing may touch that call's run. */
    INSIDE
} solver_state;

/* What is reported where there is no run to ask, as after an ensemble. */
typedef struct {
    double x;
    uint64_t counts[COUNTERS];
} summary;

struct odelet_solver {
    problem problem; /* for the next run */
    supervision user;
    solver_state state;
    run *run;       /* the latest, or NULL */
    bool outdated;  /* it was made for other settings */
    run *set_aside; /* the run of a call that had not returned when the next one began */
    summary summary;
    report report;
    double atol[];
};

/* A setting's own copy of an array, or NULL for none. Clears *is_whole if memory runs out. */
static inline void *duplicate(const void *items, size_t bytes, bool *is_whole)
{
    void *const copy = items && bytes > 0 ? malloc(bytes) : NULL;
    *is_whole = *is_whole && (copy || !items || bytes == 0);
    return copy ? memcpy(copy, items, bytes) : NULL;
}

/* A solver's pattern is one allocation, in which the columns follow the rows. */
static inline size_t pattern_bytes(size_t n, const size_t *row_start)
{
    return (n + 1) * sizeof *row_start + row_start[n] * sizeof(uint32_t);
}

static inline void adopt_pattern(problem *p, const size_t *row_start)
{
    p->row_start = row_start;
    p->column = row_start ? (const uint32_t *)(row_start + p->n + 1) : NULL;
}

/* A solver with the same settings, and no run. NULL if memory runs out. */
odelet_solver *odl_copy_solver(const odelet_solver *s);

/* Leaves the solver idle, without a run, and with an empty summary at x. */
void odl_drop_run(odelet_solver *s, double x);

/* The last step of every setter that changes the problem. */
static inline odelet_status changed(odelet_solver *s)
{
    s->outdated = true;
    s->report.status = ODELET_OK;
    return ODELET_OK;
}

/* Records the status and its message, and returns the status. */
#define odl_refuse(s, status, ...) (odl_fail(&(s)->report, status, NAN, __VA_ARGS__), status)

#endif
