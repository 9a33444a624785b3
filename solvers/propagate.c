/* The propagation loop: seed, iterate, judge, accept, size the next element. The scheme decides
 * what those mean: fixed point on the paper's element, Newton on Radau's, or one sweep for an
 * integral. */
#include "sample.h"
#include "watchdog.h"

/* Changes of this many roundings of y are noise, and cannot be expected to contract. */
#define ROUNDING_NOISE 32
/* Iterating beyond this share of a rounding gains nothing. */
#define ROUNDING_GOAL 0.25
#define SLOWEST_RATE 0.9
/* Sweeps may grow for a while and still converge, but not this fast twice running. */
#define RUNAWAY_RATE 3

/* Changes are in tolerances. */
typedef struct {
    double goal, noise;
    double first, last;
    double rate;       /* of the last sweep */
    double last_clear; /* the last change that was not noise, */
    unsigned clear;    /* and its sweep */
} history;

typedef enum { CONVERGED, CONTINUE, HOPELESS, RUNAWAY, SET_BACK } progress;

static inline progress assess(const scheme *method, history *past, double change, unsigned sweeps)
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
    const double rate = larger(larger(0.5 * earlier, method->least_rate), past->rate);
    if (rate < SLOWEST_RATE && change * rate <= past->goal * (1 - rate)) {
        return CONVERGED;
    }
    if (past->rate < SLOWEST_RATE) {
        return sweeps < method->limit ? CONTINUE : HOPELESS;
    }
    if (smaller(earlier, past->rate) > RUNAWAY_RATE) {
        past->rate = smaller(earlier, past->rate);
        return RUNAWAY;
    }
    /* Far below the first change, one slow sweep is the alternation, not the trend. */
    const bool stuck = sweeps > method->grace && change > past->goal &&
                       (change > 1e-3 * past->first || sweeps > 4 * method->grace);
    return stuck || sweeps >= method->limit ? HOPELESS : CONTINUE;
}

static inline double sweep(odelet_solver *s, bool one_batch)
{
    const frame *const fr = &s->fr;
    s->now.sweeps++;
    if ((one_batch ? call_batch(s, fr->X, fr->Y, fr->F)
                   : odl_sample(s, s->nodes->count, fr->X, fr->Y, fr->F)) == FAILED) {
        s->now.setback = FAILED;
        return NAN;
    }
    return s->scheme->correct(s);
}

static outcome iterate(odelet_solver *s)
{
    const bool one_batch = is_one_batch(s);
    const double first = sweep(s, one_batch);
    const double least = ROUNDING_GOAL * s->fr.precision;
    history past = {.goal = larger(s->scheme->goal, least),
                    .noise = ROUNDING_NOISE * s->fr.precision,
                    .first = first,
                    .last = first};
    progress verdict = first > least ? CONTINUE : isnan(first) ? SET_BACK : CONVERGED;
    while (verdict == CONTINUE) {
        const double change = sweep(s, one_batch);
        verdict = assess(s->scheme, &past, change, s->now.sweeps);
    }
    s->counts[ODELET_SWEEPS] += s->now.sweeps;
    if (verdict == RUNAWAY) {
        s->now.rate = past.rate;
    } else if (past.clear > 1) {
        s->now.rate = rough_power(past.last_clear / past.first, 1.0 / (past.clear - 1));
    }
    return verdict == CONVERGED ? GOING : verdict == SET_BACK ? s->now.setback : DIVERGED;
}

static outcome try_element(odelet_solver *s)
{
    s->now = (attempt){.setback = UNDEFINED};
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
