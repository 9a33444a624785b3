/* Delivers the roots that a scan found, and restarts the run behind them. */
#include "events.h"

#include "driver.h"
#include "watchdog.h"

/* A hit is crowded when its interval is below this share of the event's longest. */
#define CROWDED 1e-3
/* Hits accumulate when the next would come within this many spacings of x, or when the next
 * excursion of g would be within this many times its noise, and so could be missed. */
#define CLOSEST_SPACINGS 1e3
#define FAINTEST_PEAK 64
/* Slow accumulation is judged from this many hits on. */
#define MANY_HITS 256
/* After a restart, elements start at no more than this many times the last interval. */
#define RESTART_INTERVALS 4

event_state *odl_events_lay_out(size_t count, arena *memory)
{
    return arena_take(memory, count, sizeof(event_state));
}

void odl_events_start(odelet_solver *s)
{
    s->events.pending = false;
    s->events.restart_x = s->x;
    for (size_t k = 0; k < s->set.event_count; k++) {
        s->events.each[k] = (event_state){.restarted = true,
                                          .resume_x = s->x,
                                          .width = HUGE_VAL,
                                          .hit_x = NAN,
                                          .history = {.x = s->x}};
    }
}

/* Whether the hits so far, doubling after doubling, close in on a point short of x1. */
static bool converges_slowly(const odelet_solver *s, hit_history *h)
{
    if ((h->count & (h->count - 1)) != 0) {
        return false;
    }
    const double *const m = h->milestones;
    const double ratio = (h->x - m[0]) / (m[0] - m[1]);
    const double earlier = (m[0] - m[1]) / (m[1] - m[2]);
    const double limit = h->x + (h->x - m[0]) * ratio / (1 - ratio);
    const bool converges = h->count >= MANY_HITS && ratio < 0.8 && fabs(ratio - earlier) < 0.01 &&
                           !before(s, s->course.x1, limit + 0.02 * (limit - h->x));
    copy_values(h->milestones + 1, h->milestones, 2);
    h->milestones[0] = h->x;
    return converges;
}

static bool accumulates(const odelet_solver *s, event_state *e, double x, bool y_changed)
{
    hit_history *const h = &e->history;
    const double interval = fabs(x - h->x);
    const double next_interval = interval * smaller(interval / h->interval, 1);
    const double next_peak = h->peak * smaller(h->peak / h->previous_peak, 1);
    const bool crowded = interval < larger(CROWDED * h->longest_interval, 64 * spacing(x));

    h->crowded = crowded ? h->crowded + 1 : 0;
    h->longest_interval = larger(h->longest_interval, interval);
    h->x = x;
    h->interval = interval;
    h->previous_peak = h->peak;
    h->peak = 0;
    h->count++;
    return converges_slowly(s, h) ||
           (h->crowded >= 2 && (next_interval < CLOSEST_SPACINGS * spacing(x) ||
                                (y_changed && next_peak < FAINTEST_PEAK * e->noise)));
}

/* An event stays armed through a restart only if that had nothing to do with it. */
static void rearm(odelet_solver *s, size_t k, double x, const double *y)
{
    event_state *const e = &s->events.each[k];
    const double value = s->set.events[k].g(x, y, s->set.data);
    const bool fired = e->hit_x == x;
    const bool untouched = value == e->value;
    e->armed = e->armed && !before(s, x, e->armed_x) && !fired && untouched && value != 0;
    e->sign = copysign(1, value);
    e->restarted = true;
    e->hit_x = NAN;
    e->resume_x = x;
    if (fired && untouched) { /* x is just short of the root that has been delivered */
        e->resume_x +=
            s->course.direction * (2 * spacing(x) + (e->steps ? 1e-9 * s->control.h : 0));
    }
}

static outcome call_handler(odelet_solver *s, size_t k, double x, double *y)
{
    const size_t n = s->set.n;
    const odelet_handler on_hit = s->set.events[k].on_hit;
    double *const kept = probe_vector(s, 2);
    copy_values(kept, y, n);
    s->counts[ODELET_EVENT_HITS]++;
    const bool stop = !on_hit || on_hit(x, y, s->set.data) != ODELET_CONTINUE;

    const size_t bad = first_not_finite(y, n);
    if (bad < n) {
        copy_values(y, kept, n);
        return odl_fail(s, ODELET_EVENT_NOT_FINITE, x,
                        "the handler of event %zu made component %zu of y NaN or infinite", k, bad);
    }
    odl_clip_negative(n, s->set.non_negative, y);
    const bool changed = memcmp((const void *)y, (const void *)kept, n * sizeof *y) != 0;
    if (accumulates(s, &s->events.each[k], x, changed)) {
        return odl_fail(s, ODELET_EVENTS_ACCUMULATE, x,
                        "event %zu fires ever more often, last after %.3g; let its handler stop "
                        "the run or change the model once the motion is small",
                        k, s->events.each[k].history.interval);
    }
    return stop ? odl_fail(s, ODELET_STOPPED, x, "event %zu; odelet_advance resumes the run", k)
                : GOING;
}

static outcome report_trouble(odelet_solver *s, double x)
{
    if (s->events.trouble == ODELET_WORK_LIMIT) {
        return odl_watch_work(s, x);
    }
    return odl_fail(s, ODELET_EVENT_NOT_FINITE, x,
                    "g of event %zu is NaN or infinite; define it wherever the solution goes",
                    s->events.culprit);
}

/* Every event with a root at x is delivered, even if an earlier one stops the run. */
static outcome call_handlers(odelet_solver *s, double x, double *y)
{
    outcome result = GOING;
    for (size_t k = 0; k < s->set.event_count && (result == GOING || s->failure > 0); k++) {
        if (s->events.each[k].hit_x == x && call_handler(s, k, x, y) == FAILED) {
            result = FAILED;
        }
    }
    return result;
}

outcome odl_events_deliver(odelet_solver *s)
{
    const double x = s->events.x;
    double *const y = probe_vector(s, 1);
    odl_state_at(s, x, y);
    for (size_t k = 0; k < s->set.event_count; k++) {
        s->events.each[k].value = s->set.events[k].g(x, y, s->set.data);
    }
    outcome result = call_handlers(s, x, y);
    if (result == GOING && s->events.trouble != ODELET_OK) {
        result = report_trouble(s, x);
    }
    /* The handlers may have changed f through their data, so the run always restarts. */
    const double interval = RESTART_INTERVALS * fabs(x - s->events.restart_x);
    s->control.h = clamp(interval, 1e-3 * s->control.h, s->control.h);
    for (size_t k = 0; k < s->set.event_count; k++) {
        rearm(s, k, x, y);
    }
    odl_restart(s, x, y);
    s->events.pending = false;
    s->events.restart_x = x;
    return result;
}
