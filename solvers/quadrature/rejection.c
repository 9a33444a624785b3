#include "rejection.h"

#include "cancellation.h"
#include "ends.h"
#include "singular_start.h"
#include "trouble.h"

/* After this many rough elements f counts as noise: breaks are no longer looked for. After
 * still more the tolerance gives way, by a factor each, so that the run ends with an honest
 * estimate. */
#define TOO_ROUGH_TO_LOCATE 12
#define TOO_ROUGH_TO_RESOLVE 32
#define GIVE 1.5
/* Pieces below these shares of the range and of x are no feature of f if there are
 * many. They are steps that its rounding makes, say. */
#define MINUTE 1e-4
#define MINUTE_BESIDE_X 0.05
/* Below this error, shrinking the element is cheaper than locating a break. */
#define WORTH_LOCATING 30
/* Elements that have shrunk by this factor may be creeping up to a singularity. The search goes
 * this many times as far as their trend points. */
#define CREEPING 6
#define LOOK_BEYOND 3
/* Singular starts within singular starts, each of which takes a workspace. */
#define DEEPEST_START 6

static bool is_noisy(const pass *p)
{
    return p->roughness >= TOO_ROUGH_TO_LOCATE ||
           (p->approach.now.active && p->approach.now.cancels);
}

static bool is_minute(const pass *p, double from, double to)
{
    const double range = isfinite(p->range) ? p->range : fabs(from);
    return fabs(to - from) < smaller(MINUTE * range, MINUTE_BESIDE_X * fabs(from));
}

/* With few nodes no series is seen to fall, so roughness says nothing. */
static void add_roughness(pass *p)
{
    stepper *const st = &p->st;
    p->roughness += st->nodes->count >= LANES;
    p->books.slack *= p->roughness > TOO_ROUGH_TO_RESOLVE ? GIVE : 1;
}

void odl_learn_from_acceptance(pass *p)
{
    stepper *const st = &p->st;
    const chart *const map = &st->accepted.e.map;
    if (p->judge.rough && st->now.error > INTEGRAL_AIM / CLEARLY) {
        add_roughness(p);
    } else if (!p->judge.rough && !is_minute(p, map->from, map->to)) {
        p->roughness /= 2;
        p->books.slack = larger(p->books.slack / GIVE, 1);
    }
    const shrinking_run old = p->shrinking;
    const double h = st->now.h;
    p->shrinking = map->kind == old.kind && h < old.latest
                       ? (shrinking_run){map->kind, old.longest, h, old.travelled + h}
                       : (shrinking_run){map->kind, h, h, 0};
}

outcome odl_suspect_start(pass *p, double length)
{
    stepper *const st = &p->st;
    if (!p->judge.at_leg_start || p->approach.now.active || p->depth >= DEEPEST_START ||
        is_noisy(p)) {
        return GOING;
    }
    if (isinf(st->course.to) && odl_find_scale(&p->searcher, &length) == FAILED) {
        return FAILED;
    }
    /* It leaves room for trouble at the other end. */
    const double anchor =
        st->x + st->course.direction * smaller(length, fabs(st->course.to - st->x) / 2);
    return anchor != st->x && anchor != st->course.to ? odl_begin_singular_start(p, anchor) : GOING;
}

static bool stop_at(pass *p, double x)
{
    stepper *const st = &p->st;
    if (!before(&st->course, x, st->course.to) || !odl_add_stop(&st->course, st->x, x, true)) {
        return false;
    }
    if (p->approach.now.active) {
        odl_leave_approach(p);
    }
    p->roughness += is_minute(p, st->x, x);
    return true;
}

/* f that is not finite at one point only, such as sin(x) / x at 0, just needs a stop there. */
static outcome stop_if_isolated(pass *p, double x, bool *stopped)
{
    stepper *const st = &p->st;
    const double room = smaller(fabs(x - st->x), fabs(st->course.to - x));
    const double step = larger(LOOSEST_RTOL * room, 2 * spacing(x));
    double *const f = p->judge.sample;
    bool isolated = true;
    for (int side = -1; side <= 1 && isolated; side += 2) {
        if (odl_sample_point(st->f, on_leg(&st->course, x + side * step), st->fr.start.value, f) ==
            FAILED) {
            return FAILED;
        }
        isolated = first_not_finite(f, st->fr.n) == st->fr.n;
    }
    *stopped = isolated && stop_at(p, x);
    return GOING;
}

static outcome after_undefined(pass *p)
{
    stepper *const st = &p->st;
    const bool at_end = st->now.ends_leg && p->judge.bad_x == on_leg(&st->course, st->course.to);
    bool stopped = false;
    p->shrinking = (shrinking_run){0};
    bool overflows = false;
    if (odl_overflows_at(&p->overflow, p->judge.bad_x, &overflows) == FAILED) {
        return FAILED;
    }
    /* An infinite range is extrapolated instead. */
    if (overflows && p->overflow.has_nan && isfinite(p->range) && !takes_overflow_as_zero(st)) {
        odl_take_overflow_as_zero(&p->overflow);
        return odl_sample_point(st->f, on_leg(&st->course, st->x), st->fr.start.value,
                                p->judge.edge);
    }
    if (!at_end && stop_if_isolated(p, p->judge.bad_x, &stopped) == FAILED) {
        return FAILED;
    }
    if (stopped || (at_end && odl_approach_end(p))) {
        return GOING;
    }
    if (!p->approach.now.active && st->now.h < rounding_of(st->x)) {
        return odl_fail_for_stall(st, true); /* f has no more to show between two doubles */
    }
    odl_control_retreat(&st->control, st->now.h, BLIND_RETREAT);
    if (p->approach.now.active && st->now.h < BLIND_RETREAT * LN2) {
        odl_approach_meets_wall(p, overflows);
    }
    return GOING;
}

/* A jump that comes of overflow is not f's own. It ends an approach to infinity, whose law then
 * gives the rest, and otherwise hides an unknown part of the integral. */
static outcome check_for_overflow(pass *p, double x, bool *is_wall)
{
    const stepper *const st = &p->st;
    const bool goes_outward = p->approach.now.active && is_outward(&p->approach);
    bool overflows[2] = {false, false};
    bool has_nan = false;
    for (int side = 0; side <= 1 && (goes_outward || takes_overflow_as_zero(st)); side++) {
        const double beside = x + (2 * side - 1) * st->course.direction * rounding_of(x);
        if (odl_overflows_at(&p->overflow, on_leg(&st->course, beside), &overflows[side]) ==
            FAILED) {
            return FAILED;
        }
        has_nan |= overflows[side] && p->overflow.has_nan;
    }
    if (has_nan && !goes_outward) {
        return odl_fail(st->report, ODELET_NOT_FINITE, st->x,
                        "f overflows to NaN at %.15g, before it has died away; rewrite it, or end "
                        "the range before this point",
                        x);
    }
    *is_wall = goes_outward && overflows[1] && !overflows[0];
    if (*is_wall) {
        odl_approach_meets_wall(p, true);
    }
    return GOING;
}

/* Looks for a break between two points, and puts a stop there. Without one, the sharpest bend is
 * kept as a check point, lest later elements step over it. */
static outcome explain(pass *p, double from, double to, bool *explained)
{
    stepper *const st = &p->st;
    break_site site;
    if (odl_locate_break(&p->locator, NULL, from, to, 0, &site) == FAILED) {
        return FAILED;
    }
    if (site.kind == BREAK_NONE) {
        add_check_point(&p->checks, site.x);
        return GOING;
    }
    if (site.kind == BREAK_UNDEFINED) {
        return stop_if_isolated(p, site.x, explained);
    }
    if (site.kind == BREAK_JUMP &&
        (check_for_overflow(p, site.x, explained) == FAILED || *explained)) {
        return *explained ? GOING : FAILED;
    }
    *explained = stop_at(p, site.x);
    /* A jump may be anywhere between two doubles. */
    for (size_t i = 0; *explained && site.kind == BREAK_JUMP && i < st->fr.n; i++) {
        p->books.accounts[i].error += fabs(site.f_left[i] - site.f_right[i]) * spacing(site.x);
    }
    return GOING;
}

outcome odl_follow_shrinking(pass *p)
{
    stepper *const st = &p->st;
    const chart *const last = &st->accepted.e.map;
    const double h = p->shrinking.latest;
    if (h * CREEPING >= p->shrinking.longest || is_noisy(p) ||
        is_coarse((st->course.to - st->x) / OTHER_SCALE, st->x)) {
        return GOING;
    }
    const double distance = h * p->shrinking.travelled / (p->shrinking.longest - h);
    const double to = odl_chart_x(last, 2 + LOOK_BEYOND * distance / fabs(last->q));
    const bool short_of_end = before(&st->course, to, st->course.to);
    bool explained = false;
    p->shrinking = (shrinking_run){last->kind, h, h, 0};
    if (short_of_end && explain(p, st->x, to, &explained) == FAILED) {
        return FAILED;
    }
    if (explained || !short_of_end) {
        odl_approach_end(p);
    }
    return GOING;
}

static outcome try_ends(pass *p, trouble_spot spot, bool *explained)
{
    stepper *const st = &p->st;
    if ((spot == TROUBLE_AT_START || ++p->leg.start_rejections > CONFIRMATIONS) &&
        odl_suspect_start(p, st->now.h) == FAILED) {
        return FAILED;
    }
    *explained =
        p->start.under_way || (spot == TROUBLE_AT_END && st->now.ends_leg && odl_approach_end(p));
    return GOING;
}

/* Once in an approach to a finite end. */
static outcome check_for_cancellation(pass *p, bool *found)
{
    approach *const a = &p->approach;
    if (!a->now.active || is_outward(a) || a->now.has_measured || !p->judge.rough) {
        return GOING;
    }
    const outcome result = odl_find_cancellation(a, &p->searcher, found);
    a->now.has_measured = result == GOING;
    return result;
}

outcome odl_answer_rejection(pass *p, outcome why)
{
    stepper *const st = &p->st;
    if (why != GOING) {
        return after_undefined(p);
    }
    for (size_t i = 0; i < st->fr.n; i++) {
        p->books.accounts[i].coarse_norm =
            larger(p->books.accounts[i].coarse_norm, p->books.entries[i].norm);
    }
    bool explained = false;
    if (check_for_cancellation(p, &explained) == FAILED || explained) {
        return explained ? GOING : FAILED;
    }
    if (!is_noisy(p)) {
        const trouble where = odl_find_trouble(&p->judge);
        const bool locate = p->judge.rough && st->now.error > WORTH_LOCATING;
        if (p->judge.rough) {
            add_check_point(&p->checks, where.x);
        }
        if (where.spot == TROUBLE_AT_END && !st->now.ends_leg) {
            add_check_point(&p->checks, st->trial.e.map.to);
        }
        if (try_ends(p, where.spot, &explained) == FAILED ||
            (!explained && locate && explain(p, where.from, where.to, &explained) == FAILED)) {
            return FAILED;
        }
    } else if (p->judge.rough) {
        add_roughness(p);
    }
    if (!explained) {
        odl_control_reject(&st->control, integral_law(st), st->now.h, st->now.error);
        control_at_most(&st->control, p->judge.rough ? st->now.h / 2 : HUGE_VAL);
    }
    return GOING;
}
