/* Delivers the roots that a scan found. */
#include "events.h"

#include "core/budget.h"
#include "element/solution.h"

#include <stdio.h>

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
    const problem *const p = st->problem;
    ev->st = st;
    ev->count = p->event_count + p->system->event_count;
    ev->each = arena_take(memory, ev->count, sizeof(event_state));
    ev->y = arena_doubles(memory, has_events(p) ? p->n : 0);
    ev->unchanged = arena_doubles(memory, has_events(p) ? p->n : 0);
    ev->log.before = arena_doubles(memory, has_events(p) ? p->n : 0);
    ev->log.events = arena_take(memory, p->system->event_count, sizeof(fired_event));
}

/* Where the model next resets y, or NaN. A reset at x itself counts only if `from` is true. One
 * within rounding of x or x1 counts as being there. */
static double next_reset(const stepper *st, double x, bool from)
{
    const rhs *const f = st->f;
    const course *const c = &st->course;
    if (!f->system->next_reset || (!from && x == c->x1)) {
        return NAN;
    }
    const double slack = c->direction * reset_slack(x);
    const double end = c->x1 + c->direction * reset_slack(c->x1);
    const double next =
        f->system->next_reset(f->context, from ? x - slack : next_toward(x + slack, end), end);
    return before(c, next, x + slack) ? x : before(c, c->x1, next) ? c->x1 : next;
}

/* A reset's condition is false below 0, however slightly, and so needs no clearance to be armed. */
static void arm_if_false(const stepper *st, size_t k, event_state *e, double x, const double *y)
{
    if (!e->armed && is_reset(st, k) && event_direction(st, k) == ODELET_RISING &&
        event_value(st, k, x, y) < 0) {
        e->armed = true;
        e->armed_x = x;
        e->sign = -1;
    }
}

void odl_events_start(events *ev, bool resumes)
{
    const stepper *const st = ev->st;
    ev->hits = 0;
    ev->reset_x = next_reset(st, st->x, !resumes);
    ev->pending = ev->reset_x == st->x;
    ev->trouble = ODELET_OK;
    ev->x = ev->restart_x = st->x;
    for (size_t k = 0; k < ev->count; k++) {
        ev->each[k] = (event_state){.restarted = true,
                                    .resume_x = st->x,
                                    .width = HUGE_VAL,
                                    .hit_x = NAN,
                                    .history = {.x = st->x}};
        arm_if_false(st, k, &ev->each[k], st->x, st->fr.start.value);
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
    const double value = event_value(st, k, x, next.y);
    const bool fired = e->hit_x == x;
    const bool untouched = value == e->value;
    e->armed = e->armed && !before(&st->course, x, e->armed_x) && !fired && untouched && value != 0;
    e->sign = copysign(1, value);
    if (!fired) {
        arm_if_false(st, k, e, x, next.y);
    }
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

typedef struct {
    char text[sizeof(report)];
} event_name;

static event_name name_of(const problem *p, size_t k)
{
    event_name name;
    if (k < p->event_count) {
        (void)snprintf(name.text, sizeof name.text, "event %zu", k);
    } else {
        (void)snprintf(name.text, sizeof name.text, "%s",
                       p->system->events[k - p->event_count].name);
    }
    return name;
}

/* Returns whether the run is to stop. */
static bool act(const stepper *st, size_t k, double x, double *y)
{
    const problem *const p = st->problem;
    if (k < p->event_count) {
        const odelet_handler on_hit = p->events[k].on_hit;
        return !on_hit || on_hit(x, y, st->f->data) != ODELET_CONTINUE;
    }
    p->system->fire(st->f->context, k - p->event_count, x, y);
    return p->system->events[k - p->event_count].stops;
}

/* Returns the first component that a change has left not finite, and then undoes it; or n. */
static size_t vet_change(const events *ev, double *y)
{
    const size_t n = ev->st->fr.n;
    const size_t bad = first_not_finite(y, n);
    if (bad < n) {
        copy_values(y, ev->unchanged, n);
    }
    odl_clip_negative(n, ev->st->problem->non_negative, y);
    return bad;
}

static outcome call_handler(events *ev, size_t k, double x, double *y, bool is_set_off)
{
    const stepper *const st = ev->st;
    const size_t n = st->fr.n;
    const problem *const p = st->problem;
    double *const kept = ev->unchanged;
    copy_values(kept, y, n);
    ev->hits++;
    const bool stop = act(st, k, x, y);
    ev->log.has_handler |= k < p->event_count && p->events[k].on_hit;
    if (is_reset(st, k)) {
        ev->log.events[ev->log.count++] =
            (fired_event){k - p->event_count, is_set_off          ? BY_RESET
                                              : ev->each[k].steps ? BY_STEP
                                                                  : BY_ROOT};
    }

    const size_t bad = vet_change(ev, y);
    if (bad < n) {
        return odl_fail(st->report, ODELET_EVENT_NOT_FINITE, x,
                        "%s%s made component %zu of y NaN or infinite",
                        k < p->event_count ? "the handler of " : "", name_of(p, k).text, bad);
    }
    const bool changed = memcmp((const void *)y, (const void *)kept, n * sizeof *y) != 0;
    if (accumulates(st, &ev->each[k], x, changed)) {
        return odl_fail(st->report, ODELET_EVENTS_ACCUMULATE, x,
                        "%s fires ever more often, last after %.3g; %s the run or change the model "
                        "once the motion is small",
                        name_of(p, k).text, ev->each[k].history.interval,
                        k < p->event_count ? "let its handler stop" : "end");
    }
    return stop ? odl_fail(st->report, ODELET_STOPPED, x, "%s; odelet_advance resumes the run",
                           name_of(p, k).text)
                : GOING;
}

static outcome report_trouble(const events *ev, double x)
{
    const stepper *const st = ev->st;
    if (ev->trouble == ODELET_WORK_LIMIT) {
        return check_budget(st->f, x);
    }
    return odl_fail(st->report, ODELET_EVENT_NOT_FINITE, x,
                    "%s of %s is NaN or infinite; define it wherever the solution goes",
                    ev->culprit < st->problem->event_count ? "g" : "the condition",
                    name_of(st->problem, ev->culprit).text);
}

static outcome reset_on_time(events *ev, double x, double *y)
{
    const stepper *const st = ev->st;
    copy_values(ev->unchanged, y, st->fr.n);
    st->f->system->reset(st->f->context, x, y);
    ev->hits++;
    ev->reset_x = next_reset(st, x, false);
    const size_t bad = vet_change(ev, y);
    return bad == st->fr.n
               ? GOING
               : odl_fail(st->report, ODELET_EVENT_NOT_FINITE, x,
                          "the reset here made component %zu of y NaN or infinite", bad);
}

/* A model's condition also comes true when y jumps. Returns the first that has, and has not fired
 * at x yet; or the number of events. */
static size_t set_off_by_jump(const events *ev, double x, const double *y)
{
    size_t k = ev->st->problem->event_count;
    for (; k < ev->count; k++) {
        const double was = ev->each[k].value;
        const odelet_direction way = event_direction(ev->st, k);
        const double now = event_value(ev->st, k, x, y);
        const bool comes_true = way == ODELET_RISING ? was < 0 && now >= 0 : was != 0 && now == 0;
        if (ev->each[k].hit_x != x && comes_true) {
            break;
        }
    }
    return k;
}

/* Every event with a root at x is delivered, even if an earlier one stops the run. */
static outcome call_handlers(events *ev, double x, double *y)
{
    const report *const r = ev->st->report;
    outcome result = x == ev->reset_x ? reset_on_time(ev, x, y) : GOING;
    for (size_t k = 0; k < ev->count && (result == GOING || r->status == ODELET_STOPPED); k++) {
        if (ev->each[k].hit_x == x && call_handler(ev, k, x, y, false) == FAILED) {
            result = FAILED;
        }
    }
    for (size_t k = set_off_by_jump(ev, x, y);
         k < ev->count && (result == GOING || r->status == ODELET_STOPPED);
         k = set_off_by_jump(ev, x, y)) {
        ev->each[k].hit_x = x;
        ev->each[k].steps = true;
        result = call_handler(ev, k, x, y, true) == FAILED ? FAILED : result;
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
        ev->each[k].value = event_value(st, k, x, y);
    }
    copy_values(ev->log.before, y, st->fr.n);
    ev->log = (reset_log){
        .before = ev->log.before, .is_timed = x == ev->reset_x, .events = ev->log.events};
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
