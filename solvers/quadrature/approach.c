#include "approach.h"

/* Nearer than this to the origin the nodes cannot be placed, and with fewer levels to go there is
 * nothing to extrapolate from. */
#define HORIZON_SPACINGS (2 * ROUNDINGS)
#define FEWEST_LEVELS 8
/* Levels in one element. Near the origin the limit is read off the elements' interiors, which
 * must then be exact; toward infinity the samples must stay dense enough to meet a peak. */
#define FIRST_LEVELS 4
#define MOST_LEVELS 32
/* The elements of an approach are kept for extrapolation, which needs only the latest. */
#define MOST_PATH_ELEMENTS 65536
/* Over this factor of distance an integrand has shown its law, should its formula then fail. */
#define ROOM_TO_SHOW 1e10

void odl_approach_lay_out(approach *a, const ledger *books, arena *memory)
{
    a->st = books->st;
    a->books = books;
    a->each = arena_take(memory, a->st->fr.n, sizeof *a->each);
    a->path_start = arena_doubles(memory, a->st->fr.n);
}

static double levels_covered(const approach *a)
{
    return fabs(log2(distance_now(a)) - log2(a->now.first));
}

bool odl_begin_approach(approach *a)
{
    const stepper *const st = a->st;
    const course *const c = &st->course;
    const bool outward = isinf(c->to);
    const double origin = outward ? c->from : c->to;
    const double first = fabs(st->x - origin);
    const double horizon = outward ? smaller(larger(first, 1) / NEAREST_TO_ZERO, DBL_MAX / CLEARLY)
                                   : larger(HORIZON_SPACINGS * spacing(origin),
                                            larger(fabs(on_leg(c, origin) - origin), DBL_MIN));
    if (!outward && first < exp2(FEWEST_LEVELS) * horizon) {
        return false;
    }
    a->now = (approach_state){.active = true,
                              .examined = true,
                              .origin = origin,
                              .side = copysign(1, st->x - origin),
                              .outward = outward ? 1 : -1,
                              .first = first,
                              .horizon = horizon};
    if (a->path) {
        odl_solution_clear(a->path);
    }
    for (size_t i = 0; i < st->fr.n; i++) {
        a->each[i] =
            (approach_account){.y = st->fr.start.value[i], .noise = a->books->accounts[i].noise};
    }
    return true;
}

static double longest_element(const approach *a, double longest_in_x)
{
    const double levels = levels_covered(a);
    const double unlimited =
        LN2 * (is_outward(a)        ? clamp(levels / FIRST_LEVELS, FIRST_LEVELS / 2.0, MOST_LEVELS)
               : a->now.origin == 0 ? clamp(2 * levels, FIRST_LEVELS, MOST_LEVELS)
                                    : FIRST_LEVELS);
    const double share = longest_in_x / distance_now(a);
    if (!is_outward(a) && share >= 1) {
        return unlimited;
    }
    return smaller(unlimited, fabs(log1p(a->now.outward * share)));
}

chart odl_approach_chart(const approach *a, double h, double longest)
{
    const stepper *const st = a->st;
    const double length = smaller(h, longest_element(a, longest));
    const double next = distance_now(a) * exp(a->now.outward * length);
    /* A sliver before the horizon would show no decay to judge the rest by. */
    const bool ends = is_beyond(a, next * (1 + a->now.outward * LEVEL * length), a->now.horizon);
    const double to = approach_x(a, ends ? a->now.horizon : next);
    chart map = {.kind = CHART_LOG,
                 .from = st->x,
                 .to = to != st->x ? to : next_toward(st->x, st->course.to),
                 .q = 1,
                 .origin = a->now.origin};
    map.q = odl_chart_t(&map, map.to) / 2;
    return map;
}

/* Twice the rest beyond the element, if G goes on decaying as it did across it. */
static double remainder_beyond(const stepper *st, size_t i)
{
    const frame *const fr = &st->fr;
    const size_t M = st->nodes->count;
    const size_t some = (M - 1) / 4 + 1; /* enough nodes that a zero of G fools neither end */
    double early = 0;
    double late = fabs(fr->end.f[i] * (st->trial.e.map.to - st->trial.e.map.origin));
    for (size_t k = 0; k < some; k++) {
        early = larger(early, fabs(fr->F[node_index(fr->n, i, k)]));
        late = larger(late, fabs(fr->F[node_index(fr->n, i, M - 1 - k)]));
    }
    if (late > early) { /* this may be the flank of anything */
        return HUGE_VAL;
    }
    /* However slowly it decays, the doubles end. */
    const double extent = smaller(st->now.h / log(early / late), MOST_HALVINGS * LN2);
    return late > 0 ? 2 * late * extent : 0;
}

outcome odl_record_approach(approach *a, const double *f_start)
{
    const stepper *const st = a->st;
    const frame *const fr = &st->fr;
    a->path = a->path ? a->path : odl_solution_new(fr->n, NULL);
    if (odelet_element_count(a->path) == MOST_PATH_ELEMENTS) {
        odl_solution_clear(a->path);
    }
    /* So that a large y costs the path no digits. */
    element from_zero = st->trial.e;
    from_zero.start = a->path_start;
    for (size_t i = 0; i < fr->n; i++) {
        from_zero.start[i] = integral_so_far(a, i);
    }
    if (!a->path || !odl_solution_append(a->path, &from_zero)) {
        return odl_fail_for_memory(st->report, st->x);
    }
    a->now.is_level = st->now.h > 1;
    for (size_t i = 0; i < fr->n; i++) {
        a->now.is_level &= is_level(f_start[i], fr->end.f[i]);
        a->each[i].remainder = remainder_beyond(st, i);
    }
    return GOING;
}

bool odl_rest_is_negligible(const approach *a, const check_points *checks)
{
    const stepper *const st = a->st;
    const course *const c = &st->course;
    bool all = true;
    for (size_t k = 0; k < checks->count; k++) {
        const double x = checks->x[k];
        all &= !before(c, st->x, x) || !before(c, x, c->to) ||
               !is_beyond(a, a->now.horizon, fabs(x - a->now.origin));
    }
    for (size_t i = 0; i < st->fr.n; i++) {
        all &= is_negligible(a, i) && a->books->accounts[i].norm >= LEAST_NORM;
    }
    return all;
}

bool odl_may_cut_short(const approach *a, bool overflows)
{
    const double distance = distance_now(a);
    if (levels_covered(a) < FEWEST_LEVELS) {
        return false;
    }
    if (!is_outward(a)) { /* rounding inside f, as in x / (exp(x) - 1), can spoil it this near */
        return distance < larger(a->now.first / ROOM_TO_SHOW, OTHER_SCALE * a->now.horizon);
    }
    bool negligible = true;
    for (size_t i = 0; i < a->st->fr.n; i++) {
        negligible &= is_negligible(a, i);
    }
    return negligible || overflows || distance > ROOM_TO_SHOW * a->now.first;
}

limit odl_limit_of_path(const approach *a, size_t i)
{
    const double outward = a->now.outward;
    const double first = fabs(odl_solution_element(a->path, 0).map.from - a->now.origin);
    const double last_level = outward * floor(outward * log2(distance_now(a)));
    const double levels = fabs(last_level - log2(first));
    const double stride = ceil(levels / (MOST_TERMS - 1));
    sequence q = {.count = (size_t)(levels / stride) + 1};
    if (q.count < FEWEST_TERMS) {
        return (limit){.value = NAN, .error = HUGE_VAL};
    }
    for (size_t m = 0; m < q.count; m++) {
        const double distance = exp2(last_level - outward * stride * (double)(q.count - 1 - m));
        const double x = approach_x(a, distance);
        const element e = odl_solution_element(a->path, odl_solution_find(a->path, x));
        q.sum[m] = e.start[i] + odl_element_rise(&e, i, odl_chart_t(&e.map, x));
        q.blur[m] = spacing(a->now.origin) / distance;
    }
    q.noise = 2 * spacing(q.sum[q.count - 1]);
    limit found = odl_find_limit(&q);
    found.ratio = pow(found.ratio, 1 / stride);
    return found;
}
