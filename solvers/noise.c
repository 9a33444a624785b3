#include "noise.h"

#include "course.h"
#include "diagnosis.h"
#include "newton.h"
#include "ode.h"
#include "sample.h"

/* A floor is as far above the inherited rounding as the least rtol is above y's own. */
#define FLOOR_ROUNDINGS (LEAST_RTOL / DBL_EPSILON)
/* Inherited rounding matters from this many of the component's own, and this many tolerances. */
#define OWN_ROUNDINGS 8
#define FELT 1e-5
/* What one spacing of x may do to y through f, in tolerances. */
#define HIGHEST_STAIR 0.1
#define CRAWLING_STAIR 1e-3
/* Under a looser rtol the last stair below a pole of 1/x would pass for low. */
#define LOOSEST_AT_A_POLE 1e-4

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

static double stair_width(const odelet_solver *s)
{
    return larger(spacing(s->x), gap_at_zero(s));
}

/* The weighted change of f over one stair, that many stairs back from the element's start, or from
 * the leg's end if the element gets there. */
static outcome stair_height(odelet_solver *s, unsigned back, double *height)
{
    const double stair = s->course.direction * stair_width(s);
    const double top = s->now.ends_leg ? on_leg(s, s->course.to) : s->x;
    for (unsigned k = 0; k < 2; k++) {
        const double x = on_leg(s, top - (back + k) * stair);
        if (odl_sample_point(s, x, s->fr.start.value, probe_vector(s, k)) == FAILED) {
            return FAILED;
        }
    }
    *height = odl_weighted_distance(&s->fr, probe_vector(s, 0), probe_vector(s, 1));
    return GOING;
}

outcome odl_check_stairs(odelet_solver *s, bool struggling)
{
    const double stair = stair_width(s);
    if (s->now.h > STAIRS_IN_SIGHT * stair || s->course.open) {
        return GOING;
    }
    const double highest =
        (struggling ? CRAWLING_STAIR / stair : HIGHEST_STAIR / smaller(stair, s->now.h)) *
        smaller(LOOSEST_AT_A_POLE / s->fr.rtol, 1);
    /* One high stair alone is a jump. */
    for (unsigned back = 0; back < 2; back++) {
        double height = 0;
        const outcome result = stair_height(s, back, &height);
        if (result == FAILED || !(height > highest)) {
            return result;
        }
    }
    return odl_fail_for_stall(s, false);
}
