/* Edges of f's domain that a solution runs into and stays at, as an empty tank does at the 0 of a
 * square root. Trial values overshoot such an edge however short the element, so beyond it f is
 * continued by its value on it. */
#ifndef ODELET_EDGES_H
#define ODELET_EDGES_H

#include "core/probe.h"

typedef struct {
    const stepper *st;
    bool any;
    double *at;     /* each component's edge, */
    double *inward; /* and 1 or -1 for the side on which f is defined, or 0 if it has none */
    probe point;
} domain;

void odl_domain_lay_out(domain *d, const stepper *st, arena *memory);
void odl_forget_edges(domain *d);

/* After attempts in which f was undefined: looks for a new edge within a few tolerances of the
 * start. */
outcome odl_find_edge(domain *d);

/* Whether the trial element's end lies where f is undefined. An edge that has moved is forgotten.
 */
outcome odl_ends_outside(domain *d, bool *outside);

static inline bool is_beyond_edge(const domain *d, size_t i, double y)
{
    return d->any && d->inward[i] * (d->at[i] - y) > 0;
}

#endif
