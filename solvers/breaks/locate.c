#include "locate.h"

enum { POINTS = STENCIL_POINTS, MIDDLE = POINTS / 2, LAST = POINTS - 1 };
/* Over two halvings a second difference falls by 16 if f is smooth, and by at most 8 at a kink. */
#define SMOOTH_FALL 11
/* Fewer halvings than this cannot tell a break from a bend. */
#define FEWEST_HALVINGS 4
/* A bend that has lasted this many is as good as a kink. */
#define MANY_HALVINGS 20
/* A jump keeps its size to within this factor, wherever it lies among the points. */
#define JUMP_WOBBLE 4

typedef struct {
    const stepper *st;
    const seed_source *curve;
    double x[POINTS];
    double *f[POINTS];
    double singular; /* where f was not finite, or NaN */
    size_t ready;    /* points whose f lies in the lanes */
    double ready_x[LANES];
} stencil;

void odl_locator_lay_out(locator *l, const stepper *st, arena *memory)
{
    l->st = st;
    l->y = arena_doubles(memory, st->fr.n);
    for (size_t k = 0; k < POINTS; k++) {
        l->f[k] = arena_doubles(memory, st->fr.n);
    }
}

static outcome note_sample(stencil *p, size_t k, double x)
{
    const size_t n = p->st->fr.n;
    p->x[k] = x;
    p->singular = first_not_finite(p->f[k], n) < n ? x : p->singular;
    return isnan(p->singular) ? GOING : UNDEFINED;
}

/* f at `count` points of the curve, into the lanes of the stepper's F. */
static outcome sample_lanes(const stencil *p, size_t count, const double *x)
{
    const stepper *const st = p->st;
    const frame *const fr = &st->fr;
    alignas(LANE_ALIGNMENT) double X[LANES];
    node_set points = {.count = count, .blocks = 1};
    for (size_t lane = 0; lane < LANES; lane++) {
        X[lane] = x[fewer(lane, count - 1)];
        points.t[lane] = (X[lane] - st->x) - st->low;
    }
    if (p->curve) {
        st->kernel.gauss->seed(fr, &points, p->curve);
    } else {
        st->kernel.gauss->spread(fr->n, fr->start.value, fr->Y);
    }
    return odl_sample(st->f, count, X, fr->Y, fr->F);
}

static outcome take_lane(stencil *p, size_t k, size_t lane, double x)
{
    const frame *const fr = &p->st->fr;
    for (size_t i = 0; i < fr->n; i++) {
        p->f[k][i] = fr->F[i * LANES + lane];
    }
    return note_sample(p, k, x);
}

/* 0 goes first: it is a likely place for a break, and a thousand halvings from its neighbours.
 * With no double in between, the outer point stands in, and keeps the break in view. */
static double between(double outer, double inner, unsigned halvings)
{
    if (halvings > 2 * MANY_HALVINGS && (outer < 0) != (inner < 0) && outer != 0 && inner != 0) {
        return 0;
    }
    const double x = outer / 2 + inner / 2;
    return x == inner ? outer : x;
}

/* A batch has room for the next halving's points too, wherever that goes. */
static outcome fill_gaps(stencil *p, unsigned halvings)
{
    const double wanted[] = {between(p->x[0], p->x[MIDDLE], halvings),
                             between(p->x[LAST], p->x[MIDDLE], halvings)};
    size_t lane = 0;
    while (lane + 1 < p->ready &&
           !(p->ready_x[lane] == wanted[0] && p->ready_x[lane + 1] == wanted[1])) {
        lane++;
    }
    if (lane + 1 >= p->ready) {
        const double next[] = {wanted[0],
                               wanted[1],
                               between(p->x[0], wanted[0], halvings + 1),
                               between(p->x[MIDDLE], wanted[0], halvings + 1),
                               between(p->x[MIDDLE], wanted[1], halvings + 1),
                               between(p->x[LAST], wanted[1], halvings + 1)};
        p->ready = p->st->f->batch ? sizeof next / sizeof *next : 2;
        copy_values(p->ready_x, next, p->ready);
        lane = 0;
        if (sample_lanes(p, p->ready, next) == FAILED) {
            return FAILED;
        }
    }
    const outcome result = take_lane(p, 1, lane, wanted[0]);
    return result == GOING ? take_lane(p, LAST - 1, lane + 1, wanted[1]) : result;
}

/* The weighted second difference at point k, against the chord, since rounding spoils the equal
 * spacing in the end. What rounding of f could explain does not count. */
static double bend(const stencil *p, size_t k)
{
    const frame *const fr = &p->st->fr;
    const double share = (p->x[k] - p->x[k - 1]) / (p->x[k + 1] - p->x[k - 1]);
    double largest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double left = p->f[k - 1][i];
        const double gap = (p->f[k][i] - left) - share * (p->f[k + 1][i] - left);
        largest = larger((fabs(gap) - rounding_of(left)) * fr->weight[i], largest);
    }
    return smaller(2 * largest, DBL_MAX);
}

/* Keeps the three points around the largest bend, and returns that. */
static double close_in(stencil *p)
{
    size_t best = MIDDLE;
    double largest = bend(p, MIDDLE);
    for (size_t k = 1; k < LAST; k += 2) {
        const double size = bend(p, k);
        if (size > largest) {
            best = k;
            largest = size;
        }
    }
    const stencil old = *p;
    const size_t source[POINTS] = {best - 1, (best + 2) % POINTS, best,
                                   (best + POINTS - 2) % POINTS, best + 1};
    for (size_t k = 0; k < POINTS; k++) {
        p->x[k] = old.x[source[k]];
        p->f[k] = old.f[source[k]];
    }
    return largest;
}

static bool is_exhausted(const stencil *p)
{
    const double x = p->x[MIDDLE];
    return (next_toward(x, p->x[0]) == p->x[0] && next_toward(x, p->x[LAST]) == p->x[LAST]) ||
           fabs(p->x[LAST] - p->x[0]) < DBL_MIN;
}

/* Whether the stencil has closed in on exactly 0, more finely than it could on any other x. */
static bool is_pinned_to_zero(const stencil *p, unsigned halvings)
{
    return halvings > DBL_MANT_DIG + FEWEST_HALVINGS &&
           (p->x[0] == 0 || p->x[MIDDLE] == 0 || p->x[LAST] == 0);
}

static break_kind classify(double first, double last, unsigned halvings)
{
    if (halvings < FEWEST_HALVINGS) {
        return BREAK_NONE;
    }
    return last > JUMP_WOBBLE * first   ? BREAK_SINGULAR
           : last > first / JUMP_WOBBLE ? BREAK_JUMP
                                        : BREAK_KINK;
}

/* Of the two doubles that a jump lies between, the even one is likelier to be the user's number. */
static double rounder_side(const stencil *p)
{
    const frame *const fr = &p->st->fr;
    const bool first_gap = odl_weighted_distance(fr, p->f[0], p->f[MIDDLE]) >
                           odl_weighted_distance(fr, p->f[LAST], p->f[MIDDLE]);
    return bits_of(p->x[MIDDLE]) % 2 == 0 ? p->x[MIDDLE] : p->x[first_gap ? 0 : LAST];
}

static outcome open_stencil(stencil *p, double from, double to)
{
    const course *const c = &p->st->course;
    const double x[] = {on_leg(c, from), on_leg(c, from / 2 + to / 2), on_leg(c, to)};
    outcome result = sample_lanes(p, MIDDLE + 1, x);
    for (size_t k = 0; k <= MIDDLE && result == GOING; k++) {
        result = take_lane(p, 2 * k, k, x[k]);
    }
    return result;
}

typedef struct {
    double first, latest[3]; /* bends, the last one first */
    unsigned halvings;
    bool exact; /* the middle point is the break, as far as anyone can tell */
} descent;

static void describe(const stencil *p, const descent *d, break_site *site)
{
    site->kind = classify(d->first, d->latest[0], is_exhausted(p) ? FEWEST_HALVINGS : d->halvings);
    if (is_pinned_to_zero(p, d->halvings)) {
        site->x = 0;
    } else if (site->kind == BREAK_JUMP && d->exact) {
        site->x = rounder_side(p);
    }
    site->left = d->exact ? site->x : p->x[0];
    site->right = d->exact ? site->x : p->x[LAST];
}

static double jump_between(const stencil *p, size_t a, size_t b)
{
    return odl_weighted_distance(&p->st->fr, p->f[a], p->f[b]);
}

static void swap_points(stencil *p, size_t a, size_t b)
{
    const stencil old = *p;
    p->x[a] = old.x[b];
    p->f[a] = old.f[b];
    p->x[b] = old.x[a];
    p->f[b] = old.f[a];
}

/* Once a jump dwarfs the rest of f's change, plain bisection takes half the samples, and a batch
 * splits the bracket nine ways. */
static outcome bisect_jump(stencil *p, double negligible, break_site *site)
{
    const size_t count = p->st->f->batch ? LANES : 1;
    swap_points(p, MIDDLE, jump_between(p, 0, MIDDLE) > jump_between(p, MIDDLE, LAST) ? LAST : 0);
    const double first = jump_between(p, 0, LAST);
    double height = first;
    /* A jump may grow as the bracket closes, and so outlast the doubles. */
    while (height * fabs(p->x[LAST] - p->x[0]) >= negligible && height > first / JUMP_WOBBLE &&
           fabs(p->x[LAST] - p->x[0]) > larger(rounding_of(p->x[0]), SHORTEST_STEP)) {
        double x[LANES];
        for (size_t k = 0; k < count; k++) {
            x[k] = p->x[0] + (p->x[LAST] - p->x[0]) * (double)(k + 1) / (double)(count + 1);
        }
        outcome result = sample_lanes(p, count, x);
        bool is_beyond = false;
        for (size_t k = 0; k < count && !is_beyond && result == GOING; k++) {
            result = take_lane(p, MIDDLE, k, x[k]);
            is_beyond = jump_between(p, 0, MIDDLE) > jump_between(p, MIDDLE, LAST);
            swap_points(p, MIDDLE, is_beyond ? LAST : 0);
        }
        if (result != GOING) {
            return result;
        }
        height = jump_between(p, 0, LAST);
    }
    *site = (break_site){.kind = height > first / JUMP_WOBBLE ? BREAK_JUMP : BREAK_NONE,
                         .x = p->x[0],
                         .left = p->x[0],
                         .right = p->x[LAST]};
    return GOING;
}

/* Whether all the change across the stencil lies in one half, and the bracket that would do is not
 * lost in x's rounding. */
static bool is_plain_jump(const stencil *p, const descent *d, double negligible)
{
    const double halves[] = {jump_between(p, 0, MIDDLE), jump_between(p, MIDDLE, LAST)};
    const double height = larger(halves[0], halves[1]);
    return d->halvings >= FEWEST_HALVINGS &&
           classify(d->first, d->latest[0], d->halvings) == BREAK_JUMP &&
           height > CLEARLY * smaller(halves[0], halves[1]) &&
           !is_coarse(negligible / height, larger(fabs(p->x[0]), fabs(p->x[LAST])));
}

static outcome narrow(stencil *p, double negligible, break_site *site)
{
    const double reach = CLEARLY * fabs(p->x[LAST] - p->x[0]); /* beyond the element's length */
    const double edges[] = {p->x[0], p->x[LAST]};
    descent d = {0};
    bool narrow_enough = false;
    while (!d.exact && !narrow_enough && d.halvings < MOST_HALVINGS) {
        const outcome result = fill_gaps(p, d.halvings);
        if (result != GOING) {
            return result;
        }
        const double size = close_in(p);
        d = (descent){d.halvings < 2 ? size : d.first,
                      {size, d.latest[0], d.latest[1]},
                      d.halvings + 1,
                      false};
        site->x = p->x[MIDDLE];
        /* At an edge the bend may lie beyond the search. */
        const bool at_edge = p->x[0] == edges[0] || p->x[LAST] == edges[1];
        if (size * SMOOTH_FALL <= d.latest[2] && (at_edge || d.halvings < MANY_HALVINGS)) {
            return GOING;
        }
        d.exact = is_exhausted(p) || is_pinned_to_zero(p, d.halvings) || size * reach < HARMLESS;
        narrow_enough = d.halvings >= FEWEST_HALVINGS && size > d.first / JUMP_WOBBLE &&
                        size * fabs(p->x[LAST] - p->x[0]) < negligible;
        if (!d.exact && !narrow_enough && is_plain_jump(p, &d, negligible)) {
            return bisect_jump(p, negligible, site);
        }
    }
    describe(p, &d, site);
    return GOING;
}

outcome odl_locate_break(locator *l, const seed_source *curve, double from, double to,
                         double negligible, break_site *site)
{
    stencil p = {.st = l->st, .curve = curve, .singular = NAN};
    memcpy(p.f, l->f, sizeof p.f);
    *site = (break_site){.kind = BREAK_NONE, .x = from / 2 + to / 2};
    outcome result = open_stencil(&p, from, to);
    if (result == GOING && p.x[0] != p.x[MIDDLE] && p.x[MIDDLE] != p.x[LAST]) {
        result = narrow(&p, negligible, site);
    }
    if (result == UNDEFINED) {
        *site = (break_site){BREAK_UNDEFINED, p.singular, p.singular, p.singular, NULL, NULL};
    }
    memcpy(l->f, p.f, sizeof p.f);
    l->outer[0] = p.x[0];
    l->outer[1] = p.x[LAST];
    site->f_left = p.f[0];
    site->f_right = p.f[LAST];
    return result == FAILED ? FAILED : GOING;
}

outcome odl_is_timed(locator *l, const seed_source *curve, const break_site *site, bool *timed)
{
    const stepper *const st = l->st;
    const element *const e = curve->from;
    const element cut = {.count = curve->terms, .stride = e->stride, .slope = e->slope, .B = e->B};
    for (size_t i = 0; i < st->fr.n; i++) {
        const double slope = site->f_left[i];
        const bool is_clock = slope == site->f_right[i] &&
                              fabs(slope - st->fr.start.f[i]) <= OTHER_SCALE * rounding_of(slope);
        const double t = curve->offset + ((l->outer[is_clock] - st->x) - st->low) * curve->ratio;
        l->y[i] = st->fr.start.value[i] +
                  (odl_element_rise(&cut, i, t) - odl_element_rise(&cut, i, curve->offset));
    }
    const outcome result = odl_sample_point(st->f, l->outer[1], l->y, l->f[1]);
    *timed = !(odl_weighted_distance(&st->fr, l->f[1], site->f_left) <
               odl_weighted_distance(&st->fr, l->f[1], site->f_right));
    return result;
}
