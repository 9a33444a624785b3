/* Keeps components on their side of 0. Below its atol a component's sign is left to chance, and
 * many equations, such as those of kinetics, run away from the wrong one. */
#ifndef ODELET_SIGNS_H
#define ODELET_SIGNS_H

#include "edges.h"

typedef struct {
    probe at_zero;
    bool *resting;     /* non-negative, at 0, and pushed against it */
    bool *has_crossed; /* 0, from afar and with f's consent */
    unsigned crossings;
    domain domain;
    double moved;   /* the largest move of the trial element's end, in tolerances */
    double landing; /* the share of that element after which a component met its bound, or 0 */
    bool has_kink;  /* that end was put on an edge */
} sign_keeper;

void odl_signs_lay_out(sign_keeper *k, const stepper *st, arena *memory);
void odl_signs_restart(sign_keeper *k);

/* At the start of an element, where some components were declared non-negative. Returns whether one
 * has just come to rest. */
bool odl_update_resting(sign_keeper *k, const stepper *st);

outcome odl_move_ends(sign_keeper *k, stepper *st);

/* Each question costs an evaluation, and where many components flip a few speak for all. */
enum { MOST_ASKED = 8 };

static inline bool flipped_unseen(const frame *fr, size_t i)
{
    const double end = fr->end.value[i];
    const bool flipped = (int64_t)(bits_of(fr->start.value[i]) ^ bits_of(end)) < 0;
    return flipped & (fabs(end) * fr->weight[i] < NEARBY) & (end != 0);
}

static inline bool is_first_descent(const sign_keeper *k, const frame *fr, size_t i)
{
    return fr->end.value[i] < 0 && fr->start.value[i] > 0 && !k->has_crossed[i];
}

outcome odl_confirm_crossings(sign_keeper *k, stepper *st);

/* For an element that has been judged. Its nodes may all miss a narrow brake at 0, such as that of
 * S / (K + S). So f is asked when a component first goes negative, and may reject it. */
static inline outcome confirm_crossings(sign_keeper *k, stepper *st)
{
    bool any = false;
    for (size_t i = 0; k->crossings < MOST_ASKED && i < st->fr.n; i++) {
        any |= is_first_descent(k, &st->fr, i);
    }
    return any && st->now.error <= 1 ? odl_confirm_crossings(k, st) : GOING;
}

/* Moves the trial element's end back if it has left f's domain or a declared bound, or if it
 * changed sign where f lets nothing cross. */
static inline outcome settle_signs(sign_keeper *k, stepper *st)
{
    bool any = st->problem->non_negative != NULL || k->domain.any;
    for (size_t i = 0; i < st->fr.n; i++) {
        any |= flipped_unseen(&st->fr, i);
    }
    k->moved = k->landing = 0;
    k->has_kink = false;
    return any ? odl_move_ends(k, st) : GOING;
}

#endif
