#include "watchdog.h"

#include "budget.h"
#include "stepper.h"

/* The limit with only rejections to go by. */
#define HOPELESS_UNEXPLAINED_WORK 1e10

void odl_watch_start(watchdog *w, const stepper *st)
{
    *w = (watchdog){.window_x = st->x, .window_work = work_done(st->f)};
}

static outcome check_rejections(const watchdog *w, const stepper *st, double work_left)
{
    const window_counts *const seen = &w->last;
    if (work_left <= HOPELESS_UNEXPLAINED_WORK) {
        return GOING;
    }
    if (seen->undefined > WINDOW / 8 || (seen->rejections > WINDOW / 16 && odl_is_blowing_up(st))) {
        return odl_fail_for_stall(st, true);
    }
    /* The other checks get their say first. */
    if (w->slow_windows < 2 * SLOW_WINDOWS || seen->rejections < WINDOW / 4) {
        return GOING;
    }
    return seen->jumps > WINDOW / 16 && w->noisy_windows == 0 ? odl_fail_for_chattering(st)
                                                              : odl_fail_for_stall(st, false);
}

outcome odl_watch(watchdog *w, const stepper *st, double *work_left)
{
    if (++w->now.attempts < WINDOW) {
        return GOING;
    }
    const course *const c = &st->course;
    const double advance = fabs(st->x - w->window_x);
    const double left =
        isfinite(c->x1) ? fabs(c->x1 - st->x)
                        : larger(fabs(st->x - (isfinite(c->x0) ? c->x0 : 0)), st->symptoms.longest);
    const double projected = (double)(work_done(st->f) - w->window_work) * left / advance;
    w->slow_windows = advance > 2 * w->last_advance ? 0 : w->slow_windows + 1;
    w->last = w->now;
    w->now = (window_counts){0};
    w->window_x = st->x;
    w->window_work = work_done(st->f);
    w->last_advance = advance;
    if (w->slow_windows < SLOW_WINDOWS || !(projected > (double)st->f->budget.user->work_limit)) {
        return GOING;
    }
    *work_left = projected;
    return check_rejections(w, st, projected);
}
