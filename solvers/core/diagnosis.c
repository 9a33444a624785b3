#include "diagnosis.h"

#include "stepper.h"

/* A blow-up: h has fallen to another scale, and since then f has grown by this factor. */
#define BLOW_UP_GROWTH 30
/* An infinite range ends at this multiple of its first step, or of x0. */
#define FARTHEST 1e120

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

static double largest_size(const frame *fr)
{
    return fabs(fr->start.value[largest_component(fr->start.value, fr->n)]);
}

/* Remembers how steep the solution was when the steps began to collapse. */
static void follow_steps(symptoms *seen, const stepper *st)
{
    const double h = st->control.h;
    seen->first = seen->first > 0 ? seen->first : h;
    seen->longest = larger(seen->longest, smaller(h, st->course.longest));
    if (OTHER_SCALE * h >= seen->longest) {
        seen->calm_slope = 0;
    } else if (seen->calm_slope == 0) {
        seen->calm_slope = steepest(&st->fr);
        seen->calm_size = largest_size(&st->fr);
    }
}

/* A transient may be too fast for x to register. It is followed while y stays bounded, and moves
 * or does not fail again and again. */
static bool may_outrun_x(const symptoms *seen, const stepper *st)
{
    const frame *const fr = &st->fr;
    const double h = st->control.h;
    return !st->problem->y_independent && largest_size(fr) < OTHER_SCALE * seen->calm_size &&
           (h * odl_weighted_distance(fr, fr->start.f, NULL) > 1 ||
            st->control.rejected <= CONFIRMATIONS);
}

outcome odl_check_step(symptoms *seen, const stepper *st)
{
    const course *const c = &st->course;
    const double h = st->control.h;
    if (c->fresh || !(h > 0)) {
        return GOING;
    }
    follow_steps(seen, st);
    if (h < SHORTEST_STEP || (h < rounding_of(st->low) && !may_outrun_x(seen, st))) {
        return odl_fail_for_stall(st, st->watch.now.undefined + st->watch.last.undefined > 0);
    }
    if (isinf(c->to) && !st->problem->y_independent &&
        fabs(st->x) + h > smaller(FARTHEST * larger(seen->first, fabs(c->x0)), DBL_MAX / 2)) {
        return odl_fail(st->report, ODELET_WORK_LIMIT, st->x,
                        "no event has ended this infinite range; check the events, or give a "
                        "finite end");
    }
    return GOING;
}

/* In the order of a sweep, since a link inherits its source's NaN. */
void odl_find_culprit(symptoms *seen, const stepper *st)
{
    const frame *const fr = &st->fr;
    for (size_t place = 0; place < fr->n; place++) {
        seen->culprit = fr->order[place].component;
        for (size_t k = 0; k < st->nodes->count; k++) {
            seen->culprit_x = fr->X[k];
            if (!isfinite(fr->F[node_index(fr->n, seen->culprit, k)])) {
                return;
            }
        }
    }
    const size_t at_end = first_not_finite(fr->end.f, fr->n);
    seen->culprit = at_end < fr->n ? at_end : 0;
    seen->culprit_x = st->trial.e.map.to;
}

bool odl_is_blowing_up(const stepper *st)
{
    const frame *const fr = &st->fr;
    const double calm = st->symptoms.calm_slope;
    return !st->problem->y_independent && st->elements > 0 &&
           (larger(largest_size(fr), steepest(fr)) > NEAR_OVERFLOW ||
            (calm > 0 && steepest(fr) > BLOW_UP_GROWTH * calm));
}

outcome odl_fail_for_chattering(const stepper *st)
{
    return odl_fail(st->report, ODELET_CHATTERING, st->x,
                    "f jumps where y is, and pushes y back from either side; smooth the jump, or "
                    "switch models at an event");
}

outcome odl_fail_for_stall(const stepper *st, bool undefined)
{
    const frame *const fr = &st->fr;
    if (odl_is_blowing_up(st)) {
        const size_t i = largest_component(fr->start.f, fr->n);
        return odl_fail(st->report, ODELET_BLOW_UP, st->x,
                        "component %zu is %g and its slope, %g, grows without bound; check the "
                        "equation, or end the range before this point",
                        i, fr->start.value[i], fr->start.f[i]);
    }
    if (undefined || st->open) {
        return odl_fail(st->report, ODELET_NOT_FINITE, st->x,
                        "component %zu of f is NaN, infinite or undefined however small the step; "
                        "check f's domain, or end the range before this point",
                        st->symptoms.culprit);
    }
    return odl_fail(st->report, ODELET_TOLERANCE_UNREACHABLE, st->x,
                    "steps of %.3g do not get the run ahead, so f is noisy or singular here; "
                    "loosen rtol, raise atol for a component near 0, or shift a large x toward 0",
                    st->control.h);
}
