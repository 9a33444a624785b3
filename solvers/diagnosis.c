#include "diagnosis.h"

/* A blow-up: h has fallen to this share of its best, and since then f has grown by this factor. */
#define COLLAPSE 1e-3
#define BLOW_UP_GROWTH 30

static size_t largest_component(const double *v, size_t n)
{
    size_t largest = 0;
    for (size_t i = 1; i < n; i++) {
        largest = fabs(v[i]) > fabs(v[largest]) ? i : largest;
    }
    return largest;
}

static double steepest(const frame *fr)
{
    return fabs(fr->start.f[largest_component(fr->start.f, fr->n)]);
}

/* Remembers how steep the solution was when the steps began to collapse. */
void odl_follow_steps(odelet_solver *s)
{
    watchdog *const w = &s->watch;
    w->first = w->first > 0 ? w->first : s->control.h;
    w->longest = larger(w->longest, smaller(s->control.h, s->course.longest));
    if (s->control.h >= COLLAPSE * w->longest) {
        w->calm_slope = 0;
    } else if (w->calm_slope == 0) {
        w->calm_slope = steepest(&s->fr);
    }
}

/* In the order of a sweep, since a link inherits its source's NaN. */
static size_t first_undefined(const odelet_solver *s)
{
    const frame *const fr = &s->fr;
    for (size_t place = 0; place < fr->n; place++) {
        const size_t i = fr->order[place].component;
        for (size_t k = 0; k < s->nodes->count; k++) {
            if (!isfinite(fr->F[node_index(fr->n, i, k)])) {
                return i;
            }
        }
    }
    const size_t at_end = first_not_finite(fr->end.f, fr->n);
    return at_end < fr->n ? at_end : 0;
}

void odl_find_culprit(odelet_solver *s)
{
    s->watch.culprit = first_undefined(s);
}

bool odl_is_blowing_up(const odelet_solver *s)
{
    const frame *const fr = &s->fr;
    const double size = fabs(fr->start.value[largest_component(fr->start.value, fr->n)]);
    const bool moved = s->counts[ODELET_ELEMENTS] > 0;
    const double calm = s->watch.calm_slope;
    return !s->integral && moved &&
           (larger(size, steepest(fr)) > NEAR_OVERFLOW ||
            (calm > 0 && steepest(fr) > BLOW_UP_GROWTH * calm));
}

outcome odl_fail_for_chattering(odelet_solver *s)
{
    return odl_fail(s, ODELET_CHATTERING, s->x,
                    "f jumps where y is, and pushes y back from either side; smooth the jump, or "
                    "switch models at an event");
}

outcome odl_fail_for_stall(odelet_solver *s, bool undefined)
{
    if (odl_is_blowing_up(s)) {
        const size_t i = largest_component(s->fr.start.f, s->fr.n);
        return odl_fail(s, ODELET_BLOW_UP, s->x,
                        "component %zu is %g and its slope, %g, grows without bound; check the "
                        "equation, or end the range before this point",
                        i, s->fr.start.value[i], s->fr.start.f[i]);
    }
    if (undefined || s->course.open) {
        return odl_fail(s, ODELET_NOT_FINITE, s->x,
                        "component %zu of f is NaN, infinite or undefined however small the step; "
                        "check f's domain, or end the range before this point",
                        s->watch.culprit);
    }
    return odl_fail(s, ODELET_TOLERANCE_UNREACHABLE, s->x,
                    "steps of %.3g do not get the run ahead, so f is noisy or singular here; "
                    "loosen rtol, raise atol for a component near 0, or shift a large x toward 0",
                    s->control.h);
}
