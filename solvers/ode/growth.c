#include "growth.h"

static bool is_unresolved(const frame *fr, size_t i)
{
    const double size = fabs(fr->start.value[i]);
    return size * fr->rtol < NEGLIGIBLE * fr->atol[i] && size < NEARBY * fr->atol[i] && size > 0;
}

bool odl_growth_is_due(growth_watch *g, const stepper *st)
{
    const course *const c = &st->course;
    const double gap = isfinite(c->longest) ? c->longest / FEWEST_ELEMENTS : fabs(st->x - c->x0);
    bool any = false;
    if (before(c, st->x, g->next_x)) {
        return false;
    }
    g->next_x = st->x + c->direction * gap;
    for (size_t i = 0; i < st->fr.n; i++) {
        any |= is_unresolved(&st->fr, i);
    }
    return any;
}

/* The component's rate of growth if that matters, and else 0. */
static double growth_rate(const stepper *st, size_t i)
{
    const frame *const fr = &st->fr;
    const double horizon = isfinite(st->course.longest) ? st->course.longest : st->control.h;
    const double rate =
        is_unresolved(fr, i) ? st->course.direction * fr->start.f[i] / fr->start.value[i] : 0;
    return rate * horizon > 1 ? rate : 0;
}

/* With all that grow doubled, each slope that they alone drive doubles. Where one does not, the
 * rest may only be passing on what it receives. */
static bool feed_themselves(const growth_watch *g, const stepper *st)
{
    bool all = true;
    for (size_t i = 0; i < st->fr.n; i++) {
        all &= growth_rate(st, i) == 0 || fabs(g->doubled.f[i] / st->fr.start.f[i] - 2) < 0.5;
    }
    return all;
}

outcome odl_follow_growth(growth_watch *g, stepper *st)
{
    frame *const fr = &st->fr;
    double slowest = HUGE_VAL;
    reset_probe(&g->doubled, st);
    for (size_t i = 0; i < fr->n; i++) {
        const double rate = growth_rate(st, i);
        g->doubled.y[i] *= rate > 0 ? 2 : 1;
        slowest = rate > 0 ? smaller(rate, slowest) : slowest;
    }
    if (isinf(slowest) || sample_probe(&g->doubled, st) == FAILED) {
        return isinf(slowest) ? GOING : FAILED;
    }
    if (!feed_themselves(g, st)) {
        return GOING;
    }
    for (size_t i = 0; i < fr->n; i++) {
        if (growth_rate(st, i) > 0) {
            odl_resolve(&st->tolerance, fr, i);
        }
    }
    control_at_most(&st->control, 1 / slowest);
    return GOING;
}
