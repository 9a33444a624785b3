/* Sensitivities across a model's switches. */
#include "lags.h"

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

outcome odl_pass_ahead(saltation *s, bool *has_jumped)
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
    if (odl_pass_ahead(s, has_jumped) == FAILED) {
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
