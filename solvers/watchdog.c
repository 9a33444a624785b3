#include "watchdog.h"

#include "diagnosis.h"
#include "newton.h"
#include "noise.h"

/* Progress is reviewed after each window of attempts. A run crawls when this many windows in a row
 * have not sped up, and is noisy when as many have sounded so. */
#define WINDOW 128U
#define SLOW_WINDOWS 3
/* A crawling run is given up when the rest would take more evaluations than these: with a known
 * cause, with only rejections to go by, and with thousands of components. */
#define HOPELESS_WORK 2e7
#define HOPELESS_UNEXPLAINED_WORK 1e10
#define HOPELESS_LARGE_WORK 1e6
/* Without a user's limit, each stretch of this much work must cover this share of what is left. */
#define PACE_WORK UINT64_C(50000000)
#define LEAST_PACE 1e-4
/* An infinite range ends at this multiple of its first step, or of x0. */
#define FARTHEST 1e120
/* A stall is put down to an undefined f if that was one of this many last rejections. */
#define RECENT 16

uint64_t odl_work(const odelet_solver *s)
{
    return s->counts[ODELET_EVALUATIONS] + s->watch.event_work - s->watch.uncounted_work;
}

void odl_watch_start(odelet_solver *s)
{
    s->watch = (watchdog){.window_x = s->x, .pace_x = s->x, .since_undefined = RECENT};
}

static outcome check_stiffness(odelet_solver *s, double work_left)
{
    if (s->watch.stiff <= WINDOW / 4) {
        return GOING;
    }
    if (s->set.method == ODELET_FIXED_POINT && (work_left > HOPELESS_WORK || isinf(s->course.x1))) {
        return odl_fail(s, ODELET_TOO_STIFF, s->x,
                        "stiffness holds the steps to %.3g; use ODELET_AUTO or ODELET_NEWTON",
                        s->control.h);
    }
    return !odl_jacobian_fits(s) && work_left > HOPELESS_LARGE_WORK ? odl_fail_for_jacobian(s)
                                                                    : GOING;
}

static outcome check_noise(odelet_solver *s, double work_left)
{
    watchdog *const w = &s->watch;
    bool noisy = false;
    if (work_left <= HOPELESS_WORK || s->integral || s->course.fresh) {
        return GOING;
    }
    if (odl_sounds_noisy(s, &noisy) == FAILED) {
        return FAILED;
    }
    w->noisy_windows = noisy ? w->noisy_windows + 1 : w->noisy_windows / 2;
    return w->noisy_windows >= SLOW_WINDOWS ? odl_fail_for_stall(s, false) : GOING;
}

static outcome check_rejections(odelet_solver *s, double work_left)
{
    const watchdog *const w = &s->watch;
    if (work_left <= HOPELESS_UNEXPLAINED_WORK) {
        return GOING;
    }
    if (w->undefined > WINDOW / 8 || (w->rejections > WINDOW / 16 && odl_is_blowing_up(s))) {
        return odl_fail_for_stall(s, true);
    }
    /* The other checks get their say first. */
    if (w->slow_windows < 2 * SLOW_WINDOWS || w->rejections < WINDOW / 4) {
        return GOING;
    }
    return w->jumps > WINDOW / 16 && w->noisy_windows == 0 ? odl_fail_for_chattering(s)
                                                           : odl_fail_for_stall(s, false);
}

static outcome review_window(odelet_solver *s)
{
    watchdog *const w = &s->watch;
    const course *const c = &s->course;
    const double advance = fabs(s->x - w->window_x);
    const double left = isfinite(c->x1)
                            ? fabs(c->x1 - s->x)
                            : larger(fabs(s->x - (isfinite(c->x0) ? c->x0 : 0)), w->longest);
    const double work_left = (double)(odl_work(s) - w->window_work) * left / advance;
    w->slow_windows = advance > 2 * w->last_advance ? 0 : w->slow_windows + 1;
    const bool failed =
        w->slow_windows >= SLOW_WINDOWS && work_left > (double)s->set.work_limit &&
        (check_stiffness(s, work_left) == FAILED || check_rejections(s, work_left) == FAILED ||
         check_noise(s, work_left) == FAILED);

    w->attempts = w->rejections = w->undefined = w->jumps = w->stiff = 0;
    w->window_x = s->x;
    w->window_work = odl_work(s);
    w->last_advance = advance;
    return failed ? FAILED : GOING;
}

outcome odl_watch_work(odelet_solver *s, double x)
{
    watchdog *const w = &s->watch;
    const uint64_t work = odl_work(s);
    if (s->set.work_limit > 0 && work >= s->set.work_limit) {
        const bool stiff = s->switching.evidence > 1 && s->scheme == &odl_fixed_point;
        return odl_fail(s, ODELET_WORK_LIMIT, x,
                        "%.0f evaluations are spent%s; raise it with odelet_set_work_limit",
                        (double)work, stiff ? ", and the problem is stiff" : "");
    }
    if (s->set.work_limit > 0 || work < w->pace_work + PACE_WORK) {
        return GOING;
    }
    if (!(fabs(x - w->pace_x) >= LEAST_PACE * fabs(w->target - x))) {
        return odl_fail(s, ODELET_WORK_LIMIT, x,
                        "after %.0f evaluations no end is in sight; shorten the range, or insist "
                        "with odelet_set_work_limit",
                        (double)work);
    }
    w->pace_work = work;
    w->pace_x = x;
    return GOING;
}

static outcome check_step(odelet_solver *s)
{
    const double h = s->control.h;
    odl_follow_steps(s);
    if (h < 16 * larger(spacing(s->low), DBL_MIN)) {
        return odl_fail_for_stall(s, s->watch.since_undefined < RECENT);
    }
    if (isinf(s->course.to) && !s->integral &&
        fabs(s->x) + h >
            smaller(FARTHEST * larger(s->watch.first, fabs(s->course.x0)), DBL_MAX / 4)) {
        return odl_fail(s, ODELET_WORK_LIMIT, s->x,
                        "no event has ended this infinite range; check the events, or give a "
                        "finite end");
    }
    return GOING;
}

outcome odl_watch(odelet_solver *s)
{
    const bool has_step = !s->course.fresh && s->control.h > 0;
    if ((has_step && check_step(s) == FAILED) ||
        (++s->watch.attempts >= WINDOW && review_window(s) == FAILED)) {
        return FAILED;
    }
    return odl_watch_work(s, s->x);
}

void odl_watch_rejection(odelet_solver *s, outcome why)
{
    watchdog *const w = &s->watch;
    s->counts[ODELET_REJECTIONS]++;
    w->rejections++;
    w->since_undefined = why == UNDEFINED ? 0 : w->since_undefined + 1;
    if (why == UNDEFINED) {
        w->undefined++;
        odl_find_culprit(s);
    }
}
