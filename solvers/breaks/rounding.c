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
    return GOING;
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
    const course *const c = &st->course;
    const double ulp = ulp_at(st);
    /* Three neighbouring x, back from the element's start or from a leg's end. */
    const double last = st->now.ends_leg ? on_leg(c, c->to) : st->x;
    alignas(LANE_ALIGNMENT) double X[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        X[lane] = on_leg(c, last - c->direction * ulp * (double)fewer(lane, 2));
    }
    st->kernel.gauss->spread(fr->n, fr->start.value, fr->Y);
    if (odl_sample(st->f, 3, X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    double height = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double *const f = fr->F + i * LANES;
        /* One high step alone is a jump. */
        const double step = smaller(fabs(f[0] - f[1]), fabs(f[1] - f[2]));
        height = has_scale(fr, i) ? larger(step * fr->weight[i], height) : height;
    }
    /* In a run that struggles, lower steps count: they would hold it to a crawl. */
    const bool struggles = st->control.rejected || st->watch.now.attempts == 0;
    const double highest = (struggles ? HARMLESS / ulp : NEGLIGIBLE / smaller(ulp, st->now.h)) *
                           smaller(LOOSEST_AT_A_POLE / fr->rtol, 1);
    return height > highest ? odl_fail_for_stall(st, false) : GOING;
}
