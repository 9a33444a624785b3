/* Finds a y that is trapped on a surface where f jumps: a sliding mode. */
#ifndef ODELET_SLIDING_H
#define ODELET_SLIDING_H

#include "core/probe.h"

typedef struct {
    const stepper *st;
    probe turned, straight; /* from beyond the jump: along f there, and along f before it */
    double *beyond;         /* f there */
} sliding_check;

void odl_sliding_lay_out(sliding_check *c, const stepper *st, arena *memory);

/* Only where elements hardly move y, as they do when it is trapped. */
static inline bool may_slide(const stepper *st, double h)
{
    return h * odl_weighted_distance(&st->fr, st->fr.start.f, NULL) < NEARBY;
}

/* After trouble in an element of length h: whether f jumps just ahead, and pushes y straight back
 * from there. */
outcome odl_check_for_sliding(sliding_check *c, double h, bool *slides);

#endif
