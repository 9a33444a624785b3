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
    double *y; /* on the curve */
    double x[POINTS];
    double *f[POINTS];
    double singular; /* where f was not finite, or NaN */
} stencil;

void odl_locator_lay_out(locator *l, const stepper *st, arena *memory)
{
    l->st = st;
    l->y = arena_doubles(memory, st->fr.n);
    for (size_t k = 0; k < POINTS; k++) {
        l->f[k] = arena_doubles(memory, st->fr.n);
    }
}

static void follow_curve(const stepper *st, const seed_source *curve, double x, double *y)
{
    element cut = *curve->from;
    cut.count = curve->terms;
    const double t = curve->offset + ((x - st->x) - st->low) * curve->ratio;
    for (size_t i = 0; i < st->fr.n; i++) {
        y[i] = st->fr.start.value[i] +
               (odl_element_rise(&cut, i, t) - odl_element_rise(&cut, i, curve->offset));
    }
}

static outcome take_sample(stencil *p, size_t k, double x)
{
    const stepper *const st = p->st;
    const double *y = st->fr.start.value;
    if (p->curve) {
        follow_curve(st, p->curve, x, p->y);
        y = p->y;
    }
    p->x[k] = x;
    if (odl_sample_point(st->f, x, y, p->f[k]) == FAILED) {
        return FAILED;
    }
    p->singular = first_not_finite(p->f[k], st->fr.n) < st->fr.n ? x : p->singular;
    return isnan(p->singular) ? GOING : UNDEFINED;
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

static outcome fill_gaps(stencil *p, unsigned halvings)
{
    const outcome result = take_sample(p, 1, between(p->x[0], p->x[MIDDLE], halvings));
    return result == GOING ? take_sample(p, LAST - 1, between(p->x[LAST], p->x[MIDDLE], halvings))
                           : result;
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
    outcome result = GOING;
    for (size_t k = 0; k <= MIDDLE && result == GOING; k++) {
        result = take_sample(p, 2 * k, x[k]);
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
    }
    describe(p, &d, site);
    return GOING;
}

outcome odl_locate_break(locator *l, const seed_source *curve, double from, double to,
                         double negligible, break_site *site)
{
    stencil p = {.st = l->st, .curve = curve, .y = l->y, .singular = NAN};
    memcpy(p.f, l->f, sizeof p.f);
    *site = (break_site){.kind = BREAK_NONE, .x = from / 2 + to / 2};
    outcome result = open_stencil(&p, from, to);
    if (result == GOING && p.x[0] != p.x[MIDDLE] && p.x[MIDDLE] != p.x[LAST]) {
        result = narrow(&p, negligible, site);
    }
    if (result == UNDEFINED) {
        *site = (break_site){BREAK_UNDEFINED, p.singular, p.singular, p.singular, NULL, NULL};
    }
    site->f_left = p.f[0];
    site->f_right = p.f[LAST];
    return result == FAILED ? FAILED : GOING;
}
