/* Switches in y that a model has announced. One that the nodes straddle shows in the error estimate
 * like any other break. This finds a branch that f takes and leaves again between two nodes. */
#ifndef ODELET_BRANCHES_H
#define ODELET_BRANCHES_H

#include "core/stepper.h"

typedef struct {
    const stepper *st;
    double *Y, *values; /* a block of y, and one of margins or of f */
    double *slope;
    double *basis;  /* u_mu at the points that span a whole element */
    double landing; /* the share of the trial element that leads into a missed branch, or 0 */
} branch_watch;

void odl_branches_lay_out(branch_watch *w, const stepper *st, arena *memory);

/* For an element that has been judged. Raises *error to what a missed branch would add. */
outcome odl_check_branches(branch_watch *w, double *error);

static inline outcome check_branches(branch_watch *w, double *error)
{
    w->landing = 0;
    return w->st->f->system->margin_count > 0 && *error <= 1 ? odl_check_branches(w, error) : GOING;
}

#endif
