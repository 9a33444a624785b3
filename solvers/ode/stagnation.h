/* Newton's corrections are residuals divided by the Jacobian, and so is the error estimate. Where
 * the Jacobian is far too large, because stiffness has gone or a seed was wild, both look tiny
 * while nothing converges. That shows as large residuals that do not fall. Rounding looks the
 * same, so f is asked whether it really answers to the last correction. */
#ifndef ODELET_STAGNATION_H
#define ODELET_STAGNATION_H

#include "core/stepper.h"

/* The last iteration, in blocks. */
typedef struct {
    double *residual, *correction;
    double stagnant; /* the largest weighted residual that it failed to halve */
    double unsolved; /* what an iterative solver has left of the residual, in tolerances */
} newton_iterate;

/* After the iteration seems to have converged: DIVERGED if it only stood still. `at_break`, J may
 * be a difference across the jump, and one fall of the residual proves nothing. The correction and
 * the block F are overwritten. */
outcome odl_check_for_stagnation(const newton_iterate *last, const stepper *st, bool at_break,
                                 double *F);

#endif
