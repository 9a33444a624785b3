/* The propagation loop: seed, iterate, judge, accept, size the next element. The scheme decides
 * what those mean: fixed point on the paper's element, Newton on Radau's, or one sweep for an
 * integral. */
#include "solver.h"
#include "watchdog.h"

/* Changes of this many roundings of y are noise, and cannot be expected to contract. */
#define ROUNDING_NOISE 32
/* Iterating beyond this share of a rounding gains nothing. */
#define ROUNDING_GOAL 0.25
#define SLOWEST_RATE 0.9

typedef struct {
    double first, last; /* changes, in tolerances */
    double rate;
} history;

typedef enum { CONVERGED, CONTINUE, HOPELESS } progress;

static inline progress assess(const odelet_solver *s, history *past, double change)
{
    const scheme *const method = s->scheme;
    const unsigned sweeps = s->now.sweeps;
    const double goal = larger(method->goal * (method == &odl_newton ? TUNE(NGOAL,1) : TUNE(GOAL,1)), ROUNDING_GOAL * s->fr.precision);
    if (sweeps == 1) {
        *past = (history){change, change, 0};
        return change <= ROUNDING_GOAL * s->fr.precision ? CONVERGED : CONTINUE;
    }
    /* The rate of an oscillator alternates, so one fast sweep is not believed in full. */
    const double latest = change / past->last;
    const double rate = larger(latest, TUNE(BELIEF, 0.5) * past->rate);
    *past = (history){past->first, change, latest};
    if (rate < SLOWEST_RATE && change * rate <= goal * (1 - rate)) {
        return CONVERGED;
    }
    if (rate > 0.5 && change <= ROUNDING_NOISE * s->fr.precision) {
        return CONVERGED;
    }
    const bool stuck = sweeps > method->grace && latest >= SLOWEST_RATE && change > goal &&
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
    if (s->now.sweeps > 2) {
        s->now.rate = rough_power(past.last / past.first, 1.0 / (s->now.sweeps - 1));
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
