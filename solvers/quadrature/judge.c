/* One element of an integral, and its error. In a logarithmic chart the element integrates
 * G = f (x - origin); in a linear one G is f. */
#include "basis.h"
#include "course.h"
#include "integral.h"
#include "ode.h"
#include "sample.h"

/* From a residual to an error. A series that still falls is far better than its residual; one
 * that has stopped may hide a singularity between its nodes. */
#define SMOOTH_ERROR 0.25
#define ROUGH_ERROR 2.0
#define NOISE_ERROR 0.2
/* A faint break can hide under a falling series. Where the tolerance has room, the estimate allows
 * for that. */
#define CAUTION 32
#define CAUTIOUS_SHARE 0.05
#define OTHER_PARITY 0.25
/* A series has stopped falling when four more terms gain less than this. */
#define PLATEAU 0.15
/* Roundings of G and of x that a residual may hold. */
#define ROUNDINGS 8
/* On a plateau it may hold more, as f loses digits of its own: exp(-400) loses three. */
#define MOST_ROUNDINGS 1000
/* Whatever the tolerance, f is resolved to this share of its mass: the flank of a peak may be all
 * that shows of it. */
#define LOOSEST 1e-6
/* The running integral keeps its relative accuracy down to this share of the whole. */
#define SMALLEST_SHARE 1e-3
#define LEAST_TOLERANCE 1e-300

double odl_integral_tolerance(const odelet_solver *s, size_t component, double y, double mass)
{
    const account *const a = &s->integral->accounts[component];
    const double least = SMALLEST_SHARE * a->glimpse;
    const double asked =
        s->set.atol[component] + s->fr.rtol * larger(larger(a->scale, least), fabs(y));
    const double seen = larger(mass, least);
    /* An earlier pass that missed most of the mass set too tight a target. */
    const double target = a->target * larger(seen / a->target_mass, 1);
    return larger(smaller(smaller(target, asked), LOOSEST * seen), LEAST_TOLERANCE);
}

/* What the rounding of x does to the integral of one component. */
static double blur_of_x(const odelet_solver *s, size_t i)
{
    const frame *const fr = &s->fr;
    double blur = 0;
    for (size_t k = 1; k < s->nodes->count; k++) {
        const double size = smaller(fabs(fr->X[k]), fabs(fr->X[k - 1]));
        blur += fabs(*node_value(fr, i, k) - *node_value(fr, i, k - 1)) * spacing(size);
    }
    return blur;
}

/* Nodes are rounded to doubles, which near a singularity moves them by much of their distance
 * from it. The interpolant's slope moves the samples back, to second order. */
static void undo_node_shifts(const odelet_solver *s)
{
    const frame *const fr = &s->fr;
    const size_t M = s->nodes->count;
    const chart *const map = &s->trial.e.map;
    const double finest =
        smaller(fabs(odl_chart_stretch(map, map->from)), fabs(odl_chart_stretch(map, map->to)));
    const double worst = spacing(larger(fabs(map->from), fabs(map->to))) / finest;
    if (worst < 32 * DBL_EPSILON || worst > 0.1 || (map->kind == CHART_LOG && map->origin == 0)) {
        return;
    }
    double shift[MOST_NODES];
    for (size_t k = 0; k < M; k++) {
        shift[k] = odl_chart_t(map, fr->X[k]) - s->nodes->t[k];
    }
    for (size_t i = 0; i < fr->n; i++) {
        double sampled[MOST_NODES];
        for (size_t k = 0; k < M; k++) {
            sampled[k] = *node_value(fr, i, k);
        }
        for (size_t visit = 0; visit < 2 * M; visit++) {
            const size_t k = visit < M ? visit : visit - M;
            double slope = 0;
            for (size_t j = 0; j < M; j++) {
                slope += s->table->derivative[k][j] * *node_value(fr, i, j);
            }
            *node_value(fr, i, k) = sampled[k] - shift[k] * slope;
        }
    }
}

double odl_integral_correct(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const frame *const fr = &s->fr;
    const chart *const map = &s->trial.e.map;
    for (size_t i = 0; i < fr->n; i++) {
        entry *const e = &in->entries[i];
        *e = (entry){.noise = blur_of_x(s, i)};
        for (size_t k = 0; k < s->nodes->count; k++) {
            double *const G = node_value(fr, i, k);
            *G *= stretch_at(map, fr->X[k]);
            e->mass += s->table->weight[k] * fabs(*G * map->q);
            if (!isfinite(e->mass)) {
                in->bad_x = fr->X[k];
                return NAN;
            }
        }
        fr->start.f[i] = in->edge[i] * stretch_at(map, map->from);
    }
    undo_node_shifts(s);
    if (in->at_leg_start) {
        odl_open_start(fr, s->table);
    }
    return 0;
}

/* The largest of `count` terms of the slope's series, the last of which is `skipped` from its
 * end. s_mu is (P_(mu+1) - P_(mu-1)) / (2 mu + 1). */
static double top_terms(const element *e, size_t i, size_t count, size_t skipped)
{
    double largest = 0;
    for (size_t mu = e->count - skipped - count; mu < e->count - skipped; mu++) {
        largest = larger(largest, fabs(e->B[i * e->stride + mu]));
    }
    return largest / (double)(2 * e->count - 1);
}

/* Two terms show a plateau early, and four are not small by luck. */
static bool has_stopped_falling(const element *e, size_t i)
{
    return e->count < LANES || top_terms(e, i, 2, 0) > PLATEAU * top_terms(e, i, 2, 4) ||
           top_terms(e, i, 4, 0) > PLATEAU * top_terms(e, i, 4, 4);
}

/* Whether x is so coarse here that the nodes cannot be where they should. */
static bool is_coarse(const chart *map)
{
    const double grain = spacing(map->to);
    return fabs(map->to - map->from) < 64 * grain ||
           (map->kind == CHART_LOG && fabs(map->to - map->origin) < 1e4 * grain);
}

/* The residual that rounding could explain. An f that is exact at the rounded x has no blur, so
 * that counts only once a plateau has shown it. */
static double rounding_level(integral_state *in, const chart *map, double residual, double mass,
                             double blur, bool rough)
{
    if (map->kind == CHART_LOG && is_coarse(map)) {
        blur += mass * spacing(map->to) / fabs(map->to - map->origin);
    }
    const double most = MOST_ROUNDINGS * spacing(mass) + ROUNDINGS * blur;
    in->blurred |= rough && residual <= most && residual > 0.01 * most && !is_coarse(map);
    return rough || is_coarse(map) ? most : ROUNDINGS * (spacing(mass) + (in->blurred ? blur : 0));
}

/* Books one component's residual as error or as rounding, and returns it in tolerances. */
static double weigh_residual(odelet_solver *s, size_t i, double residual, bool *rough)
{
    integral_state *const in = s->integral;
    const element *const el = &s->trial.e;
    entry *const e = &in->entries[i];
    const double blur = e->noise;
    *rough = has_stopped_falling(el, i);

    /* Shares that fall like 1 / k add up slowly, however many elements follow. */
    const double whole =
        odl_integral_tolerance(s, i, s->fr.end.value[i], in->accounts[i].mass + e->mass);
    const double tolerance = in->margin * in->slack * whole / (double)(in->elements + 8);
    s->fr.weight[i] = 1 / tolerance;

    e->noise = spacing(e->mass);
    const double level = rounding_level(in, &el->map, residual, e->mass, blur, *rough);
    if (residual <= level) {
        e->noise += NOISE_ERROR * residual;
        /* f that changes wholly from one double to the next may hide any mass between them. */
        e->error = el->map.kind == CHART_LINEAR && blur > 0.1 * e->mass ? ROUNDINGS * blur : 0;
        *rough = false;
        /* A high power, so that elements grow until their own error shows above the noise. */
        return smaller(pow(residual / level, 4), NOISE_ERROR * residual / tolerance);
    }
    const double error =
        *rough ? ROUGH_ERROR * larger(residual, el->count < LANES ? 0 : top_terms(el, i, 3, 0))
               : SMOOTH_ERROR * residual;
    e->error = larger(error, smaller(CAUTION * error, CAUTIOUS_SHARE * tolerance));
    return error / tolerance;
}

/* Raises each component's residual to the polynomial's miss of f at x. */
static outcome compare(odelet_solver *s, double x, const double *f, double *residual)
{
    const element *const e = &s->trial.e;
    const double t = odl_chart_t(&e->map, x);
    for (size_t i = 0; i < s->set.n; i++) {
        const double slope =
            e->slope[i] + odl_basis_sum(BASIS_S, e->count, e->B + i * e->stride, t);
        const double miss = fabs(e->map.q * stretch_at(&e->map, x) * f[i] - slope);
        if (!isfinite(miss + s->fr.end.value[i])) {
            s->integral->bad_x = x;
            return UNDEFINED;
        }
        residual[i] = larger(residual[i], miss);
    }
    return GOING;
}

static outcome sample_and_compare(odelet_solver *s, double x, double *f, double *residual)
{
    x = on_leg(s, x);
    return odl_sample_point(s, x, s->fr.start.value, f) == FAILED ? FAILED
                                                                  : compare(s, x, f, residual);
}

static outcome measure_residuals(odelet_solver *s, double *residual)
{
    integral_state *const in = s->integral;
    const element *const e = &s->trial.e;
    for (size_t i = 0; i < s->set.n; i++) {
        residual[i] = OTHER_PARITY * top_terms(e, i, 1, 0);
    }
    outcome result = sample_and_compare(s, e->map.to, s->fr.end.f, residual);
    if (result == GOING && in->at_leg_start) {
        result = compare(s, on_leg(s, s->x), in->edge, residual);
    }
    for (size_t k = 0; k < in->witness_count && result == GOING; k++) {
        const double x = in->witnesses[k];
        if (before(s, e->map.from, x) && before(s, x, e->map.to)) {
            result = sample_and_compare(s, x, probe_vector(s, 1), residual);
        }
    }
    return result;
}

outcome odl_integral_judge(odelet_solver *s)
{
    integral_state *const in = s->integral;
    frame *const fr = &s->fr;
    double *const residual = probe_vector(s, 0);
    s->set.kernel.gauss->finish(fr, s->table, s->trial.e.map.q);
    zero_values(fr->end.f, fr->n);
    s->set.kernel.gauss->expand(fr, s->table, s->trial.e.map.q, &s->trial.e, s->trial.sizes);
    const outcome result = measure_residuals(s, residual);
    if (result != GOING) {
        return result;
    }
    for (size_t i = 0; i < fr->n; i++) {
        bool rough = false;
        const double error = weigh_residual(s, i, residual[i], &rough);
        if (i == 0 || !(error <= s->now.error)) {
            s->now.error = error;
            in->worst = i;
            in->rough = rough;
        }
    }
    return s->now.error <= 1 && in->approach.active ? odl_record_approach(s) : GOING;
}

outcome odl_integral_ready(odelet_solver *s)
{
    const frame *const fr = &s->fr;
    for (size_t i = 0; i < fr->n; i++) {
        s->trial.e.start[i] = fr->start.value[i];
        step_value(fr, i, odl_element_rise(&s->trial.e, i, 2));
    }
    return READY;
}
