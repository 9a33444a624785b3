/* An approach whose integrand oscillates without end, like sin(x) / x. Averaging y over a smooth
 * window one level wide removes the oscillation, whatever its frequencies, and leaves a sequence
 * that can be extrapolated. The average exists for sin(x) too, so the spread of y within the
 * windows must also die away. */
#ifndef ODELET_OSCILLATION_H
#define ODELET_OSCILLATION_H

#include "lookahead.h"

/* Of one component's y in the latest windows, newest last. */
typedef struct {
    double means[MOST_TERMS / 4], spreads[FEWEST_TERMS];
} window_history;

typedef struct {
    const approach *approach;
    window_history *each;
    double next_window; /* the distance at which it ends */
    size_t windows;     /* that were busy, in a row */
    size_t window_elements;
    uint64_t first_work;
} oscillation;

void odl_oscillation_lay_out(oscillation *o, const approach *a, arena *memory);
void odl_oscillation_start(oscillation *o);

/* Averages the windows that the approach has passed; true if there is a new limit to look at. */
bool odl_take_windows(oscillation *o);

/* Whether that limit has the last word. `wanted` is the x that the user is waiting for. */
bool odl_oscillation_has_settled(const oscillation *o, const lookahead *ahead, double wanted);

limit odl_oscillation_limit(const oscillation *o, size_t i);

#endif
