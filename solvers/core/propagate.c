/* Seed, iterate, judge, accept, size the next element. The scheme decides what those mean: fixed
 * point on the paper's element, Newton on Radau's, or one sweep for an integral. */
#include "propagate.h"

#include "budget.h"
#include "element/solution.h"

static inline double sweep(stepper *st, const scheme *method, void *self, bool one_batch)
{
    const frame *const fr = &st->fr;
    st->now.sweeps++;
    if ((one_batch ? call_batch(st->f, fr->X, fr->Y, fr->F)
                   : odl_sample(st->f, st->nodes->count, fr->X, fr->Y, fr->F)) == FAILED) {
        st->now.setback = FAILED;
        return NAN;
    }
    return method->correct(self);
}

static outcome iterate(stepper *st, const scheme *method, void *self)
{
    const bool one_batch = is_one_batch(st->f, st->nodes);
    const double first = sweep(st, method, self, one_batch);
    history past;
    progress verdict = assess_first(&method->stop, &past, first, st->fr.precision);
    while (verdict == CONTINUE ||
           (verdict == CONVERGED && st->now.is_unsolved && st->now.sweeps < method->stop.limit)) {
        const double change = sweep(st, method, self, one_batch);
        verdict = assess(&method->stop, &past, change, st->now.sweeps);
    }
    st->sweeps += st->now.sweeps;
    st->now.rate = mean_rate(&past, verdict);
    return verdict == CONVERGED && !st->now.is_unsolved ? GOING
           : verdict == SET_BACK                        ? st->now.setback
                                                        : DIVERGED;
}

static outcome try_element(stepper *st, const scheme *method, void *self)
{
    st->now = (attempt){.setback = UNDEFINED};
    outcome result = method->seed(self);
    if (result == GOING) {
        result = iterate(st, method, self);
    }
    return result == GOING ? method->judge(self) : result;
}

static outcome accept(stepper *st, const scheme *method, void *self, odelet_solution *record)
{
    if (record && !odl_solution_append(record, &st->trial.e)) {
        return odl_fail_for_memory(st->report, st->x);
    }
    accept_trial(st);
    st->x = st->accepted.e.map.to;
    st->low = st->now.end_low;
    st->course.fresh = st->now.ends_leg;
    st->elements++;
    method->accepted(self);
    return GOING;
}

static outcome may_go_on(stepper *st, const scheme *method, void *self)
{
    bool crawls = false;
    if (check_budget(st->f, st->x) == FAILED || odl_check_step(&st->symptoms, st) == FAILED ||
        (ends_window(&st->watch) && odl_review_window(&st->watch, st, &crawls) == FAILED)) {
        return FAILED;
    }
    return crawls && method->crawls ? method->crawls(self) : GOING;
}

outcome odl_next_element(stepper *st, const scheme *method, void *self, odelet_solution *record)
{
    while (may_go_on(st, method, self) == GOING) {
        const outcome result = try_element(st, method, self);
        if (result == READY || (result == GOING && st->now.error <= 1)) {
            return accept(st, method, self, record);
        }
        if (result == FAILED) {
            break;
        }
        st->rejections++;
        watch_rejection(&st->watch, result);
        if (result == UNDEFINED) {
            odl_find_culprit(&st->symptoms, st);
        }
        const outcome next = method->rejected(self, result);
        if (next != GOING) {
            return next;
        }
    }
    return FAILED;
}

outcome odl_propagate_to_end(stepper *st, const scheme *method, void *self, odelet_solution *record)
{
    while (!has_reached(st, st->course.x1)) {
        if (odl_next_element(st, method, self, record) == FAILED ||
            report_progress(st->f, st->x) == FAILED) {
            return FAILED;
        }
    }
    return GOING;
}
