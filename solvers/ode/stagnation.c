#include "stagnation.h"

static double largest_correction(const newton_iterate *last, const stepper *st)
{
    double largest = 0;
    for (size_t at = 0; at < st->fr.n * LANES; at++) {
        largest = larger(fabs(last->correction[at]) * st->fr.weight[at / LANES], largest);
    }
    return largest;
}

outcome odl_check_for_stagnation(const newton_iterate *last, const stepper *st, bool at_break,
                                 double *F)
{
    const frame *const fr = &st->fr;
    if (last->stagnant <= HARMLESS + CLEARLY * last->unsolved &&
        !at_break) { /* whatever the Jacobian */
        return GOING;
    }
    const double change = largest_correction(last, st);
    /* A component that is not stiff has a residual of up to |D| times its correction. */
    const double harmless = HARMLESS + CLEARLY * last->unsolved +
                            (double)(st->nodes->count * st->nodes->count) * change;
    /* To a tolerance, and in any case well above rounding. */
    const double magnification = clamp(1 / change, 2 * HEADROOM, NEAR_OVERFLOW);
    /* f's answer must outweigh the residual within a few corrections, or else within a tolerance.
     */
    const double reach = clamp(1 / change, CLEARLY, NEAR_OVERFLOW);
    double *const Y = last->correction;
    for (size_t at = 0; at < fr->n * LANES; at++) {
        Y[at] = fr->Y[at] + (magnification - 1) * last->correction[at];
    }
    if (odl_sample(st->f, st->nodes->count, fr->X, Y, F) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        for (size_t at = i * LANES; at < i * LANES + st->nodes->count; at++) {
            const double residual = fabs(last->residual[at]);
            const double answer = fabs(st->trial.e.map.q * (F[at] - fr->F[at]));
            if (residual * fr->weight[i] > harmless && reach * answer < magnification * residual) {
                return DIVERGED;
            }
        }
    }
    return GOING;
}
