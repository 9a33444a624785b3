/* Sensitivities across resets and handlers. */
#include "lags.h"

outcome odl_before_resets(saltation *s, double x)
{
    const stepper *const st = s->st;
    /* An event inside an element comes before any switch that is near its end. */
    if (before(&st->course, x, s->passed.at.x)) {
        s->passed.at.x = NAN;
    }
    s->ahead.at.x = x;
    odl_state_at(st, x, s->ahead.at.y);
    read_levels(s, &s->ahead);
    bool has_jumped = false;
    return odl_pass_ahead(s, &has_jumped) == FAILED ? FAILED : sample(s, &s->passed.at);
}

/* With the lags in place. */
static outcome carry_across(saltation *s, size_t reset)
{
    probe *const at = &s->passed.at;
    if (first_not_finite(s->lags, column_count(s->st->problem)) < column_count(s->st->problem)) {
        return refuse(s, at->x, "the solution only grazes the condition of a reset");
    }
    shift_columns(s, at->f, 1);
    for (size_t j = 0; j < column_count(s->st->problem); j++) {
        model_of(s)->carry(s->st->f->context, reset, at->x, at->y, s->lags[j],
                           s->columns[j].st.fr.start.value, j);
    }
    model_of(s)->apply(s->st->f->context, reset, at->x, at->y);
    const outcome result = sample(s, at);
    shift_columns(s, at->f, -1);
    for (size_t i = 0; s->st->problem->non_negative && i < s->st->fr.n; i++) {
        const bool is_clipped = s->st->problem->non_negative[i] && at->y[i] < 0;
        at->y[i] = is_clipped ? 0 : at->y[i];
        for (size_t j = 0; is_clipped && j < column_count(s->st->problem); j++) {
            s->columns[j].st.fr.start.value[i] = 0;
        }
    }
    return result;
}

static outcome repeat_timed(saltation *s)
{
    outcome result = GOING;
    for (size_t reset = 0; reset < model_of(s)->timed_count && result == GOING; reset++) {
        const double x = s->passed.at.x;
        if (!isnan(model_of(s)->timed_lag(s->st->f->context, reset, x, NO_PARAMETER))) {
            for (size_t j = 0; j < column_count(s->st->problem); j++) {
                s->lags[j] = model_of(s)->timed_lag(s->st->f->context, reset, x, j);
            }
            result = carry_across(s, reset);
        }
    }
    return result;
}

/* One that another reset has set off keeps the lags of that. */
static outcome repeat_event(saltation *s, fired_event fired)
{
    const size_t quantity = switch_count(s) + fired.event;
    if (fired.cause == BY_STEP && model_of(s)->moves[fired.event]) {
        return refuse(s, s->passed.at.x,
                      "the condition of a reset jumps to true; write it with at, or as a "
                      "comparison of smooth formulas");
    }
    const double rate = rate_of(s, quantity, &s->passed.at);
    for (size_t j = 0; fired.cause != BY_RESET && j < column_count(s->st->problem); j++) {
        s->lags[j] = lag_of(s, quantity, &s->passed.at, rate, j);
    }
    return carry_across(s, model_of(s)->timed_count + fired.event);
}

/* A handler that only takes note changes neither y nor f. */
static outcome check_handler(saltation *s, const double *y)
{
    const size_t bytes = s->st->fr.n * sizeof *y;
    s->ahead.at.x = s->passed.at.x;
    copy_values(s->ahead.at.y, y, s->st->fr.n);
    if (sample(s, &s->ahead.at) == FAILED) {
        return FAILED;
    }
    return memcmp(y, s->passed.at.y, bytes) == 0 &&
                   memcmp(s->ahead.at.f, s->passed.at.f, bytes) == 0
               ? GOING
               : refuse(s, s->passed.at.x,
                        "a handler has changed y or f, and cannot be differentiated; write it as a "
                        "reset in a model");
}

outcome odl_after_resets(saltation *s, const reset_log *done, const double *y)
{
    const bool has_resets = done->is_timed || done->count > 0;
    if (has_resets && !model_of(s)) {
        return refuse(s, s->passed.at.x,
                      "a model with resets must be read with ODELET_TEXT_PARAMETERS");
    }
    outcome result = done->is_timed ? repeat_timed(s) : GOING;
    for (size_t k = 0; k < done->count && result == GOING; k++) {
        result = repeat_event(s, done->events[k]);
    }
    read_levels(s, &s->passed);
    return result == GOING && done->has_handler ? check_handler(s, y) : result;
}
