#include "tolerance.h"

/* An atol that is too large is lowered by this factor at a time, within reason. */
#define TIGHTENING 0.01
#define MOST_TIGHTENING 1e-6
/* A floor is as far above the inherited rounding as the least rtol is above y's own. */
#define FLOOR_ROUNDINGS (LEAST_RTOL / DBL_EPSILON)
/* Inherited rounding matters from this many of the component's own, and this many tolerances. */
#define OWN_ROUNDINGS 8
#define FELT 1e-5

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
    fr->inherited = 0;
}

void odl_tighten(tolerance *t, frame *fr, size_t i)
{
    t->tightened[i] = larger(t->tightened[i] * TIGHTENING, t->asked[i] * MOST_TIGHTENING);
    fr->atol[i] = fr->inherited > 0 ? fr->atol[i] : t->tightened[i];
}

void odl_allow_for_rounding(const tolerance *t, frame *fr, const double *rate, double time)
{
    fr->inherited = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double size = fabs(fr->start.value[i]);
        const double noise = rate[i] * time;
        const double asked = t->tightened[i] + fr->rtol * size;
        const bool felt = noise > larger(OWN_ROUNDINGS * spacing(size), FELT * asked);
        fr->atol[i] = larger(t->tightened[i], felt ? FLOOR_ROUNDINGS * noise : 0);
        if (felt) {
            fr->weight[i] = weight_at(fr, i, size);
            fr->inherited = larger(fr->inherited, noise * fr->weight[i]);
        }
    }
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
        if (fr->weight[i] == weight_at(fr, i, 0)) {
            fr->weight[i] = weight_at(fr, i, fabs(last[i * LANES]));
        }
    }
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
