/* The propagation loop: seed, iterate, judge, accept, size the next element. The scheme decides
 * what those mean: fixed point on the paper's element, Newton on Radau's, or one sweep for an
 * integral. */
#include "convergence.h"
#include "sample.h"
#include "watchdog.h"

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
    history past;
    progress verdict = assess_first(s->scheme, &past, first, s->fr.precision);
    while (verdict == CONTINUE) {
        const double change = sweep(s, one_batch);
        verdict = assess(s->scheme, &past, change, s->now.sweeps);
    }
    s->counts[ODELET_SWEEPS] += s->now.sweeps;
    s->now.rate = mean_rate(&past, verdict);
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
