/* Events read accepted elements. A scan finds the first root in one, and leaves it pending until
 * the run is asked to go that far. */
#ifndef ODELET_EVENTS_H
#define ODELET_EVENTS_H

#include "core/resets.h"
#include "core/stepper.h"

/* What is kept of an event's hits, to see them accumulate. */
typedef struct {
    double x, interval, longest_interval;
    double peak, previous_peak; /* the largest |g| since the last hit, and before it */
    unsigned crowded;           /* hits in a row that came far sooner than they used to */
    uint64_t count;
    double milestones[3]; /* x at the last hit counts that were powers of two */
} hit_history;

typedef struct {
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
} event_state;

typedef struct {
    const stepper *st;
    event_state *each;
    size_t count;   /* the user's, and then the model's */
    double reset_x; /* where the model next resets y, or NaN */
    reset_log log;  /* of the latest delivery */
    bool pending;   /* the accepted element is good only up to x */
    double x;
    odelet_status trouble; /* found there instead of a root */
    size_t culprit;
    double restart_x;
    double *y;         /* where g is evaluated */
    double *unchanged; /* y before a handler */
    uint64_t hits;
} events;

/* Where the run must go on after a delivery. */
typedef struct {
    double x;
    const double *y;
    double longest; /* element */
} restart_point;

void odl_events_lay_out(events *ev, const stepper *st, arena *memory);
/* A run that `resumes` the last one does not repeat a reset at its start. */
void odl_events_start(events *ev, bool resumes);

static inline double event_value(const stepper *st, size_t k, double x, const double *y)
{
    const problem *const p = st->problem;
    return k < p->event_count ? p->events[k].g(x, y, st->f->data)
                              : p->system->condition(st->f->context, k - p->event_count, x, y);
}

/* Whether it is a model's `when`. */
static inline bool is_reset(const stepper *st, size_t k)
{
    const problem *const p = st->problem;
    return k >= p->event_count && !p->system->events[k - p->event_count].stops;
}

static inline odelet_direction event_direction(const stepper *st, size_t k)
{
    const problem *const p = st->problem;
    return k < p->event_count ? p->events[k].direction
                              : p->system->events[k - p->event_count].direction;
}

/* Scans the element that was just accepted. */
void odl_events_scan(events *ev);

/* Where f's domain or an infinite slope has ended the run: makes pending an event whose root is
 * within a tolerance. */
bool odl_events_reach_edge(events *ev);

/* Calls the handlers of the pending root. They may change f through their data, so the run must
 * restart there whatever the outcome. */
outcome odl_events_deliver(events *ev, restart_point *next);

#endif
