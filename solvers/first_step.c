/* The length of the first element: the time in which the solution changes by itself, shortened by
 * the root of the tolerance that the element's order asks for. Nothing here has a scale of its
 * own, except that an infinite range from 0 must start somewhere. */
#include "ode.h"

#define PROBE_SHARE 0.01  /* of the range, and of the time that y takes to change by itself */
#define SMALLEST_SIZE 1e3 /* in tolerances: a smaller y gives no guide to the step */

outcome odl_guess_first_step(odelet_solver *s)
{
    const frame *const fr = &s->fr;
    const double leg = fabs(s->course.to - s->x);
    const double size = odl_weighted_distance(fr, fr->start.value, NULL);
    const double slope = odl_weighted_distance(fr, fr->start.f, NULL);
    const double pace = larger(size, 1) / slope;
    const double range = isfinite(leg) ? leg : isfinite(pace) ? pace : larger(fabs(s->x), 1);
    const double reach = larger(PROBE_SHARE * smaller(pace, range), DBL_MIN);

    double *const y = probe_vector(s, 0);
    double *const f = probe_vector(s, 1);
    double x = s->x;
    copy_values(y, fr->start.value, fr->n);
    if (odl_glide(s, reach, fr->start.f, &x, y, f) == FAILED) {
        return FAILED;
    }
    if (s->course.open || first_not_finite(f, fr->n) < fr->n) {
        s->control.h = reach;
        return GOING;
    }
    /* In units of `reach`, so that nothing overflows. */
    const double turn = odl_weighted_distance(fr, f, fr->start.f);
    const double time = turn > 0 ? larger(slope / turn, sqrt(size / (turn * reach))) : HUGE_VAL;
    const double root =
        rough_power(larger(size, SMALLEST_SIZE), -1 / (double)(s->nodes->count + 1));
    s->control.h = larger(smaller(root * time * reach, range), 1e3 * DBL_MIN);
    return GOING;
}
