/* The one place where f is called. It hides whether the callback takes points or batches. Where f
 * is not defined the result is NaN; the outcome is GOING or FAILED. */
#ifndef ODELET_SAMPLE_H
#define ODELET_SAMPLE_H

#include "solver.h"

outcome odl_sample_point(odelet_solver *s, double x, const double *y, double *f);

/* f at `count` points that lie in lanes. */
outcome odl_sample(odelet_solver *s, size_t count, const double *X, const double *Y, double *F);

/* What a callback's return value other than 0 means for the `count` values that it wrote. */
__attribute__((cold)) outcome odl_heed(odelet_solver *s, int code, double x, double *f,
                                       size_t count);

static inline outcome call_batch(odelet_solver *s, const double *X, const double *Y, double *F)
{
    s->counts[ODELET_EVALUATIONS] += LANES;
    const int code = s->set.batch(X, (const double(*)[LANES])Y, (double(*)[LANES])F, s->set.data);
    return code == 0 ? GOING : odl_heed(s, code, X[0], F, s->set.n * LANES);
}

/* Whether one call of the batch callback is all that it takes to sample the nodes. */
static inline bool is_one_batch(const odelet_solver *s)
{
    return s->set.batch && s->nodes->blocks == 1 && !s->any_pinned;
}

#endif
