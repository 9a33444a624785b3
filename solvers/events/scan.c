/* Finds an event's first root in an element. g along the element is fitted piece by piece to the
 * tolerance, and then evaluated at the fit's turning points. Between two turns it is monotone, so
 * even roots that lie close together show as sign changes of g itself. */
#include "events.h"

#include "breaks/rounding.h"
#include "core/budget.h"
#include "scalar/bracket.h"
#include "scalar/chebyshev.h"

/* A piece this small a share of the element may be rough, if it is far from 0. */
#define SMALL_PIECE (1.0 / 64)
/* Less than the halving after a failed fit, so that most fits succeed. */
#define PIECE_GROWTH 1.5

typedef struct {
    const stepper *st;
    double *y;
    size_t number;
    event_state *state;
    double until;
} scan;

typedef struct {
    double x[CHEBYSHEV_POINTS], g[CHEBYSHEV_POINTS];
    chebyshev fit;
    double smallest, largest; /* of |g| */
} piece;

/* A component that has sunk below its tolerance keeps its side: a dip between two ends on that
 * side is the polynomial's. At a loose rtol even its full size is only a few tolerances. */
static void keep_sides(const stepper *st, double *y)
{
    const frame *const fr = &st->fr;
    const double depth = CLEARLY * NEARBY * fr->rtol > 1 ? 1 / (CLEARLY * fr->rtol) : NEARBY;
    for (size_t i = 0; i < fr->n; i++) {
        const double end = fr->start.value[i];
        const double side = copysign(1, end);
        const double least = smaller(side * end, side * st->accepted.e.start[i]) / CLEARLY;
        const double motion = fabs(fr->start.f[i] * st->accepted.e.map.q); /* large at a root */
        const bool has_sunk =
            least > 0 && larger(larger(fabs(y[i]), fabs(end)), motion) * fr->weight[i] < depth;
        y[i] = has_sunk ? side * larger(side * y[i], least) : y[i];
    }
}

static double g_at(double x, const void *context)
{
    const scan *const c = context;
    c->st->f->budget.event_work++;
    odl_state_at(c->st, x, c->y);
    if (!c->st->problem->y_independent) {
        keep_sides(c->st, c->y);
    }
    return event_value(c->st, c->number, x, c->y);
}

/* How much g(x) = g may owe to the rounding of x and y. */
static double noise_at(const scan *c, double x, double g)
{
    const stepper *const st = c->st;
    const double ahead = x + st->course.direction * NUDGE * spacing(x);
    const double nudged_x = before(&st->course, ahead, st->x) ? ahead : st->x;
    const double from_x = nudged_x == x ? 0 : fabs((g_at(nudged_x, c) - g) * x / (nudged_x - x));

    double *const y = c->y;
    odl_state_at(st, x, y);
    for (size_t i = 0; i < st->fr.n; i++) {
        y[i] += nudge(i, larger(fabs(y[i]), fabs(st->accepted.e.start[i])), NUDGE);
    }
    const double from_y = fabs(event_value(st, c->number, x, y) - g) / NUDGE;
    const double noise = ROUNDINGS * (DBL_EPSILON * from_x + from_y);
    return isfinite(noise) ? noise : 0;
}

static double x_in(double from, double to, double position)
{
    const double half = to / 2 - from / 2;
    return position < 0 ? from + half * (position + 1) : to - half * (1 - position);
}

static bool fit_piece(const scan *c, double from, double to, piece *p)
{
    const double *const points = odl_chebyshev_points();
    p->smallest = HUGE_VAL;
    p->largest = 0;
    for (size_t k = 0; k < CHEBYSHEV_POINTS; k++) {
        p->x[k] = x_in(from, to, points[k]);
        p->g[k] = g_at(p->x[k], c);
        if (!isfinite(p->g[k])) {
            return false;
        }
        p->smallest = smaller(p->smallest, fabs(p->g[k]));
        p->largest = larger(p->largest, fabs(p->g[k]));
    }
    p->fit = odl_chebyshev_fit(p->g);
    return true;
}

static bool is_resolved(const scan *c, const piece *p)
{
    const chart *const map = &c->st->accepted.e.map;
    const double tail = odl_chebyshev_tail(&p->fit);
    const size_t middle = CHEBYSHEV_DEGREE / 2;
    const bool small =
        fabs(p->x[CHEBYSHEV_DEGREE] - p->x[0]) < SMALL_PIECE * fabs(map->to - map->from);
    return tail <= clamp(c->st->fr.rtol, ROUNDINGS * LEAST_RTOL, LOOSEST_RTOL) * p->largest ||
           (small && CLEARLY * CLEARLY * tail < odl_chebyshev_clearance(&p->fit)) ||
           tail <= noise_at(c, p->x[middle], p->g[middle]);
}

/* Whether the event's next crossing goes the way that it ignores. */
static bool is_filtered(const stepper *st, size_t k, const event_state *e)
{
    return event_direction(st, k) == (e->sign > 0 ? ODELET_RISING : ODELET_FALLING);
}

/* In `when mod(t, 24) = 8`, the two sides are not equal where t wraps. */
static bool jumps_over_equality(const scan *c, const bracket *gap)
{
    return is_reset(c->st, c->number) && event_direction(c->st, c->number) == ODELET_EITHER &&
           c->state->steps &&
           smaller(fabs(gap->f_near), fabs(gap->f_far)) > c->state->history.peak / OTHER_SCALE;
}

/* Moves on to the next sample; true if the event fires on the way. */
static bool visit(const scan *c, bracket *gap, double x, double g)
{
    event_state *const e = c->state;
    *gap = (bracket){gap->far, x, gap->f_far, g};
    if (!e->armed || g * e->sign > 0) {
        e->history.peak = larger(e->history.peak, fabs(g));
        e->armed_x = e->armed ? e->armed_x : x;
        e->armed |= fabs(g) > e->noise;
        e->sign = copysign(1, g);
        return false;
    }
    if (is_filtered(c->st, c->number, e)) {
        e->sign = -e->sign;
        e->armed = g != 0;
        return false;
    }
    if (gap->f_near * e->sign > 0) {
        const bracket whole = *gap;
        odl_narrow_bracket(gap, g_at, c, 0);
        e->steps = fabs(gap->f_far - gap->f_near) > fabs(whole.f_far - whole.f_near) / OTHER_SCALE;
        if (jumps_over_equality(c, gap)) {
            *gap = whole;
            e->sign = -e->sign;
            return false;
        }
    }
    /* The last point before the crossing, so that y never lies beyond it. */
    e->hit_x = gap->f_far == 0 ? gap->far : gap->near;
    e->hit_is_root = isfinite(gap->f_far);
    return true;
}

static bool search_piece(const scan *c, const piece *p)
{
    double turns[CHEBYSHEV_DEGREE];
    const bool may_vanish =
        odl_chebyshev_clearance(&p->fit) <= CLEARLY * odl_chebyshev_tail(&p->fit);
    const size_t count = may_vanish ? odl_chebyshev_turns(&p->fit, turns) : 0;
    const double *const points = odl_chebyshev_points();
    bracket gap = {.far = p->x[0], .f_far = p->g[0]};
    size_t turn = 0;
    for (size_t k = 0; k < CHEBYSHEV_POINTS; k++) {
        for (; turn < count && turns[turn] < points[k]; turn++) {
            const double x = x_in(p->x[0], p->x[CHEBYSHEV_DEGREE], turns[turn]);
            const double g = g_at(x, c);
            if (isfinite(g) && visit(c, &gap, x, g)) {
                return true;
            }
        }
        if (visit(c, &gap, p->x[k], p->g[k])) {
            return true;
        }
    }
    return false;
}

/* Returns what ended the scan early, and where: ODELET_STOPPED stands for a root. */
static odelet_status march(const scan *c, double *x)
{
    const stepper *const st = c->st;
    event_state *const e = c->state;
    const double shortest = DBL_EPSILON * DBL_EPSILON * fabs(c->until - *x);
    for (uint64_t pieces = 0; before(&st->course, *x, c->until);) {
        const double left = fabs(c->until - *x);
        const double least = larger(2 * spacing(*x), larger(shortest, DBL_MIN));
        const double width = smaller(larger(e->width, least), left);
        const double to = width == left ? c->until : *x + st->course.direction * width;
        piece p;
        const bool finite = fit_piece(c, *x, to, &p);
        if (width > (finite ? CHEBYSHEV_DEGREE : 1) * least && !(finite && is_resolved(c, &p))) {
            e->width = width / 2;
            continue;
        }
        if (!finite) {
            return ODELET_EVENT_NOT_FINITE;
        }
        if (search_piece(c, &p)) {
            *x = e->hit_x;
            e->hit_x = e->hit_is_root ? e->hit_x : (double)NAN;
            return e->hit_is_root ? ODELET_STOPPED : ODELET_EVENT_NOT_FINITE;
        }
        *x = to;
        e->width = width == left ? larger(e->width, CLEARLY * width) : PIECE_GROWTH * width;
        /* A pause here restarts the run, so a scan of usual length goes to its end. */
        if (++pieces > WINDOW && before(&st->course, to, c->until) &&
            check_budget(st->f, to) == FAILED) {
            return ODELET_WORK_LIMIT;
        }
    }
    return ODELET_OK;
}

void odl_events_scan(events *ev)
{
    const stepper *const st = ev->st;
    const chart *const map = &st->accepted.e.map;
    if (map->kind == CHART_LIMIT) {
        return;
    }
    for (size_t k = 0; k < ev->count; k++) {
        /* A root at the same x as another's may need the next double to show. */
        const double until =
            ev->pending && ev->x != map->to ? next_toward(ev->x, map->to) : map->to;
        const scan c = {st, ev->y, k, &ev->each[k], until};
        double x =
            before(&st->course, map->from, c.state->resume_x) ? c.state->resume_x : map->from;
        if (c.state->restarted && before(&st->course, x, until)) {
            c.state->noise = larger(noise_at(&c, x, g_at(x, &c)), c.state->noise);
            c.state->restarted = false;
        }
        const odelet_status status = march(&c, &x);
        if (status != ODELET_OK && (!ev->pending || before(&st->course, x, ev->x))) {
            ev->pending = true;
            ev->x = x;
            ev->trouble = status == ODELET_STOPPED ? ODELET_OK : status;
            ev->culprit = k;
        }
    }
    if (!ev->pending && st->x == ev->reset_x && has_reached(st, st->x)) {
        ev->pending = true;
        ev->x = st->x;
        ev->trouble = ODELET_OK;
    }
}

bool odl_events_reach_edge(events *ev)
{
    const stepper *const st = ev->st;
    const frame *const fr = &st->fr;
    if (ev->count == 0) {
        return false;
    }
    double *const y = ev->y;
    for (size_t i = 0; i < fr->n; i++) { /* each goes one tolerance further */
        const double slope = st->course.direction * fr->start.f[i];
        const double tolerance = 1 / weight_at(fr, i, fabs(fr->start.value[i]));
        y[i] = fr->start.value[i] + (slope != 0 ? copysign(tolerance, slope) : 0);
    }
    for (size_t k = 0; k < ev->count; k++) {
        event_state *const e = &ev->each[k];
        /* Elements too short for x to register may have crossed already. */
        if (e->armed && !is_filtered(st, k, e) &&
            (event_value(st, k, st->x, y) * e->sign <= 0 ||
             event_value(st, k, st->x, fr->start.value) * e->sign <= 0)) {
            e->hit_x = ev->x = st->x;
            ev->pending = true;
            ev->trouble = ODELET_OK;
        }
    }
    return ev->pending;
}
