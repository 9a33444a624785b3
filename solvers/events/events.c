/* Delivers the roots that a scan found. */
#include "events.h"

#include "core/budget.h"
#include "element/solution.h"

/* Slow accumulation is judged from this many hits on. The stretch that each doubling of their
 * number takes must shrink by a ratio below SLOWEST_CLOSING, and that must be steady to a share. */
#define MANY_HITS 256
#define SLOWEST_CLOSING 0.8
#define STEADY 0.01
/* Where g jumps over 0, the rounding of y blurs the place by far less than this share of a step. */
#define BLUR_OF_JUMP 1e-9
/* The next hit may come as soon as the last, so a restart tries at most this many such intervals.
 */
#define RESTART_INTERVALS 4

void odl_events_lay_out(events *ev, const stepper *st, arena *memory)
{
    const size_t count = st->problem->event_count;
    ev->st = st;
    ev->specs = st->problem->events;
    ev->count = count;
    ev->each = arena_take(memory, count, sizeof(event_state));
    ev->y = arena_doubles(memory, count > 0 ? st->fr.n : 0);
    ev->unchanged = arena_doubles(memory, count > 0 ? st->fr.n : 0);
}

void odl_events_start(events *ev)
{
    const stepper *const st = ev->st;
    ev->hits = 0;
    ev->pending = false;
    ev->restart_x = st->x;
    for (size_t k = 0; k < ev->count; k++) {
        ev->each[k] = (event_state){.restarted = true,
                                    .resume_x = st->x,
                                    .width = HUGE_VAL,
                                    .hit_x = NAN,
                                    .history = {.x = st->x}};
    }
}

/* Whether the hits so far, doubling after doubling, close in on a point short of x1. */
static bool converges_slowly(const stepper *st, hit_history *h)
{
    if ((h->count & (h->count - 1)) != 0) {
        return false;
    }
    const double *const m = h->milestones;
    const double ratio = (h->x - m[0]) / (m[0] - m[1]);
    const double earlier = (m[0] - m[1]) / (m[1] - m[2]);
    const double limit = h->x + (h->x - m[0]) * ratio / (1 - ratio);
    const bool converges = h->count >= MANY_HITS && ratio < SLOWEST_CLOSING &&
                           fabs(ratio - earlier) < STEADY &&
                           !before(&st->course, st->course.x1, limit + 2 * STEADY * (limit - h->x));
    copy_values(h->milestones + 1, h->milestones, 2);
    h->milestones[0] = h->x;
    return converges;
}

static bool accumulates(const stepper *st, event_state *e, double x, bool y_changed)
{
    hit_history *const h = &e->history;
    const double interval = fabs(x - h->x);
    const double next_interval = interval * smaller(interval / h->interval, 1);
    const double next_peak = h->peak * smaller(h->peak / h->previous_peak, 1);
    const bool crowded = OTHER_SCALE * interval < h->longest_interval || is_coarse(interval, x);

    h->crowded = crowded ? h->crowded + 1 : 0;
    h->longest_interval = larger(h->longest_interval, interval);
    h->x = x;
    h->interval = interval;
    h->previous_peak = h->peak;
    h->peak = 0;
    h->count++;
    /* The next hit, or the next excursion of g, could be lost in rounding. */
    const bool at_risk =
        is_coarse(next_interval / ROUNDINGS, x) || (y_changed && next_peak < HEADROOM * e->noise);
    return converges_slowly(st, h) || (h->crowded >= 2 && at_risk);
}

/* An event stays armed through a restart only if that had nothing to do with it. */
static void rearm(events *ev, size_t k, restart_point next)
{
    const stepper *const st = ev->st;
    const double x = next.x;
    event_state *const e = &ev->each[k];
    const double value = ev->specs[k].g(x, next.y, st->f->data);
    const bool fired = e->hit_x == x;
    const bool untouched = value == e->value;
    e->armed = e->armed && !before(&st->course, x, e->armed_x) && !fired && untouched && value != 0;
    e->sign = copysign(1, value);
    e->restarted = true;
    /* What is left of g at its root is noise, of an element that is about to be forgotten. */
    e->noise = fired && untouched && !e->steps ? 2 * fabs(value) : 0;
    e->hit_x = NAN;
    e->resume_x = x;
    if (fired && untouched) { /* x is just short of the root that has been delivered */
        e->resume_x +=
            st->course.direction * (2 * spacing(x) + (e->steps ? BLUR_OF_JUMP * next.longest : 0));
    }
}

static outcome call_handler(events *ev, size_t k, double x, double *y)
{
    const stepper *const st = ev->st;
    const size_t n = st->fr.n;
    const odelet_handler on_hit = ev->specs[k].on_hit;
    double *const kept = ev->unchanged;
    copy_values(kept, y, n);
    ev->hits++;
    const bool stop = !on_hit || on_hit(x, y, st->f->data) != ODELET_CONTINUE;

    const size_t bad = first_not_finite(y, n);
    if (bad < n) {
        copy_values(y, kept, n);
        return odl_fail(st->report, ODELET_EVENT_NOT_FINITE, x,
                        "the handler of event %zu made component %zu of y NaN or infinite", k, bad);
    }
    odl_clip_negative(n, st->problem->non_negative, y);
    const bool changed = memcmp((const void *)y, (const void *)kept, n * sizeof *y) != 0;
    if (accumulates(st, &ev->each[k], x, changed)) {
        return odl_fail(st->report, ODELET_EVENTS_ACCUMULATE, x,
                        "event %zu fires ever more often, last after %.3g; let its handler stop "
                        "the run or change the model once the motion is small",
                        k, ev->each[k].history.interval);
    }
    return stop ? odl_fail(st->report, ODELET_STOPPED, x,
                           "event %zu; odelet_advance resumes the run", k)
                : GOING;
}

static outcome report_trouble(const events *ev, double x)
{
    const stepper *const st = ev->st;
    if (ev->trouble == ODELET_WORK_LIMIT) {
        return check_budget(st->f, x);
    }
    return odl_fail(st->report, ODELET_EVENT_NOT_FINITE, x,
                    "g of event %zu is NaN or infinite; define it wherever the solution goes",
                    ev->culprit);
}

/* Every event with a root at x is delivered, even if an earlier one stops the run. */
static outcome call_handlers(events *ev, double x, double *y)
{
    const stepper *const st = ev->st;
    outcome result = GOING;
    for (size_t k = 0; k < ev->count && (result == GOING || st->report->status == ODELET_STOPPED);
         k++) {
        if (ev->each[k].hit_x == x && call_handler(ev, k, x, y) == FAILED) {
            result = FAILED;
        }
    }
    return result;
}

outcome odl_events_deliver(events *ev, restart_point *next)
{
    const stepper *const st = ev->st;
    const double x = ev->x;
    double *const y = ev->y;
    odl_state_at(st, x, y);
    for (size_t k = 0; k < ev->count; k++) {
        ev->each[k].value = ev->specs[k].g(x, y, st->f->data);
    }
    outcome result = call_handlers(ev, x, y);
    if (result == GOING && ev->trouble != ODELET_OK) {
        result = report_trouble(ev, x);
    }
    const double interval = RESTART_INTERVALS * fabs(x - ev->restart_x);
    *next = (restart_point){x, y, clamp(interval, st->control.h / OTHER_SCALE, st->control.h)};
    for (size_t k = 0; k < ev->count; k++) {
        rearm(ev, k, *next);
    }
    ev->pending = false;
    ev->restart_x = x;
    return result;
}
