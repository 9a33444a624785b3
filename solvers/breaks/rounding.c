#include "rounding.h"

/* What one ulp of x may do to y through f, in tolerances. */
#define HIGHEST_STEP 0.1
#define CRAWLING_STEP 1e-3
/* Under a looser rtol the last step below a pole of 1/x would pass for low. */
#define LOOSEST_AT_A_POLE 1e-4

void odl_rounding_lay_out(rounding_meter *m, const stepper *st, arena *memory)
{
    m->st = st;
    m->probe = new_probe(st->fr.n, memory);
    m->level = arena_doubles(memory, st->fr.n);
}

/* Lowers the levels to f's change per rounding of y, as seen with a nudge of that many. */
static outcome respond(rounding_meter *m, double roundings)
{
    const frame *const fr = &m->st->fr;
    m->probe.x = m->st->x;
    for (size_t i = 0; i < fr->n; i++) {
        m->probe.y[i] = nudged(fr->start.value[i], i, fr->start.value[i], roundings);
    }
    if (sample_probe(&m->probe, m->st) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        const double change = fabs((m->probe.f[i] - fr->start.f[i]) / roundings);
        m->level[i] = isfinite(change) ? smaller(change, m->level[i]) : 0;
    }
    return GOING;
}

outcome odl_measure_rounding(rounding_meter *m)
{
    for (size_t i = 0; i < m->st->fr.n; i++) {
        m->level[i] = HUGE_VAL;
    }
    /* Both ways, since a jump in f lies on one side only. */
    return respond(m, 4096) == FAILED ? FAILED : respond(m, -4096);
}

/* The largest weighted fourth difference of f along the tangent. */
static outcome fourth_difference(rounding_meter *m, double gap, double *size)
{
    static const double stencil[] = {1, -4, 6, -4, 1};
    const frame *const fr = &m->st->fr;
    zero_values(m->level, fr->n);
    for (size_t k = 0; k < 5; k++) {
        reset_probe(&m->probe, m->st);
        if (euler_step(&m->probe, m->st, gap * (double)k, fr->start.f) == FAILED) {
            return FAILED;
        }
        for (size_t i = 0; i < fr->n; i++) {
            m->level[i] += stencil[k] * m->probe.f[i];
        }
    }
    *size = odl_weighted_distance(fr, m->level, NULL);
    return GOING;
}

outcome odl_sounds_noisy(rounding_meter *m, bool *noisy)
{
    const stepper *const st = m->st;
    const double h = smaller(st->control.h, fabs(st->course.to - st->x));
    double coarse = 0;
    double fine = 0;
    if (fourth_difference(m, h / 16, &coarse) == FAILED ||
        fourth_difference(m, h / 128, &fine) == FAILED) {
        return FAILED;
    }
    *noisy = fine > 0.02 * coarse && larger(fine, coarse) * h > 0.1;
    return GOING;
}

static double ulp_of_x(const stepper *st)
{
    return larger(spacing(st->x), gap_at_zero(&st->course));
}

/* The weighted change of f over one ulp of x, that many ulps back from the element's start, or from
 * the leg's end if the element gets there. */
static outcome change_over_ulp(rounding_meter *m, unsigned back, double *height)
{
    const stepper *const st = m->st;
    const course *const c = &st->course;
    const double ulp = c->direction * ulp_of_x(st);
    const double top = st->now.ends_leg ? on_leg(c, c->to) : st->x;
    double *const f[] = {m->probe.f, m->level};
    for (unsigned k = 0; k < 2; k++) {
        const double x = on_leg(c, top - (back + k) * ulp);
        if (odl_sample_point(st->f, x, st->fr.start.value, f[k]) == FAILED) {
            return FAILED;
        }
    }
    *height = odl_weighted_distance(&st->fr, f[0], f[1]);
    return GOING;
}

outcome odl_check_resolution(rounding_meter *m, bool struggling)
{
    const stepper *const st = m->st;
    const double ulp = ulp_of_x(st);
    if (st->now.h > COARSE_ULPS * ulp || st->open) {
        return GOING;
    }
    const double highest =
        (struggling ? CRAWLING_STEP / ulp : HIGHEST_STEP / smaller(ulp, st->now.h)) *
        smaller(LOOSEST_AT_A_POLE / st->fr.rtol, 1);
    /* One high step alone is a jump. */
    for (unsigned back = 0; back < 2; back++) {
        double height = 0;
        const outcome result = change_over_ulp(m, back, &height);
        if (result == FAILED || !(height > highest)) {
            return result;
        }
    }
    return odl_fail_for_stall(st, false);
}
