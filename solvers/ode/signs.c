#include "signs.h"

/* Each costs an evaluation, and where many components flip a few speak for all. */
enum { MOST_ASKED = 8 };

void odl_signs_lay_out(sign_keeper *k, size_t n, arena *memory)
{
    k->at_zero = new_probe(n, memory);
    k->resting = arena_take(memory, n, sizeof(bool));
}

static size_t first_flipped_node(const stepper *st, size_t i)
{
    size_t k = 0;
    while (k + 1 < st->nodes->count &&
           st->fr.Y[node_index(st->fr.n, i, k)] * copysign(1, st->fr.end.value[i]) <= 0) {
        k++;
    }
    return k;
}

/* Whether f carries a component across 0, where it flipped, while the others keep their side. */
static outcome carries_across(probe *p, const stepper *st, size_t i, bool *crosses)
{
    const frame *const fr = &st->fr;
    const size_t k = first_flipped_node(st, i);
    for (size_t j = 0; j < fr->n; j++) {
        p->y[j] = flipped_unseen(fr, j) ? fr->start.value[j] : fr->Y[node_index(fr->n, j, k)];
    }
    p->y[i] = 0;
    p->x = fr->X[k];
    if (sample_probe(p, st) == FAILED) {
        return FAILED;
    }
    const double f = p->f[i];
    const bool indifferent = f != 0 && f == fr->F[node_index(fr->n, i, k)];
    *crosses = indifferent || !(st->course.direction * copysign(1, fr->end.value[i]) * f <= 0);
    return GOING;
}

static void move_to_zero(sign_keeper *k, const frame *fr, size_t i)
{
    const double start = fr->start.value[i];
    const double end = fr->end.value[i];
    const double move = fabs(end) * fr->weight[i];
    if (move > 1 && start * end < 0) {
        k->landing = smaller(k->landing > 0 ? k->landing : 1, start / (start - end));
    }
    fr->end.value[i] = copysign(0, -end); /* it remembers its side */
    fr->end.carry[i] = 0;
    k->moved = larger(k->moved, move);
}

outcome odl_move_ends_to_zero(sign_keeper *k, stepper *st)
{
    frame *const fr = &st->fr;
    const bool *const non_negative = st->problem->non_negative;
    bool crosses = false;
    /* One that crosses is enough: in an oscillation it brings the rest along. */
    for (size_t i = 0, asked = 0; i < fr->n && asked < MOST_ASKED && !crosses; i++) {
        asked += flipped_unseen(fr, i);
        if (flipped_unseen(fr, i) && carries_across(&k->at_zero, st, i, &crosses) == FAILED) {
            return FAILED;
        }
    }
    for (size_t i = 0; i < fr->n; i++) {
        const bool forbidden = non_negative && non_negative[i] && fr->end.value[i] < 0;
        const bool wrong_side = !crosses && flipped_unseen(fr, i);
        if (forbidden || wrong_side) {
            move_to_zero(k, fr, i);
        }
        if (wrong_side) {
            odl_tighten(&st->tolerance, fr, i);
        }
    }
    return GOING;
}

bool odl_update_resting(sign_keeper *k, const stepper *st)
{
    const state *const start = &st->fr.start;
    const double direction = st->course.direction;
    const bool had_any = st->f->resting.which != NULL;
    bool any = false;
    bool has_landed = false;
    for (size_t i = 0; i < st->fr.n; i++) {
        const bool stays = had_any && k->resting[i] && start->f[i] == 0;
        const bool lands = start->value[i] == 0 && start->f[i] * direction < 0;
        k->resting[i] = st->problem->non_negative[i] && (stays || lands);
        start->f[i] = k->resting[i] ? 0 : start->f[i];
        any |= k->resting[i];
        has_landed |= k->resting[i] && !stays;
    }
    st->f->resting = (constraint){any ? k->resting : NULL, st->fr.weight, direction};
    return has_landed;
}
