#include "locate.h"

#include "course.h"
#include "ode.h"
#include "sample.h"

enum { POINTS = 5, MIDDLE = 2, LAST = 4 };
/* Over two halvings a second difference falls by 16 if f is smooth, and by at most 8 at a kink. */
#define SMOOTH_FALL 11
/* Fewer halvings than this cannot tell a break from a bend. */
#define FEWEST_HALVINGS 4
/* A kink is pinned once what is left of it would cost the rejected element this many tolerances. */
#define INVISIBLE 0.003

typedef struct {
    odelet_solver *s;
    const seed_source *curve;
    double x[POINTS];
    double *f[POINTS];
    double singular; /* where f was not finite, or NaN */
} stencil;

void odl_follow_curve(const odelet_solver *s, const seed_source *curve, double x, double *y)
{
    element cut = *curve->from;
    cut.count = curve->terms;
    const double t = curve->offset + ((x - s->x) - s->low) * curve->ratio;
    for (size_t i = 0; i < s->set.n; i++) {
        y[i] = s->fr.start.value[i] +
               (odl_element_rise(&cut, i, t) - odl_element_rise(&cut, i, curve->offset));
    }
}

static outcome take_sample(stencil *p, size_t k, double x)
{
    odelet_solver *const s = p->s;
    const double *y = s->fr.start.value;
    if (p->curve) {
        odl_follow_curve(s, p->curve, x, probe_vector(s, POINTS));
        y = probe_vector(s, POINTS);
    }
    p->x[k] = x;
    if (odl_sample_point(s, x, y, p->f[k]) == FAILED) {
        return FAILED;
    }
    p->singular = first_not_finite(p->f[k], s->set.n) < s->set.n ? x : p->singular;
    return isnan(p->singular) ? GOING : UNDEFINED;
}

/* 0 goes first: it is a likely place for a break, and a thousand halvings from its neighbours.
 * With no double in between, the outer point stands in, and keeps the break in view. */
static double between(double outer, double inner, unsigned halvings)
{
    if (halvings > 40 && (outer < 0) != (inner < 0) && outer != 0 && inner != 0) {
        return 0;
    }
    const double x = outer / 2 + inner / 2;
    return x == inner ? outer : x;
}

static outcome fill_gaps(stencil *p, unsigned halvings)
{
    const outcome result = take_sample(p, 1, between(p->x[0], p->x[MIDDLE], halvings));
    return result == GOING ? take_sample(p, 3, between(p->x[LAST], p->x[MIDDLE], halvings))
                           : result;
}

/* The weighted second difference at point k, against the chord, since rounding spoils the equal
 * spacing in the end. What rounding of f could explain does not count. */
static double bend(const stencil *p, size_t k)
{
    const frame *const fr = &p->s->fr;
    const double share = (p->x[k] - p->x[k - 1]) / (p->x[k + 1] - p->x[k - 1]);
    double largest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double left = p->f[k - 1][i];
        const double gap = (p->f[k][i] - left) - share * (p->f[k + 1][i] - left);
        largest = larger((fabs(gap) - 4 * spacing(left)) * fr->weight[i], largest);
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
    const size_t source[POINTS] = {best - 1, (best + 2) % POINTS, best, (best + 3) % POINTS,
                                   best + 1};
    for (size_t k = 0; k < POINTS; k++) {
        p->x[k] = old.x[source[k]];
        p->f[k] = old.f[source[k]];
    }
    return largest;
}

static bool is_exhausted(const stencil *p)
{
    const double x = p->x[MIDDLE];
    return (nextafter(x, p->x[0]) == p->x[0] && nextafter(x, p->x[LAST]) == p->x[LAST]) ||
           fabs(p->x[LAST] - p->x[0]) < DBL_MIN;
}

/* Whether the stencil has closed in on exactly 0. */
static bool is_pinned_to_zero(const stencil *p, unsigned halvings)
{
    return halvings > 64 && (p->x[0] == 0 || p->x[MIDDLE] == 0 || p->x[LAST] == 0);
}

static break_kind classify(double first, double last, unsigned halvings)
{
    if (halvings < FEWEST_HALVINGS) {
        return BREAK_NONE;
    }
    return last > 4 * first ? BREAK_SINGULAR : last > first / 4 ? BREAK_JUMP : BREAK_KINK;
}

/* Of the two doubles that a jump lies between, the even one is likelier to be the user's number. */
static double rounder_side(const stencil *p)
{
    const frame *const fr = &p->s->fr;
    const bool first_gap = odl_weighted_distance(fr, p->f[0], p->f[MIDDLE]) >
                           odl_weighted_distance(fr, p->f[LAST], p->f[MIDDLE]);
    return bits_of(p->x[MIDDLE]) % 2 == 0 ? p->x[MIDDLE] : p->x[first_gap ? 0 : LAST];
}

static outcome open_stencil(stencil *p, double from, double to)
{
    const double x[] = {on_leg(p->s, from), on_leg(p->s, from / 2 + to / 2), on_leg(p->s, to)};
    outcome result = GOING;
    for (size_t k = 0; k < POINTS; k++) {
        p->f[k] = probe_vector(p->s, k);
    }
    for (size_t k = 0; k < 3 && result == GOING; k++) {
        result = take_sample(p, 2 * k, x[k]);
    }
    return result;
}

static void narrow(stencil *p, double negligible, break_site *site, outcome *result)
{
    const double reach = 4 * fabs(p->x[LAST] - p->x[0]); /* about the element's length */
    const double edges[] = {p->x[0], p->x[LAST]};
    double sizes[3] = {0}; /* the latest first */
    double first = 0;
    unsigned halvings = 0;
    bool exact = false;
    bool narrow_enough = false;
    while (!exact && !narrow_enough && (*result = fill_gaps(p, halvings)) == GOING) {
        sizes[2] = sizes[1];
        sizes[1] = sizes[0];
        sizes[0] = close_in(p);
        first = halvings++ < 2 ? sizes[0] : first;
        site->x = p->x[MIDDLE];
        /* A bend that has lasted long is as good as a kink, unless it lies beyond the search. */
        const bool at_edge = p->x[0] == edges[0] || p->x[LAST] == edges[1];
        if (sizes[0] * SMOOTH_FALL <= sizes[2] && (at_edge || halvings < 5 * FEWEST_HALVINGS)) {
            return;
        }
        exact = is_exhausted(p) || is_pinned_to_zero(p, halvings) || sizes[0] * reach < INVISIBLE;
        narrow_enough = halvings >= FEWEST_HALVINGS && sizes[0] > first / 4 &&
                        sizes[0] * fabs(p->x[LAST] - p->x[0]) < negligible;
    }
    site->kind = classify(first, sizes[0], is_exhausted(p) ? FEWEST_HALVINGS : halvings);
    site->x = is_pinned_to_zero(p, halvings)      ? 0
              : site->kind == BREAK_JUMP && exact ? rounder_side(p)
                                                  : site->x;
    site->left = exact ? site->x : p->x[0];
    site->right = exact ? site->x : p->x[LAST];
}

outcome odl_locate_break(odelet_solver *s, const seed_source *curve, double from, double to,
                         double negligible, break_site *site)
{
    stencil p = {.s = s, .curve = curve, .singular = NAN};
    *site = (break_site){.kind = BREAK_NONE, .x = from / 2 + to / 2};
    outcome result = open_stencil(&p, from, to);
    if (result == GOING && p.x[0] != p.x[MIDDLE] && p.x[MIDDLE] != p.x[LAST]) {
        narrow(&p, negligible, site, &result);
    }
    if (result == UNDEFINED) {
        *site = (break_site){BREAK_UNDEFINED, p.singular, p.singular, p.singular, NULL, NULL};
    }
    site->f_left = p.f[0];
    site->f_right = p.f[LAST];
    return result == FAILED ? FAILED : GOING;
}
