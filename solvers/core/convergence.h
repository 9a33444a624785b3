/* When to stop an iteration, judged from the changes that its sweeps make. */
#ifndef ODELET_CONVERGENCE_H
#define ODELET_CONVERGENCE_H

#include "thresholds.h"

/* A sweep that contracts less than this has not begun to converge. */
#define SLOWEST_RATE 0.9
/* Elements are limited so that sweeps contract about this fast, where x costs the least. */
#define BEST_RATE 0.22
/* Sweeps may grow for a while and still converge, but not this fast twice running. */
#define RUNAWAY_RATE 3

typedef struct {
    double goal;       /* the iteration's error, in tolerances, at which it stops */
    double least_rate; /* that is believed: a fast start may hide a slow mode */
    double stall;      /* a change below this need not fall: the scheme checks why it does not */
    unsigned grace, limit; /* sweeps before it must contract, and at most */
    bool is_linear;        /* the rate does not improve, so a slow start is hopeless */
} stopping_rule;

/* Changes are in tolerances. */
typedef struct {
    double goal, noise;
    double first, last;
    double rate;       /* of the last sweep */
    double last_clear; /* the last change that was not noise, */
    unsigned clear;    /* and its sweep */
} history;

typedef enum { CONVERGED, CONTINUE, HOPELESS, RUNAWAY, SET_BACK } progress;

static inline progress assess_first(const stopping_rule *rule, history *past, double change,
                                    double precision)
{
    const double least = precision / CLEARLY; /* nothing is gained below that */
    *past = (history){.goal = larger(rule->goal, least),
                      .noise = larger(HEADROOM * precision, rule->stall),
                      .first = change,
                      .last = change};
    return change > least ? CONTINUE : isnan(change) ? SET_BACK : CONVERGED;
}

static inline progress assess(const stopping_rule *rule, history *past, double change,
                              unsigned sweeps)
{
    const double earlier = past->rate;
    past->rate = change / past->last;
    past->last = change;
    if (change > past->noise) {
        past->last_clear = change;
        past->clear = sweeps;
    } else if (!(past->rate < 0.5)) {
        return isnan(change) ? SET_BACK : CONVERGED;
    }
    /* The rate of an oscillator alternates, so one fast sweep is not believed in full. */
    const double rate = larger(larger(0.5 * earlier, rule->least_rate), past->rate);
    if (rate < SLOWEST_RATE && change * rate <= past->goal * (1 - rate)) {
        return CONVERGED;
    }
    if (rule->stall > 0 && change < NEARBY) { /* the scheme has a remedy on this scale */
        return sweeps < rule->limit ? CONTINUE : HOPELESS;
    }
    if (past->rate < SLOWEST_RATE) {
        double last = change; /* at the limit */
        for (unsigned k = sweeps; rule->is_linear && k < rule->limit; k++) {
            last *= past->rate;
        }
        return sweeps < rule->limit && (!rule->is_linear || last < 1) ? CONTINUE : HOPELESS;
    }
    if (smaller(earlier, past->rate) > RUNAWAY_RATE) {
        past->rate = smaller(earlier, past->rate);
        return RUNAWAY;
    }
    /* Far below the first change, one slow sweep is the alternation, not the trend. */
    const bool stuck =
        sweeps > rule->grace && change > past->goal && OTHER_SCALE * change > past->first;
    return stuck || sweeps >= rule->limit ? HOPELESS : CONTINUE;
}

/* The contraction of a sweep, or 0 if only noise was seen. */
static inline double mean_rate(const history *past, progress verdict)
{
    if (verdict == RUNAWAY) {
        return past->rate;
    }
    return past->clear > 1 ? rough_power(past->last_clear / past->first, 1.0 / (past->clear - 1))
                           : 0;
}

#endif
