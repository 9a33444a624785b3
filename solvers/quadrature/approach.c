/* The way to a singular or infinite end. In the logarithm of the distance, a power of x is an
 * exponential, so a few elements cover many decades. They go on until the rest is negligible, or
 * to the horizon, where x can say no more; only what lies beyond that is extrapolated. So a peak,
 * a jump or a near miss of a singularity is met by real elements, however close to the end.
 *
 * A level is a factor of two in the distance. */
#include "course.h"
#include "integral.h"
#include "watchdog.h"

/* Nearer than this to the origin the nodes cannot be placed, and with fewer levels to go there is
 * nothing to extrapolate from. */
#define HORIZON_SPACINGS 16
#define FEWEST_LEVELS 8
/* Levels in one element. Near the origin the limit is read off the elements' interiors, which
 * must then be exact; toward infinity the samples must stay dense enough to meet a peak. */
#define FIRST_LEVELS 4
#define FIRST_LEVELS_OUTWARD 2
#define MOST_LEVELS 32
/* The elements of an approach are kept for extrapolation, which needs only the latest. */
#define MOST_PATH_ELEMENTS 65536
/* Over this factor of distance an integrand has shown its law, should its formula then fail. */
#define ROOM_TO_SHOW 1e10
/* f is level when a whole element changes it by less than this share. */
#define LEVEL 0.01
#define RETRY_FACTOR 1e6 /* of the distance, between tries at a plain last element */
/* Within the horizon, a rest cannot outlast this rate of decay per unit of log distance. */
#define SLOWEST_DECAY 1e-3

static double levels_between(double a, double b)
{
    return fabs(log2(a) - log2(b));
}

bool odl_begin_approach(odelet_solver *s)
{
    integral_state *const in = s->integral;
    approach *const a = &in->approach;
    const bool outward = isinf(s->course.to);
    const double origin = outward ? s->course.from : s->course.to;
    const double first = fabs(s->x - origin);
    const double horizon = outward ? smaller(larger(first, 1) / NEAREST_TO_ZERO, DBL_MAX / 4)
                                   : larger(HORIZON_SPACINGS * spacing(origin),
                                            larger(fabs(on_leg(s, origin) - origin), DBL_MIN));
    if (a->active || a->barred || (!outward && first < exp2(FEWEST_LEVELS) * horizon)) {
        return false;
    }
    *a = (approach){.active = true,
                    .examined = true,
                    .origin = origin,
                    .side = copysign(1, s->x - origin),
                    .outward = outward ? 1 : -1,
                    .first = first,
                    .horizon = horizon,
                    .path = a->path,
                    .retry_below = a->retry_below,
                    .first_work = odl_work(s),
                    .alive_until = first,
                    .next_window = outward ? 2 * first : first / 2,
                    .each = a->each};
    if (a->path) {
        odl_solution_clear(a->path);
    }
    for (size_t i = 0; i < s->set.n; i++) {
        a->each[i] = (approach_account){.y = s->fr.start.value[i], .noise = in->accounts[i].noise};
    }
    s->control = (controller){.h = 3 * s->control.h / first};
    return true;
}

void odl_abandon_approach(odelet_solver *s)
{
    s->control = (controller){.h = distance_now(s) * smaller(s->control.h, 1)};
    s->integral->reach = larger(s->integral->reach, s->control.h);
    s->integral->approach.active = false;
}

void odl_approach_meets_wall(odelet_solver *s)
{
    approach *const a = &s->integral->approach;
    const double distance = distance_now(s);
    /* Rounding inside f, as in x / (exp(x) - 1), can spoil it this near the origin. */
    const bool at_origin =
        distance < larger(a->first / ROOM_TO_SHOW, 1e3 * a->horizon) && a->outward < 0;
    if (levels_between(distance, a->first) >= FEWEST_LEVELS && (at_origin || a->outward > 0)) {
        a->cut_short = true;
        a->examined = false;
        return;
    }
    odl_abandon_approach(s);
    a->barred = true;
}

/* Twice the rest beyond the element, if G goes on decaying as it did across it. */
static double remainder_beyond(const odelet_solver *s, size_t i)
{
    const frame *const fr = &s->fr;
    const size_t M = s->nodes->count;
    const size_t some = (M + 3) / 4; /* enough nodes that a zero of G fools neither end */
    double early = 0;
    double late = fabs(fr->end.f[i] * (s->trial.e.map.to - s->trial.e.map.origin));
    for (size_t k = 0; k < some; k++) {
        early = larger(early, fabs(fr->F[node_index(fr->n, i, k)]));
        late = larger(late, fabs(fr->F[node_index(fr->n, i, M - 1 - k)]));
    }
    if (late > early) { /* this may be the flank of anything */
        return HUGE_VAL;
    }
    return late > 0 ? 2 * late / larger(log(early / late) / s->now.h, SLOWEST_DECAY) : 0;
}

outcome odl_record_approach(odelet_solver *s)
{
    approach *const a = &s->integral->approach;
    a->path = a->path ? a->path : odl_solution_new(s->set.n, NULL);
    if (odelet_element_count(a->path) == MOST_PATH_ELEMENTS) {
        odl_solution_clear(a->path);
        a->windows = 0;
    }
    /* The path counts from where the approach began, so that a large y costs it no digits. */
    element from_zero = s->trial.e;
    from_zero.start = probe_vector(s, 0);
    for (size_t i = 0; i < s->set.n; i++) {
        from_zero.start[i] = (s->fr.start.value[i] - a->each[i].y) + s->fr.start.carry[i];
    }
    if (!a->path || !odl_solution_append(a->path, &from_zero)) {
        return odl_fail_for_memory(s);
    }
    a->is_level = s->now.h > 1;
    for (size_t i = 0; i < s->set.n; i++) {
        a->is_level &= fabs(s->fr.end.f[i] - s->integral->edge[i]) < LEVEL * fabs(s->fr.end.f[i]);
        a->each[i].remainder = remainder_beyond(s, i);
    }
    return GOING;
}

/* Nothing is negligible while nothing has been seen, or while a witness lies ahead. */
static bool all_negligible(const odelet_solver *s)
{
    const integral_state *const in = s->integral;
    bool all = true;
    for (size_t k = 0; k < in->witness_count; k++) {
        const double distance = fabs(in->witnesses[k] - in->approach.origin);
        all &= !before(s, s->x, in->witnesses[k]) || !before(s, in->witnesses[k], s->course.to) ||
               !is_beyond(&in->approach, in->approach.horizon, distance);
    }
    for (size_t i = 0; i < s->set.n; i++) {
        all &= is_negligible(s, i) && s->integral->accounts[i].mass >= LEAST_MASS;
    }
    return all;
}

/* f gave out on the way to infinity. Unless the integral has had the room to show what it does,
 * that is f's fault. */
static bool has_verdict(const odelet_solver *s)
{
    bool negligible = true;
    for (size_t i = 0; i < s->set.n; i++) {
        negligible &= is_negligible(s, i);
    }
    return negligible || distance_now(s) > ROOM_TO_SHOW * s->integral->approach.first;
}

static outcome examine(odelet_solver *s)
{
    approach *const a = &s->integral->approach;
    const double distance = distance_now(s);
    a->examined = true;
    if (a->cut_short && a->outward > 0 && !has_verdict(s)) {
        odl_abandon_approach(s);
        a->barred = true;
        return GOING;
    }
    if (a->cut_short || !is_beyond(a, a->horizon, distance * exp2(0.1 * a->outward))) {
        return odl_close_leg(s, BY_EXTRAPOLATION);
    }
    if (all_negligible(s) && !is_beyond(a, a->alive_until, distance)) {
        if (odl_scout(s) == FAILED) {
            a->examined = false;
            return FAILED;
        }
        if (!is_beyond(a, a->alive_until, distance)) {
            return odl_close_leg(s, BY_NEGLECT);
        }
    }
    /* Where x is coarse, a plain element ends a regular leg more exactly than any limit. */
    if (a->is_level && a->outward < 0 && a->origin != 0 && distance < a->retry_below) {
        odl_abandon_approach(s);
        a->retry_below = distance / RETRY_FACTOR;
        s->control.h = distance;
        return GOING;
    }
    bool settled = false;
    if (odl_average_oscillation(s, distance, &settled) == FAILED) {
        return FAILED;
    }
    return settled ? odl_close_leg(s, BY_AVERAGING) : GOING;
}

static double longest_element(const odelet_solver *s, double distance)
{
    const approach *const a = &s->integral->approach;
    const double levels = levels_between(distance, a->first);
    const double unlimited =
        LN2 * (a->outward > 0   ? clamp(levels / 4, FIRST_LEVELS_OUTWARD, MOST_LEVELS)
               : a->origin == 0 ? clamp(2 * levels, FIRST_LEVELS, MOST_LEVELS)
                                : FIRST_LEVELS);
    const double share = s->integral->longest / distance;
    if (a->outward < 0 && share >= 1) {
        return unlimited;
    }
    return smaller(unlimited, fabs(log1p(a->outward * share)));
}

static void place(odelet_solver *s)
{
    const approach *const a = &s->integral->approach;
    const double distance = distance_now(s);
    const double h = smaller(s->control.h, longest_element(s, distance));
    const double next = distance * exp(a->outward * h);
    const double to = approach_x(a, is_beyond(a, next, a->horizon) ? a->horizon : next);

    chart *const map = &s->trial.e.map;
    *map = (chart){.kind = CHART_LOG,
                   .from = s->x,
                   .to = to != s->x ? to : nextafter(s->x, s->course.to),
                   .q = 1,
                   .origin = a->origin};
    map->q = odl_chart_t(map, map->to) / 2;
    s->now.h = 2 * fabs(map->q);
    for (size_t k = 0; k < s->nodes->blocks * LANES; k++) {
        s->fr.X[k] = on_leg(s, odl_chart_x(map, s->nodes->t[k]));
    }
}

outcome odl_continue_approach(odelet_solver *s)
{
    const approach *const a = &s->integral->approach;
    const outcome result = a->examined ? GOING : examine(s);
    if (result == GOING && a->active) {
        place(s);
    }
    return result;
}
