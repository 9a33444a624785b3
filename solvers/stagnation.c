/* Newton's corrections are residuals divided by the Jacobian, and so is the error estimate. Where
 * the Jacobian is far too large, because stiffness has gone or a seed was wild, both look tiny
 * while nothing converges. That shows as large residuals that do not fall. Rounding looks the
 * same, so f is asked whether it really answers to the last correction. */
#include "newton.h"
#include "sample.h"

/* A residual below this many tolerances is harmless whatever the Jacobian, even if a thousand
 * elements repeat it. */
#define HARMLESS 0.003
/* The correction is magnified to a tolerance, and at least this much, to rise above rounding. */
#define LEAST_MAGNIFICATION 100
/* f must show this share of the answer that the Jacobian promised. */
#define LEAST_ANSWER 0.2

static double largest_correction(const odelet_solver *s)
{
    double largest = 0;
    for (size_t at = 0; at < s->set.n * LANES; at++) {
        largest = larger(fabs(s->newton.correction[at]) * s->fr.weight[at / LANES], largest);
    }
    return largest;
}

outcome odl_check_for_stagnation(odelet_solver *s)
{
    const newton_state *const newton = &s->newton;
    const frame *const fr = &s->fr;
    if (newton->stagnant <= HARMLESS) {
        return GOING;
    }
    const double change = largest_correction(s);
    /* A component that is not stiff has a residual of up to |D| times its correction. */
    const double harmless = HARMLESS + 2 * (double)(s->nodes->count * s->nodes->count) * change;
    const double magnification = clamp(1 / change, LEAST_MAGNIFICATION, NEAR_OVERFLOW);
    double *const Y = newton->correction;
    for (size_t at = 0; at < fr->n * LANES; at++) {
        Y[at] = fr->Y[at] + (magnification - 1) * newton->correction[at];
    }
    if (odl_sample(s, s->nodes->count, fr->X, Y, newton->W) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        for (size_t at = i * LANES; at < i * LANES + s->nodes->count; at++) {
            const double residual = fabs(newton->residual[at]);
            const double answer = fabs(s->trial.e.map.q * (newton->W[at] - fr->F[at]));
            if (residual * fr->weight[i] > harmless &&
                answer < LEAST_ANSWER * magnification * residual) {
                return DIVERGED;
            }
        }
    }
    return GOING;
}
