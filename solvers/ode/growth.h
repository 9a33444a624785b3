/* Growth from below the tolerance. A component there is not resolved, and a long element damps it
 * whatever f says. That is harmless unless it feeds its own growth, as an infection does. */
#ifndef ODELET_GROWTH_H
#define ODELET_GROWTH_H

#include "core/probe.h"

typedef struct {
    probe doubled;
    double next_x; /* where it is next looked for */
} growth_watch;

/* Before an attempt. Whether it is time to look, and any component is that small. */
bool odl_growth_is_due(growth_watch *g, const stepper *st);

/* With f known at the start: gives the components that grow by themselves a relative tolerance, and
 * the element a length that can follow them. */
outcome odl_follow_growth(growth_watch *g, stepper *st);

#endif
