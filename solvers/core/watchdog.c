#include "watchdog.h"

#include "budget.h"
#include "stepper.h"

/* With only rejections to go by, the rest must take this many evaluations for a run to be given up:
 * many minutes for the cheapest f. */
#define UNEXPLAINED_WORK 1e10

void odl_watch_start(watchdog *w, const stepper *st)
{
    *w = (watchdog){.window_began = mark_work(st->f, st->x)};
}

/* The main cause of the rejections, if they have one, names the failure. */
static outcome check_rejections(const watchdog *w, const stepper *st)
{
    const window_counts *const seen = &w->last;
    if (is_frequent(2 * seen->undefined) ||
        (is_frequent(2 * seen->rejections) && odl_is_blowing_up(st))) {
        return odl_fail_for_stall(st, true);
    }
    /* The scheme's checks get their say first. */
    if (w->slow_windows < 2 * CONFIRMATIONS || !is_frequent(seen->rejections)) {
        return GOING;
    }
    return is_frequent(CLEARLY * seen->jumps) && w->noisy_windows == 0
               ? odl_fail_for_chattering(st)
               : odl_fail_for_stall(st, false);
}

outcome odl_review_window(watchdog *w, const stepper *st, bool *crawls)
{
    const course *const c = &st->course;
    const double advance = fabs(st->x - w->window_began.x);
    /* An infinite range is taken to go on as far again. */
    const double left =
        isfinite(c->x1) ? fabs(c->x1 - st->x)
                        : larger(fabs(st->x - (isfinite(c->x0) ? c->x0 : 0)), st->symptoms.longest);
    const double projected = projected_work(st->f, w->window_began, st->x, left);
    w->slow_windows = advance > 2 * w->last_advance ? 0 : w->slow_windows + 1;
    w->last = w->now;
    w->now = (window_counts){0};
    w->window_began = mark_work(st->f, st->x);
    w->last_advance = advance;

    w->is_hopeless = projected > (double)PATIENT_WORK;
    *crawls =
        w->slow_windows >= CONFIRMATIONS && projected > (double)st->f->budget.user->work_limit;
    return *crawls && projected > UNEXPLAINED_WORK ? check_rejections(w, st) : GOING;
}
