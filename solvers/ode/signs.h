/* Keeps components on their side of 0. Below its atol a component's sign is left to chance, and
 * many equations, such as those of kinetics, run away from the wrong one. */
#ifndef ODELET_SIGNS_H
#define ODELET_SIGNS_H

#include "core/probe.h"

typedef struct {
    probe at_zero;
    bool *resting;  /* non-negative, at 0, and pushed against it */
    double moved;   /* the largest move of the trial element's end, in tolerances */
    double landing; /* the share of that element after which a component met 0, or 0 */
} sign_keeper;

void odl_signs_lay_out(sign_keeper *k, size_t n, arena *memory);

/* At the start of an element, where some components were declared non-negative. Returns whether one
 * has just come to rest. */
bool odl_update_resting(sign_keeper *k, const stepper *st);

outcome odl_move_ends_to_zero(sign_keeper *k, stepper *st);

static inline bool flipped_unseen(const frame *fr, size_t i)
{
    const double end = fr->end.value[i];
    const bool flipped = (int64_t)(bits_of(fr->start.value[i]) ^ bits_of(end)) < 0;
    return flipped & (fabs(end) * fr->weight[i] < NEARBY) & (end != 0);
}

/* Moves the trial element's end back to 0 if it was declared non-negative, or if it changed sign
 * near 0 where f lets nothing cross. */
static inline outcome settle_signs(sign_keeper *k, stepper *st)
{
    bool any = st->problem->non_negative != NULL;
    for (size_t i = 0; i < st->fr.n; i++) {
        any |= flipped_unseen(&st->fr, i);
    }
    k->moved = k->landing = 0;
    return any ? odl_move_ends_to_zero(k, st) : GOING;
}

#endif
