/* Jumps and kinks in the f of a differential equation, which nobody announced. */
#ifndef ODELET_JUMPS_H
#define ODELET_JUMPS_H

#include "locate.h"

typedef struct {
    double suspect_until; /* the end of the last rejected element */
    double pulse_x;       /* its start, if the error was of another scale and no break is found */
    uint64_t searched_element; /* the last element for which breaks were looked for, */
    unsigned searches_here;    /* and how often */
    bool broken_at_zero;       /* a search has led to a leg's end at 0 */
} jump_memory;

typedef struct {
    const stepper *st;
    locator locator;
    jump_memory past;
} jump_finder;

void odl_jumps_lay_out(jump_finder *j, const stepper *st, arena *memory);
void odl_jumps_restart(jump_finder *j);

/* Whether smoothness fails to explain this rejection, given those before it. */
bool odl_suspects_break(jump_finder *j, outcome why);

typedef struct {
    break_site site; /* BREAK_NONE unless it deserves stops */
    bool is_timed;
} jump_finding;

/* Looks for a break in the rejected element, along the curve that the solution was expected to
 * follow. */
outcome odl_look_for_jump(jump_finder *j, outcome why, seed_source expected, jump_finding *found);

/* After an accepted element: where the smooth pulse lies that the run has just passed, or NaN. */
static inline double passed_pulse(jump_finder *j)
{
    const double x = j->past.pulse_x;
    if (isnan(x) || !has_reached(j->st, j->past.suspect_until)) {
        return NAN;
    }
    j->past.pulse_x = NAN;
    return x;
}

#endif
