/* The one place where f is called. It hides whether the callback takes points or batches. Where f
 * is not defined the result is NaN; the outcome is GOING or FAILED. */
#ifndef ODELET_RHS_H
#define ODELET_RHS_H

#include "problem.h"
#include "report.h"
#include "scalar/arena.h"

/* Components that rest at 0: while they are within a tolerance of it, f may not take them lower. */
typedef struct {
    const bool *which; /* NULL if there are none */
    const double *weight;
    double direction;
} constraint;

/* A second opinion on a point at which f is not finite. It may sample f, and replace dydx. */
typedef struct {
    outcome (*mend)(void *self, double x, const double *y,
                    double *dydx); /* NULL if there is none */
    void *self;
} fallback;

/* Work is evaluations of f and of the events. */
typedef struct {
    double x;
    uint64_t work;
} work_mark;

typedef struct {
    const supervision *user;
    uint64_t event_work;
    uint64_t uncounted; /* spent on a pass over an integral that is being repeated */
    double target;      /* the x that the user is waiting for */
    work_mark pace;     /* where the pace was last found good enough */
} budget;

typedef struct {
    size_t n;
    odelet_rhs point;
    odelet_rhs_batch batch;
    void *data;    /* the user's */
    void *context; /* what f gets: the same, or a system's work */
    const odl_system *system;
    bool is_integral;
    const gauss_kernels *kernel;
    double *points; /* two blocks, for a callback of the other shape */
    double *lane;   /* y and f at one point of a block */
    constraint resting;
    fallback undefined;
    uint64_t evaluations;
    budget budget;
    report *report;
    const double *reached; /* the run's x, for messages */
} rhs;

void odl_rhs_lay_out(rhs *f, const problem *p, const supervision *user, report *r, arena *memory);
void odl_rhs_start(rhs *f, void *data, double x0, double x1, const double *reached);

outcome odl_sample_point(rhs *f, double x, const double *y, double *dydx);

/* f at `count` points that lie in lanes. */
outcome odl_sample(rhs *f, size_t count, const double *X, const double *Y, double *F);

/* What a callback's return value other than 0 means for the `count` values that it wrote. */
__attribute__((cold)) outcome odl_heed(rhs *f, int code, double x, double *dydx, size_t count);

static inline outcome call_batch(rhs *f, const double *X, const double *Y, double *F)
{
    f->evaluations += LANES;
    const int code = f->batch(X, (const double(*)[LANES])Y, (double(*)[LANES])F, f->context);
    return code == 0 ? GOING : odl_heed(f, code, X[0], F, f->n * LANES);
}

/* Whether call_batch is all that it takes to sample these nodes. */
static inline bool is_one_batch(const rhs *f, const node_set *nodes)
{
    return f->batch && nodes->blocks == 1 && !f->resting.which && !f->undefined.mend;
}

#endif
