#include "rounding.h"

/* Points to an element when scatter along it is sought: a smooth f shows no fourth difference. */
#define FINE_POINTS 16384
/* Under a looser rtol the last step below a pole of 1/x would pass for low. */
#define LOOSEST_AT_A_POLE 1e-4

enum { SIDE = LANES / 2 };

void odl_rounding_lay_out(rounding_meter *m, const stepper *st, arena *memory)
{
    m->st = st;
    m->levels.inherited = arena_doubles(memory, st->fr.n);
    m->levels.own = arena_doubles(memory, st->fr.n);
}

typedef struct {
    double first, fourth;
} differences;

static differences differences_of(double centre, const double f[SIDE])
{
    double table[SIDE + 1] = {centre};
    copy_values(table + 1, f, SIDE);
    for (size_t order = 1; order <= SIDE; order++) {
        for (size_t k = SIDE; k >= order; k--) {
            table[k] -= table[k - 1];
        }
    }
    return isfinite(table[SIDE]) ? (differences){fabs(table[1]), fabs(table[SIDE])}
                                 : (differences){0};
}

/* f at three neighbouring x, back from `last`. */
static outcome sample_steps(const stepper *st, double last)
{
    const frame *const fr = &st->fr;
    const course *const c = &st->course;
    alignas(LANE_ALIGNMENT) double X[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        X[lane] = on_leg(c, last - c->direction * ulp_at(st) * (double)fewer(lane, 2));
    }
    st->kernel.gauss->spread(fr->n, fr->start.value, fr->Y);
    return odl_sample(st->f, 3, X, fr->Y, fr->F);
}

/* One high step alone is a jump. */
static double step_of(const frame *fr, size_t i)
{
    const double *const f = fr->F + i * LANES;
    return smaller(fabs(f[0] - f[1]), fabs(f[1] - f[2]));
}

/* Whether y rises like a power of the distance from some x behind, and so outgrows f's steps.
 * Toward a singularity f changes faster than y. */
static bool is_on_a_ramp(const stepper *st, size_t i)
{
    const frame *const fr = &st->fr;
    const double *const f = fr->F + i * LANES;
    return fabs(f[0]) > fabs(f[2]) &&
           fabs(fr->start.value[i] / f[0]) < ulp_at(st) * fabs(f[0]) / step_of(fr, i);
}

/* f inherits the rounding of x too. That counts where a ramp takes y from 0 late in the run, and
 * only within rtol of what f does to y over a long element. */
static outcome add_steps_in_x(rounding_meter *m)
{
    const stepper *const st = m->st;
    const frame *const fr = &st->fr;
    const double h = st->control.h;
    if (spacing(st->x) < fr->rtol * h || isinf(st->course.longest)) {
        return GOING;
    }
    if (sample_steps(st, st->x) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        const double most = fr->rtol * fabs(fr->start.f[i]) * st->course.longest / (HEADROOM * h);
        const double step = is_on_a_ramp(st, i) ? smaller(most, step_of(fr, i)) : 0;
        m->levels.inherited[i] = larger(step, m->levels.inherited[i]);
    }
    return GOING;
}

outcome odl_measure_rounding(rounding_meter *m, double gap)
{
    const stepper *const st = m->st;
    const frame *const fr = &st->fr;
    alignas(LANE_ALIGNMENT) double X[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        const double k = lane < SIDE ? (double)(lane + 1) : -(double)(lane + 1 - SIDE);
        X[lane] = on_leg(&st->course, st->x + k * gap);
        for (size_t i = 0; i < fr->n; i++) {
            const double y = fr->start.value[i];
            fr->Y[i * LANES + lane] = y + k * (nudge(i, y, NUDGE) + gap * fr->start.f[i]);
        }
    }
    if (odl_sample(st->f, LANES, X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        const differences ahead = differences_of(fr->start.f[i], fr->F + i * LANES);
        const differences behind = differences_of(fr->start.f[i], fr->F + i * LANES + SIDE);
        /* What is no more than a rounding of f itself moves y by less than one of its own. */
        const double plain = rounding_of(fr->start.f[i]);
        m->levels.inherited[i] = larger(smaller(ahead.first, behind.first) / NUDGE - plain, 0);
        m->levels.own[i] = larger(smaller(ahead.fourth, behind.fourth) / SIDE - plain, 0);
    }
    return add_steps_in_x(m);
}

outcome odl_is_noisy(rounding_meter *m, bool *noisy)
{
    const stepper *const st = m->st;
    const double h = smaller(st->control.h, fabs(st->course.to - st->x));
    const outcome result = odl_measure_rounding(m, h / FINE_POINTS);
    *noisy = odl_weighted_distance(&st->fr, m->levels.own, NULL) * h > NEGLIGIBLE;
    return result;
}

outcome odl_check_steps_in_x(rounding_meter *m)
{
    const stepper *const st = m->st;
    const frame *const fr = &st->fr;
    const double ulp = ulp_at(st);
    if (sample_steps(st, st->now.ends_leg ? on_leg(&st->course, st->course.to) : st->x) == FAILED) {
        return FAILED;
    }
    double height = 0;
    for (size_t i = 0; i < fr->n; i++) { /* in tolerances that these steps have not raised */
        const double allowed = st->tolerance.tightened[i] + fr->rtol * fabs(fr->start.value[i]);
        height = allowed > 0 ? larger(step_of(fr, i) / allowed, height) : height;
    }
    /* In a run that struggles, lower steps count: they would hold it to a crawl. */
    const bool struggles = st->control.rejected || st->watch.now.attempts == 0;
    const double highest = (struggles ? HARMLESS / ulp : NEGLIGIBLE / smaller(ulp, st->now.h)) *
                           smaller(LOOSEST_AT_A_POLE / fr->rtol, 1);
    /* Steps that sink, as y leaves 0 and its tolerance grows, lead to no pole. */
    m->lowest_step = height > highest ? smaller(height, m->lowest_step) : HUGE_VAL;
    return height >= 2 * m->lowest_step ? odl_fail_for_stall(st, false) : GOING;
}
