/* The propagation loop: seed, iterate, judge, accept, size the next element. The scheme decides
 * what those mean: fixed point on the paper's element, Newton on Radau's, or one sweep for an
 * integral. */
#include "solver.h"
#include "watchdog.h"
#ifdef TUNING
#include <stdio.h>
#include "quadrature/integral.h"
#endif

/* Changes of this many roundings of y are noise, and cannot be expected to contract. */
#define ROUNDING_NOISE 32
/* Iterating beyond this share of a rounding gains nothing. */
#define ROUNDING_GOAL 0.25
#define SLOWEST_RATE 0.9
/* Sweeps may grow for a while and still converge, but not this fast twice running. */
#define RUNAWAY_RATE 3

typedef struct {
    double first, last; /* changes, in tolerances */
    double rate;        /* of the last sweep */
    double last_clear;  /* the last change that was not noise, */
    unsigned clear;     /* and its sweep */
} history;

typedef enum { CONVERGED, CONTINUE, HOPELESS, RUNAWAY } progress;

static inline progress assess(const odelet_solver *s, history *past, double change)
{
    const scheme *const method = s->scheme;
    const unsigned sweeps = s->now.sweeps;
    const double goal = larger(method->goal * (method == &odl_newton ? TUNE(NGOAL,1) : TUNE(GOAL,1)), ROUNDING_GOAL * s->fr.precision);
    const bool noise = change <= ROUNDING_NOISE * s->fr.precision;
    if (sweeps == 1) {
        *past = (history){change, change, 0, change, 1};
        return change <= ROUNDING_GOAL * s->fr.precision ? CONVERGED : CONTINUE;
    }
    const double earlier = past->rate;
    past->rate = change / past->last;
    past->last = change;
    if (!noise) {
        past->last_clear = change;
        past->clear = sweeps;
    }
    /* The rate of an oscillator alternates, so one fast sweep is not believed in full. */
    const double rate = larger(larger(past->rate, 0.5 * earlier), method->least_rate * TUNE(NLEAST, 1));
    if (rate < SLOWEST_RATE ? change * rate <= goal * (1 - rate) || (noise && rate > 0.5) : noise) {
        return CONVERGED;
    }
    if (smaller(earlier, past->rate) > RUNAWAY_RATE) {
        past->rate = smaller(earlier, past->rate);
        return RUNAWAY;
    }
    const bool stuck = sweeps > method->grace && past->rate >= SLOWEST_RATE && change > goal &&
                       (change > past->first * 1e-3 || sweeps > 4 * method->grace);
    return stuck || sweeps >= method->limit ? HOPELESS : CONTINUE;
}

static outcome iterate(odelet_solver *s)
{
    history past = {0};
    progress verdict = CONTINUE;
    while (verdict == CONTINUE) {
        double change = 0;
        s->now.sweeps++;
        s->counts[ODELET_SWEEPS]++;
        if (odl_sample(s, s->nodes->count, s->fr.X, s->fr.Y, s->fr.F) == FAILED) {
            return FAILED;
        }
        const outcome result = s->scheme->correct(s, &change);
        if (result != GOING || isnan(change)) {
            return result != GOING ? result : UNDEFINED;
        }
        verdict = assess(s, &past, change);
    }
    if (verdict == RUNAWAY) {
        s->now.rate = past.rate;
    } else if (past.clear > 1) {
        s->now.rate = rough_power(past.last_clear / past.first, 1.0 / (past.clear - 1));
    }
    return verdict == CONVERGED ? GOING : DIVERGED;
}

static outcome try_element(odelet_solver *s)
{
    s->now = (attempt){0};
    outcome result = s->scheme->seed(s);
    if (result == GOING) {
        result = iterate(s);
    }
    return result == GOING ? s->scheme->judge(s) : result;
}

static outcome accept(odelet_solver *s)
{
    if (s->record && !odl_solution_append(s->record, &s->trial.e)) {
        return odl_fail_for_memory(s);
    }
    const solved_element spare_element = s->accepted;
    s->accepted = s->trial;
    s->trial = spare_element;
    const state spare_state = s->fr.start;
    s->fr.start = s->fr.end;
    s->fr.end = spare_state;

    s->x = s->accepted.e.map.to;
    s->low = s->now.end_low;
    s->course.fresh = s->now.ends_leg;
    s->counts[ODELET_ELEMENTS]++;
    s->scheme->accepted(s);
    return GOING;
}

outcome odl_next_element(odelet_solver *s)
{
    while (odl_watch(s) == GOING) {
        const outcome result = try_element(s);
#ifdef TUNING
        if (TUNE(TRACE, 0)) printf("%*s%s x %.17g to %.17g h %.3g kind %d res %d err %.3g sw %u rate %.2g ev %lu y %.17g rough %d/%d\n", s->integral ? 2 * s->integral->depth : 0, "", s->scheme == &odl_newton ? "N" : "", s->x, s->trial.e.map.to, s->now.h, s->trial.e.map.kind, result, s->now.error, s->now.sweeps, s->now.rate, s->counts[0], s->fr.start.value[0], s->integral ? s->integral->rough : 0, s->integral ? s->integral->roughness : 0);
#endif
        if (result == READY || (result == GOING && s->now.error <= 1)) {
            return accept(s);
        }
        if (result == FAILED) {
            break;
        }
        odl_watch_rejection(s, result);
        if (s->scheme->rejected(s, result) == FAILED) {
            break;
        }
    }
    return FAILED;
}
