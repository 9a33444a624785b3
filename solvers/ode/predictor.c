#include "predictor.h"

#include "element/series.h"

/* A rejected element with more error than this is a worse seed than the tangent. */
#define USABLE_ERROR 1e4

seed_source odl_expected_curve(predictor *p, const stepper *st, double reach)
{
    if (p->origin == FROM_REJECTED) {
        return (seed_source){&st->trial.e, st->trial.e.count, 0, 1 / p->rejected_q};
    }
    const element *const last = &st->accepted.e;
    /* Farther than the controller ever goes, an element predicts no better than its tangent. */
    if (p->origin == FROM_ACCEPTED && reach < 2 * (MOST_CHANGE + 1) * fabs(last->map.q)) {
        const double ratio = 1 / last->map.q;
        const double tau = 1 + reach * fabs(ratio);
        const size_t terms = last->count == LANES
                                 ? useful_terms(st->accepted.sizes, LANES, tau)
                                 : useful_terms(st->accepted.sizes, last->count, tau);
        return (seed_source){last, terms, 2, ratio};
    }
    double *const slope = p->origin == FROM_CHORD ? p->chord : st->fr.start.f;
    p->tangent = (element){.slope = slope, .B = slope};
    return (seed_source){&p->tangent, 0, 0, 1};
}

void odl_keep_rejected(predictor *p, const stepper *st)
{
    if (st->now.error < USABLE_ERROR && !st->open) {
        p->origin = FROM_REJECTED;
        p->rejected_q = st->trial.e.map.q;
    }
}

void odl_distrust_series(predictor *p, const stepper *st, double scatter)
{
    const element *const last = &st->accepted.e;
    if (p->origin != FROM_ACCEPTED ||
        largest_before(st->accepted.sizes, last->count, last->count) > OTHER_SCALE * scatter) {
        return;
    }
    p->origin = FROM_CHORD;
    for (size_t i = 0; i < st->fr.n; i++) {
        const double rise = st->fr.start.value[i] - last->start[i];
        p->chord[i] = fabs(rise) * st->fr.weight[i] > 1 ? rise / (2 * last->map.q) : 0;
    }
}
