/* Quadrature's part in the propagation loop: where the next element goes, and what a rejection
 * says about f. */
#include "course.h"
#include "integral.h"
#include "locate.h"

/* On a finite leg of an infinite range, which has no length to take a share of. */
#define ELEMENTS_IN_LEG 4
/* Rough elements in a row after which f counts as noise: breaks are no longer looked for, and
 * later the tolerance gives way, so that the run ends with an honest estimate. */
#define TOO_ROUGH_TO_LOCATE 12
#define TOO_ROUGH_TO_RESOLVE 32
#define GIVE 1.5
#define MINUTE 1e-4
/* Below this error, shrinking the element is cheaper than locating a break. */
#define WORTH_LOCATING 30
/* Elements that have shrunk by this factor may be creeping up to a singularity. */
#define CREEPING 6
#define DEEPEST_HEAD 6
/* A formula with an eighth power of x gives 0 or NaN beyond this. */
#define OVERFLOW_DISTANCE 1e38

static bool may_have_head(const odelet_solver *s)
{
    return s->integral->at_leg_start && s->integral->depth < DEEPEST_HEAD &&
           s->integral->roughness < TOO_ROUGH_TO_LOCATE;
}

static double finite_part(const odelet_solver *s)
{
    const course *const c = &s->course;
    const double share = isfinite(c->to) ? fabs(c->to - c->from) / ELEMENTS_IN_LEG
                                         : larger(fabs(c->from), 1);
    return smaller(odl_longest_step(s), isfinite(c->x1 - c->x0) ? HUGE_VAL : share);
}

static outcome sample_edge(odelet_solver *s, bool *finite)
{
    double *const f = probe_vector(s, 0);
    if (odl_sample_point(s, on_leg(s, s->x), s->fr.start.value, f) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < s->set.n; i++) {
        s->integral->accounts[i].edge = f[i];
    }
    *finite = first_not_finite(f, s->set.n) == s->set.n;
    return GOING;
}

/* A head ends where the first element would have, but leaves room for trouble at the other end. */
static outcome take_head(odelet_solver *s, double length)
{
    if (isinf(s->course.to) && odl_find_scale(s, &length) == FAILED) {
        return FAILED;
    }
    const double anchor = s->x + s->course.direction * smaller(length, fabs(s->course.to - s->x) / 2);
    return anchor != s->x && anchor != s->course.to ? odl_integrate_head(s, anchor) : GOING;
}

static outcome open_leg(odelet_solver *s)
{
    integral_state *const in = s->integral;
    odl_begin_leg(s);
    in->approach.barred = false;
    in->at_leg_start = true;
    in->start_rejections = 0;
    in->stride = (stride_memory){0};
    if (s->x == s->course.x0 && in->depth == 0 && odl_glimpse(s) == FAILED) {
        return FAILED;
    }
    if (nextafter(s->course.x0, s->course.x1) == s->course.x1) {
        for (size_t i = 0; i < s->set.n; i++) {
            in->accounts[i].error = HUGE_VAL;
        }
        return odl_fail(s, ODELET_TOLERANCE_UNREACHABLE, s->x,
                        "no double lies between the limits, so f cannot be sampled; widen them");
    }
    if (isinf(s->x)) {
        return odl_integrate_head(s, s->course.to);
    }
    in->reach = in->depth > 0 && isfinite(s->course.to) ? HUGE_VAL : finite_part(s);
    s->control = (controller){.h = s->control.h > 0 ? smaller(s->control.h, in->reach) : in->reach};

    bool finite = true;
    if (sample_edge(s, &finite) == FAILED) {
        return FAILED;
    }
    s->control.h = smaller(s->control.h, fabs(s->course.to - s->x));
    if (!finite && may_have_head(s)) {
        return take_head(s, s->control.h);
    }
    if (in->depth > 0 && s->course.to == s->course.x1 && isfinite(s->course.to) &&
        s->x == s->course.x0) {
        odl_begin_approach(s);
    }
    return GOING;
}

static outcome look_ahead(odelet_solver *s);

static outcome seed(odelet_solver *s)
{
    integral_state *const in = s->integral;
    if (in->queued == 0 && s->course.fresh && open_leg(s) == FAILED) {
        s->course.fresh = true;
        return FAILED;
    }
    if (in->queued > 0) {
        return odl_next_from_head(s);
    }
    for (size_t i = 0; isinf(s->course.x1) && i < s->set.n; i++) {
        if (in->accounts[i].mass > NEAR_OVERFLOW) {
            return odl_fail_for_divergence(s, i);
        }
    }
    if (in->stride.travelled > 0 && look_ahead(s) == FAILED) {
        return FAILED;
    }
    if (in->approach.active) {
        const outcome result = odl_continue_approach(s);
        if (result != GOING) {
            return result;
        }
    }
    if (!in->approach.active) {
        s->control.h = smaller(s->control.h, in->reach);
        odl_place_element(s);
    }
    for (size_t block = 0; block < s->nodes->blocks; block++) {
        s->set.kernel.gauss->spread(s->set.n, s->fr.start.value, s->fr.Y + block * s->set.n * LANES);
    }
    return GOING;
}

static error_law law(const odelet_solver *s)
{
    return (error_law){1 / (double)(s->nodes->count + 1), TUNE(QAIM, 0.1)};
}

static void book_entries(odelet_solver *s)
{
    integral_state *const in = s->integral;
    for (size_t i = 0; i < s->set.n; i++) {
        account *const a = &in->accounts[i];
        const entry *const e = &in->entries[i];
        a->scale = larger(a->scale, fabs(s->fr.start.value[i]));
        a->mass += e->mass;
        a->error += e->error;
        a->noise = hypot(a->noise, e->noise);
        a->edge = e->edge;
    }
    size_t kept = 0;
    for (size_t k = 0; k < in->witness_count; k++) {
        if (before(s, s->x, in->witnesses[k])) {
            in->witnesses[kept++] = in->witnesses[k];
        }
    }
    in->witness_count = kept;
}

/* Too short to be a feature of f, if there are many: a stair of its rounding, say. */
static bool is_minute(const odelet_solver *s, double from, double to)
{
    const course *const c = &s->course;
    const double range = isfinite(c->x1) ? fabs(c->x1 - c->x0) : fabs(from - c->x0);
    return fabs(to - from) < MINUTE * smaller(range, larger(fabs(from), fabs(to)));
}

static void add_roughness(integral_state *in)
{
    in->slack *= ++in->roughness > TOO_ROUGH_TO_RESOLVE ? GIVE : 1;
    in->gave_way |= in->slack > 1;
}

static void follow_roughness(odelet_solver *s)
{
    integral_state *const in = s->integral;
    if (in->rough && s->now.error > 0.01 && s->nodes->count >= LANES) {
        add_roughness(in);
    } else if (!in->rough && !is_minute(s, s->accepted.e.map.from, s->x)) {
        in->roughness /= 2;
        in->slack = larger(in->slack / GIVE, 1);
    }
}

static void follow_stride(odelet_solver *s)
{
    stride_memory *const stride = &s->integral->stride;
    const chart_kind kind = s->accepted.e.map.kind;
    const double h = s->now.h;
    const bool shrinking = kind == stride->kind && h < stride->latest;
    *stride = shrinking ? (stride_memory){kind, stride->longest, h, stride->travelled + h}
                        : (stride_memory){kind, h, h, 0};
}

/* Elements that shrink toward the leg's end mean a singularity there, or near it. */
static bool should_approach(const odelet_solver *s)
{
    const double left = fabs(s->course.to - s->x);
    return isinf(s->course.to) ||
           (s->control.h < 0.8 * s->now.h && left <= 4 * s->now.h && s->control.h < left);
}

static void accepted(odelet_solver *s)
{
    integral_state *const in = s->integral;
    book_entries(s);
    in->at_leg_start = false;
    if (s->now.sweeps == 0) { /* from a head, or the end of an approach */
        in->queued -= in->queued > 0;
        return;
    }
    in->elements++;
    follow_stride(s);
    follow_roughness(s);
    if (s->now.ends_leg) {
        s->control.h = larger(s->control.h, 4 * fabs(s->x - s->course.from));
        return;
    }
    odl_control_accept(&s->control, law(s), s->now.h, s->now.error, HUGE_VAL);
    if (in->rough) { /* its error is not of high order, and does not foretell the next */
        s->control = (controller){.h = s->now.h * clamp(0.3 / s->now.error, 1, 2)};
    }
    if (in->approach.active) {
        in->approach.examined = false;
    } else if (should_approach(s)) {
        odl_begin_approach(s);
    }
}

static bool stop_at(odelet_solver *s, double x)
{
    if (!before(s, x, s->course.to) || !odl_add_stop(s, x)) {
        return false;
    }
    if (s->integral->approach.active) {
        odl_abandon_approach(s);
    }
    return true;
}

/* f that is not finite at one point only, such as sin(x) / x at 0, just needs a stop there. */
static outcome is_isolated(odelet_solver *s, double x, bool *isolated)
{
    const chart *const map = &s->trial.e.map;
    const double step = larger(1e-6 * smaller(fabs(x - map->from), fabs(s->course.to - x)), 2 * spacing(x));
    double *const f = probe_vector(s, 0);
    *isolated = true;
    for (int side = -1; side <= 1 && *isolated; side += 2) {
        if (odl_sample_point(s, on_leg(s, x + side * step), s->fr.start.value, f) == FAILED) {
            return FAILED;
        }
        *isolated = first_not_finite(f, s->set.n) == s->set.n;
    }
    return GOING;
}

static outcome after_undefined(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const bool at_end = s->now.ends_leg && in->bad_x == on_leg(s, s->course.to);
    bool isolated = false;
    if (!at_end && is_isolated(s, in->bad_x, &isolated) == FAILED) {
        return FAILED;
    }
    if ((isolated && stop_at(s, in->bad_x)) || (at_end && odl_begin_approach(s))) {
        return GOING;
    }
    odl_control_retreat(&s->control, s->now.h, 0.25);
    if (in->approach.active && s->now.h < LN2 / 4) {
        odl_approach_meets_wall(s);
    }
    return GOING;
}

/* Looks for a break between two nodes, and puts a stop there. Without one, what the element saw
 * is kept as a witness, lest its successors step over it. */
static outcome explain(odelet_solver *s, double from, double to, bool *explained)
{
    const approach *const a = &s->integral->approach;
    break_site site;
    if (odl_locate_break(s, NULL, from, to, 0, &site) == FAILED) {
        return FAILED;
    }
    if (site.kind == BREAK_NONE) {
        odl_add_witness(s, site.x);
    } else if (a->active && a->outward > 0 && fabs(site.x - a->origin) > OVERFLOW_DISTANCE * a->first) {
        odl_approach_meets_wall(s);
        *explained = true;
    } else {
        *explained = stop_at(s, site.x);
        s->integral->roughness += is_minute(s, s->x, site.x);
    }
    /* A jump may be anywhere between two doubles. */
    for (size_t i = 0; *explained && site.kind == BREAK_JUMP && i < s->set.n; i++) {
        const double doubt = fabs(site.f_left[i] - site.f_right[i]) * spacing(site.x);
        s->integral->accounts[i].error += doubt;
    }
    return GOING;
}

/* Elements shrink in step with the distance to a singularity, and so creep up to it without ever
 * meeting it. Their trend tells where to look. */
static outcome look_ahead(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const chart *const last = &s->accepted.e.map;
    const double h = in->stride.latest;
    if (h * CREEPING >= in->stride.longest || in->roughness >= TOO_ROUGH_TO_LOCATE ||
        fabs(s->course.to - s->x) < 1e6 * spacing(s->x)) {
        return GOING;
    }
    const double distance = h * in->stride.travelled / (in->stride.longest - h);
    const double to = odl_chart_x(last, 2 + 3 * distance / fabs(last->q));
    in->stride = (stride_memory){last->kind, h, h, 0};
    bool explained = false;
    if (before(s, to, s->course.to) && explain(s, s->x, to, &explained) == FAILED) {
        return FAILED;
    }
    if (explained ? !in->approach.active : !before(s, to, s->course.to)) {
        odl_begin_approach(s);
    }
    return GOING;
}

static outcome rejected(odelet_solver *s, outcome why)
{
    integral_state *const in = s->integral;
    if (why != GOING) {
        return after_undefined(s);
    }
    for (size_t i = 0; i < s->set.n; i++) {
        in->accounts[i].glimpse = larger(in->accounts[i].glimpse, in->entries[i].mass);
    }
    const trouble where = odl_integral_trouble(s);
    const bool smooth_so_far = in->roughness < TOO_ROUGH_TO_LOCATE;
    if (in->rough && smooth_so_far) {
        odl_add_witness(s, where.x);
    } else if (in->rough && s->nodes->count >= LANES) {
        add_roughness(in);
    }
    if (!in->approach.active && may_have_head(s) &&
        (where.spot == TROUBLE_AT_START || ++in->start_rejections > 3)) {
        const outcome result = take_head(s, s->now.h);
        if (result == FAILED || in->queued > 0) {
            return result;
        }
    }
    if (where.spot == TROUBLE_AT_END && s->now.ends_leg && smooth_so_far && odl_begin_approach(s)) {
        return GOING;
    }
    bool explained = false;
    if (in->rough && smooth_so_far && s->now.error > WORTH_LOCATING) {
        if (explain(s, where.from, where.to, &explained) == FAILED) {
            return FAILED;
        }
    }
    if (!explained) {
        odl_control_reject(&s->control, law(s), s->now.h, s->now.error);
        s->control.h = in->rough ? smaller(s->control.h, s->now.h / 2) : s->control.h;
    }
    return GOING;
}

const scheme odl_quadrature = {seed,     odl_integral_correct, odl_integral_judge,
                               accepted, rejected,             .limit = 1};
