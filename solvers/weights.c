#include "weights.h"

static void weigh_by(odelet_solver *s, const double *other, size_t stride)
{
    frame *const fr = &s->fr;
    double digits = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double size = fabs(fr->start.value[i]);
        fr->weight[i] = weight_at(fr, i, larger(fabs(other[i * stride]), size));
        digits = larger(digits, size * fr->weight[i]);
    }
    set_precision(fr, digits);
}

double odl_weighted_distance(const frame *fr, const double *a, const double *b)
{
    double size = 0;
    for (size_t i = 0; i < fr->n; i++) {
        if (fr->weight[i] < 1 / DBL_MIN) {
            size = larger(fabs(a[i] - (b ? b[i] : 0)) * fr->weight[i], size);
        }
    }
    return size;
}

void odl_refresh_weights(odelet_solver *s)
{
    frame *const fr = &s->fr;
    const double *const last = fr->Y + node_index(fr->n, 0, s->nodes->count - 1);
    const bool cold = s->guide.origin == FROM_TANGENT;
    if ((cold && s->now.sweeps == 1) || s->now.sweeps % SWEEPS_PER_WEIGHING == 0) {
        weigh_by(s, last, LANES);
        return;
    }
    /* Only components that wake from 0: weights that follow a diverging iteration would hide it. */
    for (size_t i = 0; cold && i < fr->n; i++) {
        if (fr->weight[i] == weight_at(fr, i, 0)) {
            fr->weight[i] = weight_at(fr, i, fabs(last[i * LANES]));
        }
    }
}

void odl_weigh_by_start(odelet_solver *s)
{
    weigh_by(s, s->fr.start.value, 1);
}
