#include "relaxation.h"

/* How many times the last step the new correction would go back; 0 if it goes on. */
static double rebound(const frame *fr, const double *earlier, const double *correction)
{
    double product = 0;
    double square = DBL_MIN;
    for (size_t i = 0; i < fr->n; i++) {
        const double last = earlier[i * LANES] * fr->weight[i];
        product += last * (correction[i * LANES] * fr->weight[i]);
        square += last * last;
    }
    return larger(-product / square, 0);
}

double odl_relax(relaxation *r, const frame *fr, double *correction, double *Z)
{
    double change = 0;
    for (size_t k = 0; k < LANES; k++) {
        const double share = r->is_on ? r->share[k] : 1;
        r->share[k] = share / (1 + share * rebound(fr, r->earlier + k, correction + k));
    }
    r->is_on = true;
    for (size_t at = 0; at < fr->n * LANES; at++) {
        const double kept = r->share[at % LANES] * correction[at];
        Z[at] -= correction[at] - kept;
        fr->Y[at] = fr->start.value[at / LANES] + Z[at];
        correction[at] = kept;
        change = larger(fabs(kept) * fr->weight[at / LANES], change);
    }
    return change;
}
