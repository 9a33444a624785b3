/* Finds where f breaks: a jump, a kink or a singularity.
 *
 * Five equally spaced samples close in on their largest second difference, halving the spacing
 * for two more samples. That difference keeps its size at a jump, halves at a kink and grows at a
 * singularity; where f is smooth it falls by four, which ends the search early. */
#ifndef ODELET_LOCATE_H
#define ODELET_LOCATE_H

#include "core/stepper.h"

typedef enum { BREAK_NONE, BREAK_KINK, BREAK_JUMP, BREAK_SINGULAR, BREAK_UNDEFINED } break_kind;

typedef struct {
    break_kind kind;
    double x;           /* the break; without one, where f bends most */
    double left, right; /* bracket it in the order of travel; both are x if that is exact */
    const double *f_left, *f_right; /* for a jump; they last until the next search */
} break_site;

enum { STENCIL_POINTS = 5 };

typedef struct {
    const stepper *st;
    double *y, *f[STENCIL_POINTS];
    double outer[2]; /* the x of the last search's first and last points */
} locator;

void odl_locator_lay_out(locator *l, const stepper *st, arena *memory);

/* Searches between two points along a curve from the stepper's position, or at constant y if that
 * is NULL. A jump is narrowed until passing it unresolved would cost `negligible` tolerances. The
 * search borrows the node values. */
outcome odl_locate_break(locator *l, const seed_source *curve, double from, double to,
                         double negligible, break_site *site);

/* Whether the break that was just located is met by moving x alone, along with the components that
 * serve as clocks. */
outcome odl_is_timed(locator *l, const seed_source *curve, const break_site *site, bool *timed);

#endif
