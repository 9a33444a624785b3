#include "tolerance.h"

/* An atol that is too large is lowered by this factor at a time, and at most by its cube. */
#define TIGHTENING 0.01
#define MOST_TIGHTENING (TIGHTENING * TIGHTENING * TIGHTENING)

void odl_tolerance_lay_out(tolerance *t, frame *fr, const problem *p, arena *memory)
{
    t->asked = p->atol;
    t->tightened = arena_doubles(memory, p->n);
    fr->rtol = larger(p->rtol, LEAST_RTOL);
    fr->atol = arena_doubles(memory, p->n);
    fr->weight = arena_doubles(memory, p->n);
}

void odl_reset_tolerance(tolerance *t, frame *fr)
{
    copy_values(fr->atol, t->asked, fr->n);
    copy_values(t->tightened, t->asked, fr->n);
    t->raised = false;
    fr->noise = 0;
}

void odl_tighten(tolerance *t, frame *fr, size_t i)
{
    t->tightened[i] =
        clamp(t->asked[i] * MOST_TIGHTENING, t->tightened[i] * TIGHTENING, t->tightened[i]);
    fr->atol[i] = t->raised ? fr->atol[i] : t->tightened[i];
}

void odl_resolve(tolerance *t, frame *fr, size_t i)
{
    const double size = fabs(fr->start.value[i]);
    t->tightened[i] = smaller(smaller(fr->rtol, LOOSEST_RTOL) * size, t->tightened[i]);
    fr->atol[i] = t->tightened[i];
    fr->weight[i] = weight_at(fr, i, size);
}

void odl_allow_for_rounding(tolerance *t, frame *fr, const rounding_levels *f, damping by)
{
    const double time = smaller(1 / by.radius, by.h);
    double noise = 0;
    t->raised = false;
    for (size_t i = 0; i < fr->n; i++) {
        const double size = fabs(fr->start.value[i]);
        const double inherited = f->inherited[i] * time;
        const double own = f->own[i] * (by.decay ? smaller(1 / by.decay[i], by.h) : time);
        const double floor = inherited > rounding_of(size) ? HEADROOM * inherited : 0;
        const bool matters = floor > NEGLIGIBLE * (t->tightened[i] + fr->rtol * size);
        fr->atol[i] = larger(t->tightened[i], matters ? floor : 0);
        fr->weight[i] = weight_at(fr, i, size);
        t->raised |= matters;
        noise = larger(larger(inherited, own) * fr->weight[i], noise);
    }
    /* Scatter of f's own raises no tolerance, so the error test must still see it. */
    fr->noise = smaller(noise, 1 / HEADROOM);
}

static void weigh_by(frame *fr, const double *other, size_t stride)
{
    double digits = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double size = fabs(fr->start.value[i]);
        fr->weight[i] = weight_at(fr, i, larger(fabs(other[i * stride]), size));
        digits = larger(digits, size * fr->weight[i]);
    }
    set_precision(fr, digits);
}

void odl_weigh_by_start(frame *fr)
{
    weigh_by(fr, fr->start.value, 1);
}

void odl_refresh_weights(frame *fr, const node_set *nodes, bool cold, unsigned sweeps)
{
    const double *const last = fr->Y + node_index(fr->n, 0, nodes->count - 1);
    if ((cold && sweeps == 1) || sweeps % SWEEPS_PER_WEIGHING == 0) {
        weigh_by(fr, last, LANES);
        return;
    }
    /* Only components that wake from 0: weights that follow a diverging iteration would hide it. */
    for (size_t i = 0; cold && i < fr->n; i++) {
        if (fr->start.value[i] == 0 && fr->weight[i] == weight_at(fr, i, 0)) {
            fr->weight[i] = weight_at(fr, i, fabs(last[i * LANES]));
        }
    }
}

double odl_weighted_distance(const frame *fr, const double *a, const double *b)
{
    double size = 0;
    for (size_t i = 0; i < fr->n; i++) {
        if (has_scale(fr, i)) {
            size = larger(fabs(a[i] - (b ? b[i] : 0)) * fr->weight[i], size);
        }
    }
    return size;
}
