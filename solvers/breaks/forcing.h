/* Smooth pulses in x, such as a rectifier's, have no edges to locate and leave no trace between
 * them. They show as an f that depended strongly on x where elements failed, and then stops. */
#ifndef ODELET_FORCING_H
#define ODELET_FORCING_H

#include "core/probe.h"

typedef struct {
    probe ahead;
    double strongest; /* weighted df/dx at a rejection, since the last pulse; */
    double x;         /* the last of those rejections, */
    double h;         /* and the length when df/dx was last measured */
} forcing_watch;

/* These two need f at the stepper's position. */
outcome odl_note_forcing(forcing_watch *w, const stepper *st);
outcome odl_has_forcing_passed(forcing_watch *w, const stepper *st, bool *passed);

static inline bool forcing_may_have_passed(const forcing_watch *w, const stepper *st)
{
    return w->strongest > 0 && st->control.h > 2 * w->h;
}

#endif
