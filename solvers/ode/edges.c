#include "edges.h"

void odl_domain_lay_out(domain *d, const stepper *st, arena *memory)
{
    d->st = st;
    d->at = arena_doubles(memory, st->fr.n);
    d->inward = arena_doubles(memory, st->fr.n);
    d->point = new_probe(st->fr.n, memory);
}

void odl_forget_edges(domain *d)
{
    d->any = false;
    d->st->f->undefined.mend = NULL;
}

/* Where f leads out of its domain, the solution does end. */
static bool leads_out(const domain *d, size_t i)
{
    return d->point.f[i] * d->st->course.direction * d->inward[i] < 0;
}

static outcome continue_from_edge(void *self, double x, const double *y, double *dydx)
{
    domain *const d = self;
    const size_t n = d->st->fr.n;
    for (size_t i = 0; i < n; i++) {
        d->point.y[i] = is_beyond_edge(d, i, y[i]) ? d->at[i] : y[i];
    }
    const outcome result = odl_sample_point(d->st->f, x, d->point.y, d->point.f);
    for (size_t i = 0; i < n; i++) {
        dydx[i] = is_beyond_edge(d, i, y[i]) && leads_out(d, i) ? (double)NAN : d->point.f[i];
    }
    return result;
}

/* f itself, without the continuation. */
static outcome is_defined(domain *d, bool *defined)
{
    rhs *const f = d->st->f;
    const fallback kept = f->undefined;
    f->undefined.mend = NULL;
    const outcome result = sample_probe(&d->point, d->st);
    f->undefined = kept;
    *defined = first_not_finite(d->point.f, f->n) == f->n;
    return result;
}

/* NEARBY tolerances to one side of the start, unless an edge is known there. */
static double moved_value(const domain *d, size_t i, double side)
{
    const frame *const fr = &d->st->fr;
    const double y = fr->start.value[i] + side * NEARBY / fr->weight[i];
    return is_beyond_edge(d, i, y) ? fr->start.value[i] : y;
}

static outcome try_moving(domain *d, size_t first, size_t beyond, double side, bool *defined)
{
    reset_probe(&d->point, d->st);
    for (size_t i = first; i < beyond; i++) {
        d->point.y[i] = moved_value(d, i, side);
    }
    return is_defined(d, defined);
}

/* The one component whose move makes f undefined, by halving; or NO_COMPONENT. */
static outcome find_component(domain *d, double side, size_t *component)
{
    size_t first = 0;
    size_t beyond = d->st->fr.n;
    bool defined = true;
    outcome result = try_moving(d, first, beyond, side, &defined);
    const bool is_undefined = !defined;
    while (result == GOING && is_undefined && beyond - first > 1) {
        const size_t middle = first + (beyond - first) / 2;
        result = try_moving(d, first, middle, side, &defined);
        *(defined ? &first : &beyond) = middle;
    }
    /* An f that fails now and then has no edge. */
    defined = !is_undefined;
    for (unsigned k = 0; k < CONFIRMATIONS && result == GOING && !defined; k++) {
        result = try_moving(d, first, beyond, side, &defined);
    }
    *component = defined ? NO_COMPONENT : first;
    return result;
}

/* 0 is the likeliest edge, and then the double beside it. */
static double between(double inside, double outside)
{
    return inside == 0                     ? next_toward(0, outside)
           : (inside < 0) != (outside < 0) ? 0
                                           : inside + (outside - inside) / 2;
}

/* NaN if f is undefined at 0 itself, as a logarithm is: no solution can stay on that edge. */
static outcome bisect(domain *d, size_t i, double *inside, double outside)
{
    for (unsigned halvings = 0; halvings < 2 * DBL_MANT_DIG && outside != 0; halvings++) {
        const double y = d->point.y[i] = between(*inside, outside);
        bool defined = true;
        if (y == *inside || y == outside) {
            break;
        }
        if (is_defined(d, &defined) == FAILED) {
            return FAILED;
        }
        *(defined ? inside : &outside) = y;
    }
    *inside = outside != 0 ? *inside : (double)NAN;
    return GOING;
}

static outcome add_edge(domain *d, size_t i, double side)
{
    const stepper *const st = d->st;
    double edge = st->fr.start.value[i];
    const outcome result = bisect(d, i, &edge, moved_value(d, i, side));
    if (result == FAILED || isnan(edge)) {
        return result;
    }
    if (!d->any) {
        zero_values(d->at, st->fr.n);
        zero_values(d->inward, st->fr.n);
    }
    d->any = true;
    d->at[i] = edge;
    d->inward[i] = -side;
    st->f->undefined = (fallback){continue_from_edge, d};
    return GOING;
}

outcome odl_find_edge(domain *d)
{
    size_t i = NO_COMPONENT;
    bool defined = false;
    /* Where the start itself is undefined, as if f has failed for good, no edge is to blame. */
    outcome result = try_moving(d, 0, 0, 0, &defined);
    for (int side = -1; side <= 1 && defined && result == GOING; side += 2) {
        result = find_component(d, side, &i);
        result = result == GOING && i != NO_COMPONENT ? add_edge(d, i, side) : result;
    }
    return result;
}

outcome odl_ends_outside(domain *d, bool *outside)
{
    const stepper *const st = d->st;
    const double *const end = st->fr.end.value;
    bool defined = true;
    *outside = false;
    for (size_t i = 0; i < st->fr.n; i++) {
        *outside |= is_beyond_edge(d, i, end[i]);
    }
    if (!*outside) {
        return GOING;
    }
    d->point.x = st->trial.e.map.to;
    copy_values(d->point.y, end, st->fr.n);
    const outcome result = is_defined(d, &defined);
    if (defined) {
        odl_forget_edges(d);
    }
    *outside = !defined;
    return result;
}
