#include "signs.h"

void odl_signs_lay_out(sign_keeper *k, const stepper *st, arena *memory)
{
    k->at_zero = new_probe(st->fr.n, memory);
    k->resting = arena_take(memory, st->fr.n, sizeof(bool));
    k->has_crossed = arena_take(memory, st->fr.n, sizeof(bool));
    odl_domain_lay_out(&k->domain, st, memory);
}

void odl_signs_restart(sign_keeper *k)
{
    const stepper *const st = k->domain.st;
    st->f->resting.which = NULL;
    memset(k->has_crossed, 0, st->fr.n * sizeof(bool));
    k->crossings = 0;
    odl_forget_edges(&k->domain);
}

/* Of the nodes at which a component is on its end's side, the one where f drives it there hardest.
 */
static size_t steepest_flipped_node(const stepper *st, size_t i)
{
    const double side = copysign(1, st->fr.end.value[i]);
    size_t steepest = st->nodes->count - 1;
    double most = -HUGE_VAL;
    for (size_t k = 0; k < st->nodes->count; k++) {
        const size_t at = node_index(st->fr.n, i, k);
        const double drive = side * st->course.direction * st->fr.F[at];
        if (side * st->fr.Y[at] > 0 && drive > most) {
            steepest = k;
            most = drive;
        }
    }
    return steepest;
}

/* Whether f carries a component across 0, where it flipped, while the others keep their side. */
static outcome carries_across(probe *p, const stepper *st, size_t i, bool *crosses)
{
    const frame *const fr = &st->fr;
    const size_t k = steepest_flipped_node(st, i);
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

/* The end has overshot `bound`, and goes to `target`. */
static void move_end(sign_keeper *k, const frame *fr, size_t i, double bound, double target)
{
    const double start = fr->start.value[i] - bound;
    const double end = fr->end.value[i] - bound;
    const double move = fabs(end) * fr->weight[i];
    if (move > 1 && start * end < 0) {
        k->landing = smaller(k->landing > 0 ? k->landing : 1, start / (start - end));
    }
    fr->end.value[i] = target;
    fr->end.carry[i] = 0;
    k->moved = larger(k->moved, move);
}

static outcome keep_in_domain(sign_keeper *k, const frame *fr)
{
    domain *const d = &k->domain;
    bool outside = false;
    const outcome result = d->any ? odl_ends_outside(d, &outside) : GOING;
    for (size_t i = 0; outside && i < fr->n; i++) {
        if (is_beyond_edge(d, i, fr->end.value[i])) {
            move_end(k, fr, i, d->at[i], d->at[i]);
            k->has_kink = true;
        }
    }
    return result;
}

/* Not to 0 itself, from which it could never grow again. */
static void turn_back(sign_keeper *k, stepper *st, size_t i)
{
    const frame *const fr = &st->fr;
    const double end = fr->end.value[i];
    const double size = smaller(fabs(end), fabs(fr->start.value[i])) / OTHER_SCALE;
    move_end(k, fr, i, 0, copysign(size, -end));
    if (fabs(end) * fr->weight[i] > HARMLESS) {
        odl_tighten(&st->tolerance, &st->fr, i);
    }
}

outcome odl_confirm_crossings(sign_keeper *k, stepper *st)
{
    const frame *const fr = &st->fr;
    bool crosses = true;
    for (size_t i = 0; i < fr->n && crosses && k->crossings < MOST_ASKED; i++) {
        if (!is_first_descent(k, fr, i) || flipped_unseen(fr, i)) {
            continue;
        }
        if (carries_across(&k->at_zero, st, i, &crosses) == FAILED) {
            return FAILED;
        }
        k->has_crossed[i] = crosses;
        k->crossings += crosses;
        if (!crosses) {
            move_end(k, fr, i, 0, 0);
            st->now.error = k->moved;
        }
    }
    return GOING;
}

outcome odl_move_ends(sign_keeper *k, stepper *st)
{
    frame *const fr = &st->fr;
    const bool *const non_negative = st->problem->non_negative;
    bool crosses = false;
    if (keep_in_domain(k, fr) == FAILED) {
        return FAILED;
    }
    /* One that crosses is enough: in an oscillation it brings the rest along. */
    for (size_t i = 0, asked = 0; i < fr->n && asked < MOST_ASKED && !crosses; i++) {
        asked += flipped_unseen(fr, i);
        if (flipped_unseen(fr, i) && carries_across(&k->at_zero, st, i, &crosses) == FAILED) {
            return FAILED;
        }
    }
    for (size_t i = 0; i < fr->n; i++) {
        if (!crosses && flipped_unseen(fr, i)) {
            turn_back(k, st, i);
        }
        if (non_negative && non_negative[i] && fr->end.value[i] < 0) {
            move_end(k, fr, i, 0, 0);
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
