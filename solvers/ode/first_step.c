#include "first_step.h"

#define PROBE_SHARE 0.01 /* of the range, and of the time that y takes to change by itself */

outcome odl_guess_first_step(probe *ahead, const stepper *st, double *h)
{
    const frame *const fr = &st->fr;
    const double leg = fabs(st->course.to - st->x);
    const double size = odl_weighted_distance(fr, fr->start.value, NULL);
    const double slope = odl_weighted_distance(fr, fr->start.f, NULL);
    const double pace = larger(size, 1) / slope;
    const double range = isfinite(leg) ? leg : isfinite(pace) ? pace : larger(fabs(st->x), 1);
    const double reach = larger(PROBE_SHARE * smaller(pace, range), DBL_MIN);

    reset_probe(ahead, st);
    if (euler_step(ahead, st, reach, fr->start.f) == FAILED) {
        return FAILED;
    }
    if (st->open || first_not_finite(ahead->f, fr->n) < fr->n) {
        *h = reach;
        return GOING;
    }
    /* A y of a few tolerances, as in a start from rest, gives no guide. */
    const double scale = larger(size, OTHER_SCALE);
    /* In units of `reach`, so that nothing overflows. */
    const double turn = odl_weighted_distance(fr, ahead->f, fr->start.f);
    const double time = turn > 0 ? larger(slope / turn, sqrt(scale / (turn * reach))) : HUGE_VAL;
    const double root = rough_power(scale, -1 / (double)(st->nodes->count + 1));
    *h = larger(smaller(root * time * reach, range), COARSE_ULPS * SHORTEST_STEP);
    return GOING;
}
