/* Keeps components on their side of 0. Below its atol a component's sign is left to chance, and
 * many equations, such as those of kinetics, run away from the wrong one. */
#ifndef ODELET_SIGNS_H
#define ODELET_SIGNS_H

#include "solver.h"

#define NEAR_ZERO 100 /* tolerances */

/* Moves an end back to 0 if it was declared non-negative, or if it changed sign near 0
 * where f lets nothing cross. `moved` gets the largest move, in tolerances. */
outcome odl_settle_signs(odelet_solver *s, double *moved);

/* At the start of an element, where some components were declared non-negative. */
void odl_update_pins(odelet_solver *s);

static inline bool flipped_unseen(const frame *fr, size_t i)
{
    const double end = fr->end.value[i];
    const bool flipped = (bits_of(fr->start.value[i]) ^ bits_of(end)) >> 63;
    return flipped & (fabs(end) * fr->weight[i] < NEAR_ZERO) & (end != 0);
}

static inline bool signs_need_settling(const odelet_solver *s)
{
    bool any = s->set.non_negative != NULL;
    for (size_t i = 0; i < s->fr.n; i++) {
        any |= flipped_unseen(&s->fr, i);
    }
    return any;
}

#endif
