/* What stands behind the public handle. */
#ifndef ODELET_SOLVER_H
#define ODELET_SOLVER_H

#include "run.h"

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
