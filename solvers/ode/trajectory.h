/* What fixed point and Newton share: a stepper, the seed, and what follows a verdict. */
#ifndef ODELET_TRAJECTORY_H
#define ODELET_TRAJECTORY_H

#include "breaks/branches.h"
#include "breaks/forcing.h"
#include "breaks/jumps.h"
#include "breaks/rounding.h"
#include "breaks/sliding.h"
#include "growth.h"
#include "predictor.h"
#include "sensitivity.h"
#include "signs.h"

/* On an open element's error: it has one check less, and f is singular beside it. */
#define OPEN_PENALTY 100

typedef struct {
    stepper st;
    predictor predictor;
    sign_keeper signs;
    growth_watch growth;
    jump_finder jumps;
    branch_watch branches;
    forcing_watch forcing;
    sliding_check sliding;
    rounding_meter rounding;
    sensitivities sensitivities;
    bool suspects_rounding;
    uint64_t measured_at;    /* the element after which it was last measured */
    bool continues;          /* the last run's last element ends here, and will do as a seed */
    bool has_past;           /* the last accepted element lies on this leg */
    bool slope_is_exact;     /* at the start it is f, and not the last polynomial's */
    bool end_slope_is_exact; /* the same for the trial element */
    probe first_step;
    double *open_slope; /* what is finite of f at an open start */
} trajectory;

void odl_trajectory_lay_out(trajectory *t, const problem *p, rhs *f, arena *memory);

/* After the stepper has started or restarted. */
void odl_trajectory_restart(trajectory *t);

/* Opens the leg if it is fresh. */
outcome odl_begin_attempt(trajectory *t);

outcome odl_make_slope_exact(trajectory *t);

/* Measures f's rounding, and makes the tolerance allow for it. The rates are those of a `damping`.
 */
outcome odl_renew_rounding(trajectory *t, double radius, const double *decay);

/* While it raises a tolerance, after a telling rejection, and once in a window of attempts. */
static inline bool rounding_is_due(const trajectory *t)
{
    const stepper *const st = &t->st;
    return (st->tolerance.raised || st->watch.now.attempts == 0 || t->suspects_rounding) &&
           !st->open;
}

/* Places the element and seeds Y. Without an earlier element the seed follows the tangent, or if
 * that is `unsafe`, as in a stiff problem, stays constant. */
outcome odl_seed_element(trajectory *t, bool tangent_is_unsafe);

static inline bool needs_weighing(const trajectory *t)
{
    return weights_may_be_stale(t->predictor.origin == FROM_TANGENT, t->st.now.sweeps);
}

static inline void weigh(trajectory *t)
{
    stepper *const st = &t->st;
    odl_refresh_weights(&st->fr, st->nodes, t->predictor.origin == FROM_TANGENT, st->now.sweeps);
}

/* The last word on an element that its error estimate may let pass. */
static inline outcome confirm_element(trajectory *t, element_method method)
{
    if (confirm_crossings(&t->signs, &t->st) == FAILED ||
        check_branches(&t->branches, &t->st.now.error) == FAILED) {
        return FAILED;
    }
    return t->sensitivities.count > 0 && t->st.now.error <= 1
               ? odl_judge_sensitivities(&t->sensitivities, method)
               : GOING;
}

/* The next element is at most `limit` times as long. */
void odl_after_acceptance(trajectory *t, error_law law, double limit);
/* A diverging iteration would need `excess` times less h, at the least. */
outcome odl_after_rejection(trajectory *t, outcome why, error_law law, double excess);

/* After trouble within h: whether y is trapped where f jumps. Fails once that is certain. */
outcome odl_check_sliding(trajectory *t, double h, bool *slides);

/* The run crawls: fails if noise in f is the cause. */
outcome odl_check_noise(trajectory *t);

#endif
