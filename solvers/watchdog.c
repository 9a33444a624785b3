#include "watchdog.h"

#include "course.h"
#include "newton.h"
#include "noise.h"
#include "quadrature/integral.h"

/* Progress is reviewed after each window of attempts. A run crawls when its windows do not speed
 * up, and at their pace the rest would take more evaluations than these. */
#define WINDOW 128U
#define RECENT 16 /* rejections */
#define SLOW_WINDOWS 3
#define NOISY_WINDOWS 3
#define HOPELESS_WORK 1e10
#define HOPELESS_STIFF_WORK 2e7
#define HOPELESS_LARGE_WORK 1e6 /* where f has thousands of components */
/* Without a user's limit, each stretch of this much work must cover this share of what is left. */
#define PACE_WORK UINT64_C(50000000)
#define LEAST_PACE 1e-4
/* A blow-up: h has fallen to this share of its best, and since then f has grown by this factor. */
#define COLLAPSE 1e-3
#define BLOW_UP_GROWTH 30
/* An infinite range ends at this multiple of its first step, or of x0. */
#define FARTHEST 1e120

uint64_t odl_work(const odelet_solver *s)
{
    return s->counts[ODELET_EVALUATIONS] + s->watch.event_work - s->watch.uncounted_work;
}

void odl_watch_start(odelet_solver *s)
{
    s->watch = (watchdog){.window_x = s->x, .pace_x = s->x, .since_undefined = RECENT};
}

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

static bool is_blowing_up(const odelet_solver *s)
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
    if (is_blowing_up(s)) {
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

static double distance_left(const odelet_solver *s, double x)
{
    const course *const c = &s->course;
    return isfinite(c->x1) ? fabs(c->x1 - x) : larger(fabs(x - c->x0), s->watch.longest);
}

static outcome listen_for_noise(odelet_solver *s)
{
    bool noisy = false;
    if (odl_sounds_noisy(s, &noisy) == FAILED) {
        return FAILED;
    }
    s->watch.noisy_windows = noisy ? s->watch.noisy_windows + 1 : s->watch.noisy_windows / 2;
    return s->watch.noisy_windows >= NOISY_WINDOWS ? odl_fail_for_stall(s, false) : GOING;
}

static outcome fail_for_crawling(odelet_solver *s, double work_left)
{
    const watchdog *const w = &s->watch;
    const bool stiff =
        w->stiff > WINDOW / 4 && (s->set.work_limit == 0 || work_left > (double)s->set.work_limit);
    const bool endless = isinf(s->course.x1);
    if (stiff && s->set.method == ODELET_FIXED_POINT &&
        (work_left > HOPELESS_STIFF_WORK || endless)) {
        return odl_fail(s, ODELET_TOO_STIFF, s->x,
                        "stiffness holds the steps to %.3g; use ODELET_AUTO or ODELET_NEWTON",
                        s->control.h);
    }
    if (stiff && !odl_jacobian_fits(s) && work_left > HOPELESS_LARGE_WORK) {
        return odl_fail_for_jacobian(s);
    }
    if (work_left <= larger(HOPELESS_STIFF_WORK, (double)s->set.work_limit)) {
        return GOING;
    }
    const bool hopeless = work_left > HOPELESS_WORK;
    if (hopeless &&
        (w->undefined > WINDOW / 8 || (w->rejections > WINDOW / 16 && is_blowing_up(s)))) {
        return odl_fail_for_stall(s, true);
    }
    if (!s->integral && !s->course.fresh && listen_for_noise(s) == FAILED) {
        return FAILED;
    }
    if (!hopeless || w->slow_windows < 2 * SLOW_WINDOWS || w->rejections < WINDOW / 4) {
        return GOING;
    }
    return w->jumps > WINDOW / 16 && w->noisy_windows == 0 ? odl_fail_for_chattering(s)
                                                           : odl_fail_for_stall(s, false);
}

static outcome review_window(odelet_solver *s)
{
    watchdog *const w = &s->watch;
    const double advance = fabs(s->x - w->window_x);
    const double work_left =
        (double)(odl_work(s) - w->window_work) * distance_left(s, s->x) / advance;
    const bool slow = !(advance > 2 * w->last_advance);
    w->slow_windows = slow ? w->slow_windows + 1 : 0;
    const outcome result =
        w->slow_windows >= SLOW_WINDOWS ? fail_for_crawling(s, work_left) : GOING;

    w->attempts = w->rejections = w->undefined = w->jumps = w->stiff = 0;
    w->window_x = s->x;
    w->window_work = odl_work(s);
    w->last_advance = advance;
    return result;
}

outcome odl_watch_work(odelet_solver *s, double x)
{
    watchdog *const w = &s->watch;
    const uint64_t work = odl_work(s);
    if (s->set.work_limit > 0 && work >= s->set.work_limit) {
        return odl_fail(s, ODELET_WORK_LIMIT, x,
                        "%.0f evaluations are spent%s; raise it with odelet_set_work_limit",
                        (double)work,
                        s->switching.evidence > 1 && s->scheme == &odl_fixed_point
                            ? ", and the problem is stiff"
                            : "");
    }
    if (s->set.work_limit > 0 || work < w->pace_work + PACE_WORK) {
        return GOING;
    }
    if (!(fabs(x - w->pace_x) >= LEAST_PACE * fabs(s->course.x1 - x))) {
        return odl_fail(s, ODELET_WORK_LIMIT, x,
                        "after %.0f evaluations no end is in sight; shorten the range, or insist "
                        "with odelet_set_work_limit",
                        (double)work);
    }
    w->pace_work = work;
    w->pace_x = x;
    return GOING;
}

/* Remembers how steep the solution was when the steps began to collapse. */
static void follow_steps(odelet_solver *s)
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

outcome odl_watch(odelet_solver *s)
{
    const double h = s->control.h;
    if (!s->course.fresh && h > 0) {
        follow_steps(s);
        /* An integrand has nothing more to show between two doubles. */
        const double grain =
            s->integral && s->watch.since_undefined == 0 && !s->integral->approach.active
                ? s->x / 16
                : s->low;
        if (h < 16 * larger(spacing(grain), DBL_MIN)) {
            return odl_fail_for_stall(s, s->watch.since_undefined < RECENT);
        }
        if (isinf(s->course.to) && !s->integral &&
            fabs(s->x) + h >
                smaller(FARTHEST * larger(s->watch.first, fabs(s->course.x0)), DBL_MAX / 4)) {
            return odl_fail(s, ODELET_WORK_LIMIT, s->x,
                            "no event has ended this infinite range; check the "
                            "events, or give a finite end");
        }
    }
    if (++s->watch.attempts >= WINDOW && review_window(s) == FAILED) {
        return FAILED;
    }
    return odl_watch_work(s, s->x);
}

/* In the order of a sweep, since a link inherits its source's NaN. */
static size_t find_culprit(const odelet_solver *s)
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

void odl_watch_rejection(odelet_solver *s, outcome why)
{
    watchdog *const w = &s->watch;
    s->counts[ODELET_REJECTIONS]++;
    w->rejections++;
    w->since_undefined = why == UNDEFINED ? 0 : w->since_undefined + 1;
    if (why != UNDEFINED) {
        return;
    }
    w->undefined++;
    w->culprit = find_culprit(s);
}
