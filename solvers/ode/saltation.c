#include "saltation.h"

static const odl_derivatives *model_of(const saltation *s)
{
    return s->st->problem->system->derivatives;
}

static size_t switch_count(const saltation *s)
{
    return model_of(s) ? model_of(s)->switch_count : 0;
}

static side new_side(const saltation *s, arena *memory)
{
    const probe at = new_probe(s->st->fr.n, memory);
    return (side){at, arena_doubles(memory, 2 * switch_count(s))};
}

void odl_saltation_lay_out(saltation *s, stepper *st, column *columns, arena *memory)
{
    *s = (saltation){.st = st, .columns = columns};
    s->passed = new_side(s, memory);
    s->ahead = new_side(s, memory);
    s->last = new_side(s, memory);
    s->between = new_probe(st->fr.n, memory);
    s->lags = arena_doubles(memory, column_count(st->problem));
}

static void read_levels(const saltation *s, const side *here)
{
    if (switch_count(s) > 0) {
        model_of(s)->levels(s->st->f->context, here->at.x, here->at.y, here->levels);
    }
}

/* A switch at x0 itself lies ahead, as it will once a delay grows from 0. */
void odl_saltation_start(saltation *s, bool start_moves)
{
    const course *const c = &s->st->course;
    reset_probe(&s->passed.at, s->st);
    s->passed.at.x =
        start_moves ? (double)NAN : c->x0 - c->direction * larger(spacing(c->x0), NEAREST_TO_ZERO);
    read_levels(s, &s->passed);
    s->scale = 0;
}

static void exchange(side *a, side *b)
{
    const side kept = *a;
    *a = *b;
    *b = kept;
}

static bool flips(const side *a, const side *b, size_t k)
{
    return fabs(a->levels[2 * k] - b->levels[2 * k]) > 0;
}

static bool any_flips(const saltation *s, const side *a, const side *b)
{
    bool any = false;
    for (size_t k = 0; k < switch_count(s); k++) {
        any |= flips(a, b, k);
    }
    return any;
}

static double longest_element(const saltation *s)
{
    return larger(s->st->now.h, s->st->symptoms.longest);
}

static outcome sample(const saltation *s, probe *at)
{
    return odl_sample_point(s->st->f, at->x, at->y, at->f);
}

static outcome refuse(const saltation *s, double x, const char *cause)
{
    return odl_fail(s->st->report, ODELET_NO_SENSITIVITY, x, "%s", cause);
}

/* Of the root of a margin or a condition, for column j. */
static double lag_of(const saltation *s, size_t quantity, const probe *at, double rate, size_t j)
{
    const double change = model_of(s)->change(s->st->f->context, quantity, at->x, at->y, 0,
                                              s->columns[j].st.fr.start.value, j);
    return change == 0 ? 0 : -change / rate;
}

static double rate_of(const saltation *s, size_t quantity, const probe *at)
{
    return model_of(s)->change(s->st->f->context, quantity, at->x, at->y, 1, at->f, NO_PARAMETER);
}

/* What y's tolerance makes of a margin. */
static double doubt_of(const saltation *s, size_t k)
{
    const frame *const fr = &s->st->fr;
    double *const error = s->last.at.f;
    for (size_t i = 0; i < fr->n; i++) {
        error[i] = has_scale(fr, i) ? uneven(i) / fr->weight[i] : 0;
    }
    return fabs(model_of(s)->change(s->st->f->context, k, s->ahead.at.x, s->ahead.at.y, 0, error,
                                    NO_PARAMETER));
}

/* S += sense f lag. */
static void shift_columns(const saltation *s, const double *f, double sense)
{
    for (size_t j = 0; j < column_count(s->st->problem); j++) {
        for (size_t i = 0; i < s->st->fr.n && s->lags[j] != 0; i++) {
            s->columns[j].st.fr.start.value[i] += sense * s->lags[j] * f[i];
        }
    }
}

static bool agrees(const saltation *s, size_t j, double lag)
{
    return fabs(lag - s->lags[j]) <= (fabs(lag) + fabs(s->lags[j])) / OTHER_SCALE +
                                         s->st->fr.rtol * s->st->now.h / s->columns[j].size;
}

/* Where y has come to rest on a switch, as in a tank that is empty, its error may take it back and
 * forth. The column has then lost its part across the switch, and nothing more happens to it. */
static double lag_at_switch(const saltation *s, size_t k, const double rates[2], size_t j)
{
    const double lag = lag_of(s, k, &s->passed.at, rates[0], j);
    const bool rests =
        rates[0] == 0 && fabs(lag_of(s, k, &s->passed.at, rates[1], j)) * s->columns[j].size <
                             NEARBY * s->st->fr.rtol * longest_element(s);
    return rests ? 0 : lag;
}

static double change_of_margin(const saltation *s, size_t k)
{
    return fabs(s->ahead.levels[2 * k + 1] - s->passed.levels[2 * k + 1]);
}

static bool moves(const saltation *s, size_t k)
{
    return change_of_margin(s, k) * longest_element(s) >=
           doubt_of(s, k) * fabs(s->ahead.at.x - s->passed.at.x);
}

/* If its margin jumps, a switch only follows another. */
static bool is_cause(const saltation *s, size_t k, const double rates[2])
{
    const double way = larger(fabs(s->ahead.at.x - s->passed.at.x), s->scale / OTHER_SCALE);
    return change_of_margin(s, k) <= CLEARLY * (fabs(rates[0]) + fabs(rates[1])) * way;
}

static outcome take_lags(saltation *s, size_t k, const double rates[2], bool has_lags)
{
    for (size_t j = 0; j < column_count(s->st->problem); j++) {
        const double lag = lag_at_switch(s, k, rates, j);
        if (!isfinite(lag)) {
            return refuse(s, s->passed.at.x, "the solution only grazes a switch");
        }
        if (has_lags && !agrees(s, j, lag)) {
            return refuse(
                s, s->passed.at.x,
                "two switches coincide, and a parameter moves them apart; change it slightly");
        }
        s->lags[j] = lag;
    }
    return GOING;
}

/* From the switches that flip, or only from those whose margins move beyond doubt. */
static outcome find_lags(saltation *s, bool must_move, bool *has_lags)
{
    for (size_t k = 0; k < switch_count(s); k++) {
        if (!flips(&s->passed, &s->ahead, k) || !model_of(s)->jumps[k]) {
            continue;
        }
        const double rates[] = {rate_of(s, k, &s->passed.at), rate_of(s, k, &s->ahead.at)};

        if (!is_cause(s, k, rates) || (must_move && !moves(s, k))) {
            continue;
        }
        if (take_lags(s, k, rates, *has_lags) == FAILED) {
            return FAILED;
        }
        *has_lags = true;
    }
    return GOING;
}

/* Half way across a jump, f is still on one side. */
static outcome check_for_jump(saltation *s, bool *jumps)
{
    const frame *const fr = &s->st->fr;
    const probe *const a = &s->passed.at;
    const probe *const b = &s->ahead.at;
    s->between.x = a->x / 2 + b->x / 2;
    for (size_t i = 0; i < fr->n; i++) {
        s->between.y[i] = a->y[i] / 2 + b->y[i] / 2;
    }
    const outcome result = sample(s, &s->between);
    for (size_t i = 0; i < fr->n; i++) {
        const double height = fabs(a->f[i] - 2 * s->between.f[i] + b->f[i]);
        *jumps |= height > fabs(a->f[i] - b->f[i]) / 2 &&
                  height * fr->weight[i] * longest_element(s) > NEARBY;
    }
    return result;
}

/* A margin that moves by less than its doubt has a lag of any size, which would magnify the smooth
 * change of f. It counts only where f really jumps, and no other switch explains that. */
static outcome find_cause(saltation *s, bool *has_lags)
{
    bool jumps = false;
    if (find_lags(s, true, has_lags) == FAILED ||
        (!*has_lags && check_for_jump(s, &jumps) == FAILED)) {
        return FAILED;
    }
    return jumps ? find_lags(s, false, has_lags) : GOING;
}

/* From `passed` to `ahead`, which are close. Going back across a switch undoes its jump. */
static outcome jump_columns(saltation *s)
{
    probe *const from = &s->passed.at;
    if (sample(s, from) == FAILED || sample(s, &s->ahead.at) == FAILED) {
        return FAILED;
    }
    const bool changes_f = memcmp(from->f, s->ahead.at.f, s->st->fr.n * sizeof *from->f) != 0;
    bool has_lags = false;
    if (changes_f && find_cause(s, &has_lags) == FAILED) {
        return FAILED;
    }
    if (has_lags) {
        shift_columns(s, from->f, 1);
        shift_columns(s, s->ahead.at.f, -1);
    }
    return GOING;
}

static outcome pass_ahead(saltation *s, bool *has_jumped)
{
    *has_jumped = !isnan(s->passed.at.x) && any_flips(s, &s->passed, &s->ahead);
    const outcome result = *has_jumped ? jump_columns(s) : GOING;
    exchange(&s->passed, &s->ahead);
    return result;
}

static void look_at(const saltation *s, side *here, double x)
{
    here->at.x = on_leg(&s->st->course, x);
    odl_element_eval(&s->st->trial.e, s->st->fr.n, here->at.x, here->at.y, NULL);
    read_levels(s, here);
}

/* Returns a point just before the first flip, and leaves `ahead` just beyond. */
static double locate_flip(saltation *s, double near, double far, double precision)
{
    while (fabs(far - near) > precision) {
        const double middle = near / 2 + far / 2;
        look_at(s, &s->ahead, middle);
        *(any_flips(s, &s->passed, &s->ahead) ? &far : &near) = middle;
    }
    look_at(s, &s->ahead, far);
    return near;
}

static bool is_unresolved(const saltation *s, size_t k)
{
    return larger(fabs(s->passed.levels[2 * k + 1]), fabs(s->last.levels[2 * k + 1])) <
           doubt_of(s, k);
}

/* A gate that has decayed far below atol flips its switches at random. Unless f jumps there, they
 * do nothing, and count no more in this element. */
static outcome forget_idle_flips(saltation *s, double near, bool *is_idle)
{
    const stepper *const st = s->st;
    *is_idle = true;
    for (size_t k = 0; k < switch_count(s); k++) {
        *is_idle &= !flips(&s->passed, &s->ahead, k) || is_unresolved(s, k);
    }
    if (!*is_idle) {
        return GOING;
    }
    s->between.x = near;
    odl_element_eval(&st->trial.e, st->fr.n, near, s->between.y, NULL);
    if (sample(s, &s->between) == FAILED || sample(s, &s->ahead.at) == FAILED) {
        return FAILED;
    }
    *is_idle = odl_weighted_distance(&st->fr, s->between.f, s->ahead.at.f) * longest_element(s) < 1;
    for (size_t k = 0; *is_idle && k < switch_count(s); k++) {
        s->passed.levels[2 * k] =
            flips(&s->passed, &s->ahead, k) ? (double)NAN : s->passed.levels[2 * k];
    }
    return GOING;
}

/* A switch within a tolerance of an element's end counts as being there. */
outcome odl_pass_switches(saltation *s, bool *has_jumped, bool *is_cut)
{
    stepper *const st = s->st;
    if (switch_count(s) == 0) {
        return GOING;
    }
    const double to = st->trial.e.map.to;
    const double margin =
        larger(st->fr.rtol * larger(s->scale, st->now.h), COARSE_ULPS * spacing(to));
    const bool is_short = st->now.h <= 2 * margin;
    double near = is_short ? to : st->x + st->course.direction * margin;
    const double far = is_short ? to : to - st->course.direction * margin;
    look_at(s, &s->ahead, near);
    if (pass_ahead(s, has_jumped) == FAILED) {
        return FAILED;
    }
    look_at(s, &s->last, far);
    while (any_flips(s, &s->passed, &s->last)) {
        bool is_idle = false;
        near = locate_flip(s, near, far, margin / CLEARLY);
        if (forget_idle_flips(s, near, &is_idle) == FAILED) {
            return FAILED;
        }
        if (!is_idle) {
            *is_cut = odl_add_stop(&st->course, st->x, near, false);
            return *is_cut ? GOING : refuse(s, st->x, "a switch cannot be located");
        }
    }
    return GOING;
}

void odl_saltation_accepted(saltation *s)
{
    s->scale = larger(s->st->now.h, s->scale / 2);
    if (switch_count(s) > 0) {
        exchange(&s->passed, &s->last);
    }
}

/* ---- Resets ---- */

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
    return pass_ahead(s, &has_jumped) == FAILED ? FAILED : sample(s, &s->passed.at);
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
