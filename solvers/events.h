/* Events read accepted elements. A scan finds the first root in one, and leaves it pending until
 * the run is asked to go that far. */
#ifndef ODELET_EVENTS_H
#define ODELET_EVENTS_H

#include "solver.h"

/* What is kept of an event's hits, to see them accumulate. */
typedef struct {
    double x, interval, longest_interval;
    double peak, previous_peak; /* the largest |g| since the last hit, and before it */
    unsigned crowded;           /* hits in a row that came far sooner than they used to */
    uint64_t count;
    double milestones[3]; /* x at the last hit counts that were powers of two */
} hit_history;

struct event_state {
    /* An event is armed once g has left the noise around 0; until then it cannot fire. */
    bool armed;
    double armed_x, sign;
    bool restarted; /* `noise` has yet to be measured */
    double noise;
    double resume_x;  /* where the next scan starts, if that is past the element's start */
    double width;     /* of the next piece on which g is fitted */
    double hit_x;     /* NaN unless the scan found a root */
    bool hit_is_root; /* and not the edge of where g is finite */
    double value;     /* g at a hit, before the handlers */
    bool steps;       /* g jumps over 0 there */
    hit_history history;
};

event_state *odl_events_lay_out(size_t count, arena *memory);
void odl_events_start(odelet_solver *s);

/* Scans the element that was just accepted. */
void odl_events_scan(odelet_solver *s);

/* Where f's domain has ended the run: makes pending an event whose root is within a tolerance. */
bool odl_events_reach_edge(odelet_solver *s);

/* Cuts the run back to the pending root, calls the handlers, and restarts there. */
outcome odl_events_deliver(odelet_solver *s);

#endif
