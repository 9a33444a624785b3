/* The stops that the switches in x call for, found one at a time as a run needs them. */
#ifndef ODELET_MODEL_STOPS_H
#define ODELET_MODEL_STOPS_H

#include "change.h"

typedef struct {
    double from, next; /* there is no stop between them; `next` is NaN if there is none at all */
    double vetted;     /* its train is followed at least this far */
    double gap;        /* between its recent stops */
} switch_state;

typedef struct {
    const switch_set *switches;
    switch_state *each;
    evaluator *e;
    interval *bounds;
    double x0;
    bool is_integral;
    double lowest, highest; /* of the search */
    double end, direction;  /* for which `each` holds */
} stop_finder;

void odl_stops_lay_out(stop_finder *f, const switch_set *switches, evaluator *e, arena *memory);
/* `integrand` is NO_NODE unless the run is an integral. */
void odl_stops_begin(stop_finder *f, double x0, double x1, node_id integrand);
/* The first from x on toward `end`, or NaN. */
double odl_next_switch(stop_finder *f, double x, double end);

#endif
