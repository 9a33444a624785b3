#include "signs.h"

#include "sample.h"

/* Each costs an evaluation, and where many components flip a few speak for all. */
enum { MOST_ASKED = 8 };

/* A wrong sign shows that the atol hides something that matters, so it is lowered, within reason.
 */
#define TIGHTENING 0.01
#define MOST_TIGHTENING 1e-6

static size_t first_flipped_node(const odelet_solver *s, size_t i)
{
    size_t k = 0;
    while (k + 1 < s->nodes->count &&
           s->fr.Y[node_index(s->fr.n, i, k)] * copysign(1, s->fr.end.value[i]) <= 0) {
        k++;
    }
    return k;
}

/* Whether f carries a component across 0, where it flipped, while the others keep their side. */
static outcome carries_across(odelet_solver *s, size_t i, bool *crosses)
{
    const frame *const fr = &s->fr;
    const size_t k = first_flipped_node(s, i);
    double *const y = probe_vector(s, 0);
    double *const f = probe_vector(s, 1);
    for (size_t j = 0; j < fr->n; j++) {
        y[j] = flipped_unseen(fr, j) ? fr->start.value[j] : fr->Y[node_index(fr->n, j, k)];
    }
    y[i] = 0;
    if (odl_sample_point(s, fr->X[k], y, f) == FAILED) {
        return FAILED;
    }
    const bool indifferent = f[i] != 0 && f[i] == fr->F[node_index(fr->n, i, k)];
    *crosses = indifferent || !(s->course.direction * copysign(1, fr->end.value[i]) * f[i] <= 0);
    return GOING;
}

/* Returns the move, in tolerances. */
static double move_to_zero(odelet_solver *s, size_t i)
{
    const frame *const fr = &s->fr;
    const double start = fr->start.value[i];
    const double end = fr->end.value[i];
    const double move = fabs(end) * fr->weight[i];
    if (move > 1 && start * end < 0) {
        s->now.landing = smaller(s->now.landing > 0 ? s->now.landing : 1, start / (start - end));
    }
    fr->end.value[i] = copysign(0, -end); /* it remembers its side */
    fr->end.carry[i] = 0;
    return move;
}

outcome odl_settle_signs(odelet_solver *s, double *moved)
{
    const frame *const fr = &s->fr;
    bool crosses = false;
    /* One that crosses is enough: in an oscillation it brings the rest along. */
    for (size_t i = 0, asked = 0; i < fr->n && asked < MOST_ASKED && !crosses; i++) {
        asked += flipped_unseen(fr, i);
        if (flipped_unseen(fr, i) && carries_across(s, i, &crosses) == FAILED) {
            return FAILED;
        }
    }
    for (size_t i = 0; i < fr->n; i++) {
        const bool forbidden =
            s->set.non_negative && s->set.non_negative[i] && fr->end.value[i] < 0;
        const bool flipped = flipped_unseen(fr, i);
        if (forbidden || (!crosses && flipped)) {
            *moved = larger(*moved, move_to_zero(s, i));
        }
        if (!crosses && flipped) {
            s->own_atol[i] = larger(s->own_atol[i] * TIGHTENING, s->set.atol[i] * MOST_TIGHTENING);
            fr->atol[i] = fr->inherited > 0 ? fr->atol[i] : s->own_atol[i];
        }
    }
    return GOING;
}

void odl_update_pins(odelet_solver *s)
{
    const state *const start = &s->fr.start;
    const bool had_any = s->any_pinned;
    s->any_pinned = false;
    for (size_t i = 0; i < s->set.n; i++) {
        const bool held = had_any && s->pinned[i] && start->f[i] == 0;
        s->pinned[i] = s->set.non_negative[i] &&
                       (held || (start->value[i] == 0 && start->f[i] * s->course.direction < 0));
        start->f[i] = s->pinned[i] ? 0 : start->f[i];
        s->any_pinned |= s->pinned[i];
    }
}
