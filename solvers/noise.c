#include "noise.h"

#include "course.h"
#include "newton.h"
#include "ode.h"
#include "sample.h"

/* A floor is as far above the inherited rounding as the least rtol is above y's own. */
#define FLOOR_ROUNDINGS (LEAST_RTOL / DBL_EPSILON)
/* Inherited rounding matters from this many of the component's own, and this many tolerances. */
#define OWN_ROUNDINGS 8
#define FELT 1e-5

/* Lowers `response` to f's change per rounding of y, as seen with a nudge of that many. */
static outcome respond(odelet_solver *s, double roundings, double *response)
{
    const frame *const fr = &s->fr;
    double *const y = probe_vector(s, 0);
    double *const f = probe_vector(s, 1);
    for (size_t i = 0; i < fr->n; i++) {
        y[i] = nudged(fr->start.value[i], i, fr->start.value[i], roundings);
    }
    if (odl_sample_point(s, on_leg(s, s->x), y, f) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        const double change = fabs((f[i] - fr->start.f[i]) / roundings);
        response[i] = isfinite(change) ? smaller(change, response[i]) : 0;
    }
    return GOING;
}

/* How long a disturbance of f adds up: for one element, or until stiffness absorbs it. */
static double memory_of(odelet_solver *s)
{
    const double h = smaller(s->control.h, s->course.longest);
    if (s->scheme != &odl_newton) {
        return h;
    }
    return s->newton.jacobians > 0 ? smaller(1 / odl_spectral_radius(s), h) : 0;
}

outcome odl_renew_floors(odelet_solver *s)
{
    frame *const fr = &s->fr;
    double *const response = probe_vector(s, 2);
    if (s->course.open || s->course.fresh || fr->n == 1) {
        return GOING;
    }
    for (size_t i = 0; i < fr->n; i++) {
        response[i] = HUGE_VAL;
    }
    /* Both ways, since a jump in f lies on one side only. */
    if (respond(s, 4096, response) == FAILED || respond(s, -4096, response) == FAILED) {
        return FAILED;
    }
    const double time = memory_of(s);
    fr->inherited = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double size = fabs(fr->start.value[i]);
        const double noise = response[i] * time;
        const double asked = s->own_atol[i] + fr->rtol * size;
        const bool felt = noise > larger(OWN_ROUNDINGS * spacing(size), FELT * asked);
        fr->atol[i] = larger(s->own_atol[i], felt ? FLOOR_ROUNDINGS * noise : 0);
        if (felt) {
            fr->weight[i] = weight_at(fr, i, size);
            fr->inherited = larger(fr->inherited, noise * fr->weight[i]);
        }
    }
    return GOING;
}

/* The largest weighted fourth difference of f along the tangent. */
static outcome fourth_difference(odelet_solver *s, double gap, double *size)
{
    static const double stencil[] = {1, -4, 6, -4, 1};
    const frame *const fr = &s->fr;
    double *const y = probe_vector(s, 0);
    double *const f = probe_vector(s, 1);
    double *const sum = probe_vector(s, 2);
    zero_values(sum, fr->n);
    for (size_t k = 0; k < 5; k++) {
        double x = s->x;
        copy_values(y, fr->start.value, fr->n);
        if (odl_glide(s, gap * (double)k, fr->start.f, &x, y, f) == FAILED) {
            return FAILED;
        }
        for (size_t i = 0; i < fr->n; i++) {
            sum[i] += stencil[k] * f[i];
        }
    }
    *size = odl_weighted_distance(fr, sum, NULL);
    return GOING;
}

outcome odl_sounds_noisy(odelet_solver *s, bool *noisy)
{
    const double h = smaller(s->control.h, fabs(s->course.to - s->x));
    double coarse = 0;
    double fine = 0;
    if (fourth_difference(s, h / 16, &coarse) == FAILED ||
        fourth_difference(s, h / 128, &fine) == FAILED) {
        return FAILED;
    }
    *noisy = fine > 0.02 * coarse && larger(fine, coarse) * h > 0.1;
    return GOING;
}

outcome odl_has_high_stairs(odelet_solver *s, bool *high)
{
    const frame *const fr = &s->fr;
    const double stair = spacing(s->x);
    double *const f = probe_vector(s, 0);
    if (s->now.h > 256 * stair || s->course.open) {
        return GOING;
    }
    const double behind = on_leg(s, s->x - s->course.direction * stair);
    if (odl_sample_point(s, behind, fr->start.value, f) == FAILED) {
        return FAILED;
    }
    *high = odl_weighted_distance(fr, f, fr->start.f) * stair > 1e-3;
    return GOING;
}
