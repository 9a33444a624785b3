/* What a rejected element says about an integrand, and what to do about it: a head or an approach
 * for trouble at an end, a stop for a break inside, a shorter element for the rest. */
#include "course.h"
#include "diagnosis.h"
#include "integral.h"
#include "locate.h"
#include "sample.h"

/* After this many rough elements f counts as noise: breaks are no longer looked for, and later the
 * tolerance gives way, so that the run ends with an honest estimate. */
#define TOO_ROUGH_TO_LOCATE 12
#define TOO_ROUGH_TO_RESOLVE 32
#define GIVE 1.5
/* Pieces below these shares of the range and of x are no feature of f, if there are many. They are
 * stairs of its rounding, say. */
#define MINUTE 1e-4
#define MINUTE_BESIDE_X 0.05
/* Below this error, shrinking the element is cheaper than locating a break. */
#define WORTH_LOCATING 30
/* Elements that have shrunk by this factor may be creeping up to a singularity. */
#define CREEPING 6
/* Rejections of a leg's first element after which its start is suspect, whatever they showed. */
#define PATIENCE_AT_START 3
#define DEEPEST_HEAD 6
/* A formula with an eighth power of x gives 0 or NaN beyond this. */
#define OVERFLOW_DISTANCE 1e38

static bool is_noisy(const odelet_solver *s)
{
    return s->integral->roughness >= TOO_ROUGH_TO_LOCATE;
}

static bool is_minute(const odelet_solver *s, double from, double to)
{
    const double range = isfinite(s->integral->range) ? s->integral->range : fabs(from);
    return fabs(to - from) < smaller(MINUTE * range, MINUTE_BESIDE_X * fabs(from));
}

/* With few nodes no series is seen to fall, so roughness says nothing. */
static void add_roughness(odelet_solver *s)
{
    integral_state *const in = s->integral;
    in->roughness += s->nodes->count >= LANES;
    in->slack *= in->roughness > TOO_ROUGH_TO_RESOLVE ? GIVE : 1;
}

void odl_learn_from_acceptance(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const chart *const map = &s->accepted.e.map;
    if (in->rough && s->now.error > 0.01) {
        add_roughness(s);
    } else if (!in->rough && !is_minute(s, map->from, map->to)) {
        in->roughness /= 2;
        in->slack = larger(in->slack / GIVE, 1);
    }
    const stride_memory old = in->stride;
    const double h = s->now.h;
    in->stride = map->kind == old.kind && h < old.latest
                     ? (stride_memory){map->kind, old.longest, h, old.travelled + h}
                     : (stride_memory){map->kind, h, h, 0};
}

outcome odl_take_head(odelet_solver *s, double length)
{
    const integral_state *const in = s->integral;
    if (!in->at_leg_start || in->approach.active || in->depth >= DEEPEST_HEAD || is_noisy(s)) {
        return GOING;
    }
    if (isinf(s->course.to) && odl_find_scale(s, &length) == FAILED) {
        return FAILED;
    }
    /* It leaves room for trouble at the other end. */
    const double anchor =
        s->x + s->course.direction * smaller(length, fabs(s->course.to - s->x) / 2);
    return anchor != s->x && anchor != s->course.to ? odl_integrate_head(s, anchor) : GOING;
}

static bool stop_at(odelet_solver *s, double x)
{
    if (!before(s, x, s->course.to) || !odl_add_stop(s, x)) {
        return false;
    }
    if (s->integral->approach.active) {
        odl_abandon_approach(s);
    }
    s->integral->roughness += is_minute(s, s->x, x);
    return true;
}

/* f that is not finite at one point only, such as sin(x) / x at 0, just needs a stop there. */
static outcome stop_if_isolated(odelet_solver *s, double x, bool *stopped)
{
    const double room = smaller(fabs(x - s->x), fabs(s->course.to - x));
    const double step = larger(1e-6 * room, 2 * spacing(x));
    double *const f = probe_vector(s, 0);
    bool isolated = true;
    for (int side = -1; side <= 1 && isolated; side += 2) {
        if (odl_sample_point(s, on_leg(s, x + side * step), s->fr.start.value, f) == FAILED) {
            return FAILED;
        }
        isolated = first_not_finite(f, s->set.n) == s->set.n;
    }
    *stopped = isolated && stop_at(s, x);
    return GOING;
}

static outcome after_undefined(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const bool at_end = s->now.ends_leg && in->bad_x == on_leg(s, s->course.to);
    bool stopped = false;
    in->stride = (stride_memory){0};
    if (!at_end && stop_if_isolated(s, in->bad_x, &stopped) == FAILED) {
        return FAILED;
    }
    if (stopped || (at_end && odl_begin_approach(s))) {
        return GOING;
    }
    if (!in->approach.active && s->now.h < 4 * spacing(s->x)) {
        return odl_fail_for_stall(s, true); /* f has no more to show between two doubles */
    }
    odl_control_retreat(&s->control, s->now.h, 0.25);
    if (in->approach.active && s->now.h < LN2 / 4) {
        odl_approach_meets_wall(s);
    }
    return GOING;
}

/* Looks for a break between two points, and puts a stop there. Without one, the sharpest bend is
 * kept as a witness, lest later elements step over it. */
static outcome explain(odelet_solver *s, double from, double to, bool *explained)
{
    const approach *const a = &s->integral->approach;
    break_site site;
    if (odl_locate_break(s, NULL, from, to, 0, &site) == FAILED) {
        return FAILED;
    }
    if (site.kind == BREAK_NONE) {
        odl_add_witness(s, site.x);
        return GOING;
    }
    if (site.kind == BREAK_UNDEFINED) {
        return stop_if_isolated(s, site.x, explained);
    }
    if (a->active && a->outward > 0 && fabs(site.x - a->origin) > OVERFLOW_DISTANCE * a->first) {
        odl_approach_meets_wall(s);
        *explained = true;
        return GOING;
    }
    *explained = stop_at(s, site.x);
    /* A jump may be anywhere between two doubles. */
    for (size_t i = 0; *explained && site.kind == BREAK_JUMP && i < s->set.n; i++) {
        s->integral->accounts[i].error += fabs(site.f_left[i] - site.f_right[i]) * spacing(site.x);
    }
    return GOING;
}

outcome odl_look_ahead(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const chart *const last = &s->accepted.e.map;
    const double h = in->stride.latest;
    if (h * CREEPING >= in->stride.longest || is_noisy(s) ||
        fabs(s->course.to - s->x) < 1e6 * spacing(s->x)) {
        return GOING;
    }
    const double distance = h * in->stride.travelled / (in->stride.longest - h);
    const double to = odl_chart_x(last, 2 + 3 * distance / fabs(last->q));
    const bool short_of_end = before(s, to, s->course.to);
    bool explained = false;
    in->stride = (stride_memory){last->kind, h, h, 0};
    if (short_of_end && explain(s, s->x, to, &explained) == FAILED) {
        return FAILED;
    }
    if (explained || !short_of_end) {
        odl_begin_approach(s);
    }
    return GOING;
}

static outcome try_ends(odelet_solver *s, trouble_spot spot, bool *explained)
{
    integral_state *const in = s->integral;
    if ((spot == TROUBLE_AT_START || ++in->start_rejections > PATIENCE_AT_START) &&
        odl_take_head(s, s->now.h) == FAILED) {
        return FAILED;
    }
    *explained =
        in->queued > 0 || (spot == TROUBLE_AT_END && s->now.ends_leg && odl_begin_approach(s));
    return GOING;
}

outcome odl_integral_rejected(odelet_solver *s, outcome why)
{
    integral_state *const in = s->integral;
    if (why != GOING) {
        return after_undefined(s);
    }
    for (size_t i = 0; i < s->set.n; i++) {
        in->accounts[i].glimpse = larger(in->accounts[i].glimpse, in->entries[i].mass);
    }
    bool explained = false;
    if (!is_noisy(s)) {
        const trouble where = odl_integral_trouble(s);
        const bool locate = in->rough && s->now.error > WORTH_LOCATING;
        if (in->rough) {
            odl_add_witness(s, where.x);
        }
        if (where.spot == TROUBLE_AT_END && !s->now.ends_leg) {
            odl_add_witness(s, s->trial.e.map.to);
        }
        if (try_ends(s, where.spot, &explained) == FAILED ||
            (!explained && locate && explain(s, where.from, where.to, &explained) == FAILED)) {
            return FAILED;
        }
    } else if (in->rough) {
        add_roughness(s);
    }
    if (!explained) {
        odl_control_reject(&s->control, integral_law(s), s->now.h, s->now.error);
        s->control.h = in->rough ? smaller(s->control.h, s->now.h / 2) : s->control.h;
    }
    return GOING;
}
