#include "sensitivity.h"

#include "element/series.h"
#include "predictor.h"

/* Without a check at its end or before its start, an element's error is read from its series. */
#define TAIL_TO_ERROR 0.3

void odl_sensitivities_lay_out(sensitivities *s, stepper *st, arena *memory)
{
    const size_t n = st->fr.n;
    s->st = st;
    s->count = column_count(st->problem);
    if (s->count == 0) {
        return;
    }
    s->columns = arena_take(memory, s->count, sizeof *s->columns);
    double **const blocks[] = {&s->Z, &s->W, &s->residual, &s->step};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++) {
        *blocks[k] = arena_doubles(memory, n * LANES);
    }
    s->backward = (backward_check){0};
    s->backward.lagrange = arena_doubles(memory, LANES);
    s->backward.target = arena_doubles(memory, n);
    /* One column is solved at a time, so all but its ends and elements is shared. */
    stepper shared = {.problem = st->problem, .kernel = st->kernel, .table = st->table, .fr.n = n};
    shared.fr.atol = arena_doubles(memory, n);
    shared.fr.weight = arena_doubles(memory, n);
    shared.fr.Y = arena_doubles(memory, n * LANES);
    shared.fr.F = arena_zeros(memory, n * LANES);
    shared.fr.order = arena_take(memory, n, sizeof(chain_link));
    if (shared.fr.order) {
        unlink_all(&shared.fr);
    }
    for (size_t j = 0; j < s->count; j++) {
        odl_lay_out_ends_and_elements(&shared, memory);
        if (s->columns) {
            s->columns[j].st = shared;
        }
    }
    odl_variation_lay_out(&s->variation, st, memory);
    odl_saltation_lay_out(&s->saltation, st, s->columns, memory);
}

static outcome note_loss(sensitivities *s, outcome result)
{
    if (result == FAILED && s->st->report->status == ODELET_NO_SENSITIVITY) {
        s->is_lost = true;
        s->why = *s->st->report;
    }
    return result;
}

static double size_or_one(double size)
{
    return isnormal(size) ? fabs(size) : 1;
}

/* If the starting point moves with the parameter, y at a fixed x is that much less far on. */
static outcome start_by_model(sensitivities *s, size_t j, bool *start_moves)
{
    const stepper *const st = s->st;
    column *const c = &s->columns[j];
    probe *const at = &s->variation.point;
    reset_probe(at, st);
    const double lag = st->f->system->derivatives->start(st->f->context, j, at->x, at->y,
                                                         c->st.fr.start.value, &c->size);
    const outcome result = lag != 0 ? odl_sample_point(st->f, at->x, at->y, at->f) : GOING;
    *start_moves |= lag != 0;
    for (size_t i = 0; lag != 0 && i < st->fr.n; i++) {
        c->st.fr.start.value[i] -= lag * at->f[i];
    }
    return result;
}

outcome odl_sensitivities_start(sensitivities *s)
{
    const problem *const p = s->st->problem;
    outcome result = GOING;
    bool start_moves = false;
    s->has_past = s->is_lost = s->is_cut = false;
    for (size_t j = 0; j < s->count && result == GOING; j++) {
        column *const c = &s->columns[j];
        zero_values(c->st.fr.start.value, p->n);
        zero_values(c->st.fr.start.carry, p->n);
        if (j >= parameter_count(p)) {
            const size_t i = p->start_components[j - parameter_count(p)];
            c->st.fr.start.value[i] = 1;
            c->size = s->st->fr.start.value[i];
        } else if (is_exact(p)) {
            result = start_by_model(s, j, &start_moves);
        } else {
            c->size = p->sizes ? p->sizes[j] : p->parameters[j];
        }
        c->size = size_or_one(c->size);
        c->peak = 0;
    }
    odl_saltation_start(&s->saltation, start_moves);
    return result;
}

/* ---- One column ---- */

/* size times S gets the tolerance of y, and rtol of its own. A parameter so small that it hardly
 * moves y counts as larger, if its derivatives are exact. Differences magnify f's rounding. */
static void set_tolerance(const sensitivities *s, column *c)
{
    const frame *const y = &s->st->fr;
    frame *const fr = &c->st.fr;
    const bool exact = is_exact(s->st->problem);
    const double size =
        exact ? clamp(1 / (y->rtol * c->peak), c->size, larger(c->size, 1)) : c->size;
    const double slack = exact ? 1 : larger(HEADROOM * y->precision / CENTRAL_STEP, 1);
    double largest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        largest = larger(largest, fabs(fr->start.value[i]));
    }
    fr->rtol = slack * y->rtol;
    fr->precision = fr->noise = y->precision;
    for (size_t i = 0; i < fr->n; i++) {
        fr->atol[i] =
            has_scale(y, i) ? slack / (size * y->weight[i]) : fr->rtol * larger(largest, 1 / size);
        fr->weight[i] =
            weight_at(fr, i, larger(fabs(fr->start.value[i]), fabs(fr->Y[i * LANES + LANES - 1])));
    }
}

static void seed(const sensitivities *s, column *c)
{
    stepper *const own = &c->st;
    own->nodes = s->st->nodes;
    own->trial.e.map = s->st->trial.e.map;
    predictor from = {.origin = s->has_past ? FROM_ACCEPTED : FROM_TANGENT};
    seed_source source = odl_expected_curve(&from, own, s->st->now.h);
    source.ratio *= source.terms > 0 ? own->trial.e.map.q : 0;
    own->kernel.gauss->seed(&own->fr, own->nodes, &source);
    set_tolerance(s, c);
}

/* A component that rests at 0 does so for nearby parameters too, until f lifts it. */
static void hold_resting(const sensitivities *s, const frame *fr)
{
    const bool *const rests = s->st->f->resting.which;
    for (size_t at = 0; rests && at < fr->n * LANES; at++) {
        fr->F[at] = rests[at / LANES] && s->variation.F[at] == 0 ? 0 : fr->F[at];
    }
}

/* On the open element, which needs no slope at the start. */
static double sweep(const sensitivities *s, column *c)
{
    const frame *const fr = &c->st.fr;
    copy_values(s->step, fr->Y, fr->n * LANES);
    odl_extrapolate_start_slope(&c->st);
    const double change = c->st.kernel.gauss->sweep(fr, c->st.table, c->st.trial.e.map.q);
    for (size_t at = 0; at < fr->n * LANES; at++) {
        s->step[at] = fr->Y[at] - s->step[at];
    }
    return change;
}

static outcome correct(const sensitivities *s, column *c, element_method method, double *change)
{
    const frame *const fr = &c->st.fr;
    const radau_kernels *const kernel = c->st.kernel.radau;
    hold_resting(s, fr);
    if (!method.table) {
        *change = sweep(s, c);
        return GOING;
    }
    double unsolved = 0;
    kernel->residual(fr, method.table, c->st.trial.e.map.q, s->Z, s->residual, s->W);
    const outcome result = solve_systems(method.linear, c->st.nodes->count / 2, s->W,
                                         (accuracy){HARMLESS, 0, true}, &unsolved);
    *change = kernel->update(fr, method.table, s->W, s->Z, s->step);
    return result;
}

static outcome iterate(sensitivities *s, size_t j, element_method method)
{
    column *const c = &s->columns[j];
    attempt *const now = &c->st.now;
    history past = {0};
    progress verdict = CONTINUE;
    for (now->sweeps = 0; verdict == CONTINUE;) {
        double change = NAN;
        outcome result = now->sweeps == 0 ? odl_vary(&s->variation, c, j)
                                          : odl_vary_further(&s->variation, c, j, s->step);
        result = result == GOING ? correct(s, c, method, &change) : result;
        if (result != GOING) {
            return result;
        }
        verdict = ++now->sweeps == 1 ? assess_first(method.stop, &past, change, c->st.fr.precision)
                                     : assess(method.stop, &past, change, now->sweeps);
    }
    now->rate = mean_rate(&past, verdict);
    return verdict == CONVERGED ? GOING : verdict == SET_BACK ? UNDEFINED : DIVERGED;
}

static double tail_error(const double *sizes, size_t count)
{
    const series_tail tail = tail_of(sizes, count);
    const double before_last = sizes[count - 2] * tail.rate / (double)(2 * count - 1);
    return TAIL_TO_ERROR * tail.rate * larger(tail.last, before_last);
}

/* Returns the error. */
static double finish(sensitivities *s, column *c, element_method method)
{
    stepper *const own = &c->st;
    frame *const fr = &own->fr;
    const size_t M = own->nodes->count;
    if (!method.table) {
        own->kernel.gauss->finish(fr, own->table, own->trial.e.map.q);
        own->kernel.gauss->expand(fr, own->table, own->trial.e.map.q, &own->trial.e,
                                  own->trial.sizes);
        return tail_error(own->trial.sizes, M - 1);
    }
    for (size_t i = 0; i < fr->n; i++) {
        step_value(fr, i, s->Z[i * LANES + M - 1]);
        weigh_by_ends(fr, i);
    }
    own->kernel.radau->expand(fr, method.table, s->Z, &own->trial.e, own->trial.sizes);
    if (!s->has_past) {
        return tail_error(own->trial.sizes, M - 1);
    }
    odl_aim_backward(&s->backward, own, method.table);
    return backward_error(&s->backward, own, s->Z);
}

static outcome judge_column(sensitivities *s, size_t j, element_method method)
{
    column *const c = &s->columns[j];
    attempt *const now = &s->st->now;
    for (size_t i = 0; s->st->f->resting.which && i < c->st.fr.n; i++) {
        s->has_past &= !s->st->f->resting.which[i] || c->st.fr.start.value[i] == 0;
        c->st.fr.start.value[i] = s->st->f->resting.which[i] ? 0 : c->st.fr.start.value[i];
    }
    seed(s, c);
    if (method.table) {
        c->st.kernel.radau->begin(&c->st.fr, s->Z, s->residual);
    }
    const outcome result = iterate(s, j, method);
    const bool is_controlled = !s->st->problem->frees_sensitivities;
    /* Where y is at rest, only the columns show how stiff the problem is. */
    if (result == DIVERGED || (result == GOING && is_controlled)) {
        now->rate = larger(c->st.now.rate, now->rate);
        now->sweeps = c->st.now.sweeps > now->sweeps ? c->st.now.sweeps : now->sweeps;
    }
    const double error = result == GOING ? finish(s, c, method) : 0;
    now->error = is_controlled ? larger(error, now->error) : now->error;
    return result;
}

/* ---- All columns ---- */

/* A callback's jumps lie at stops, or where elements have become very short. */
static outcome check_jumps(sensitivities *s, bool are_solved)
{
    const stepper *const st = s->st;
    const bool is_suspect = (st->now.ends_leg && st->course.to != st->course.x1) ||
                            NEARBY * st->now.h < s->saltation.scale;
    bool moves = false;
    for (size_t j = 0; is_suspect && j < s->count && !moves; j++) {
        const column *const c = &s->columns[j];
        const state *const known = are_solved ? &c->st.fr.end : &c->st.fr.start;
        if (odl_moves_a_jump(&s->variation, c, j, known->value, &moves) == FAILED) {
            return FAILED;
        }
    }
    return moves ? odl_fail(st->report, ODELET_NO_SENSITIVITY, st->x,
                            "f jumps just ahead, at a place that depends on a parameter or on y; "
                            "write f as a model, whose jumps can be differentiated")
                 : GOING;
}

outcome odl_judge_sensitivities(sensitivities *s, element_method method)
{
    stepper *const st = s->st;
    bool has_jumped = false;
    if (s->is_lost) {
        *st->report = s->why;
        return FAILED;
    }
    outcome result = odl_pass_switches(&s->saltation, &has_jumped, &s->is_cut);
    s->has_past &= method.has_past && !has_jumped;
    if (result == FAILED || s->is_cut) {
        st->now.error = 2;
        return note_loss(s, result);
    }
    result = odl_linearise(&s->variation);
    for (size_t j = 0; j < s->count && result == GOING && st->now.error <= 1; j++) {
        result = judge_column(s, j, method);
    }
    s->was_undefined = result == UNDEFINED;
    if (result != FAILED && !is_exact(st->problem) &&
        check_jumps(s, result == GOING && st->now.error <= 1) == FAILED) {
        return note_loss(s, FAILED);
    }
    return result;
}

void odl_sensitivities_accepted(sensitivities *s)
{
    for (size_t j = 0; j < s->count; j++) {
        column *const c = &s->columns[j];
        accept_trial(&c->st);
        for (size_t i = 0; i < s->st->fr.n; i++) {
            c->peak = has_scale(&s->st->fr, i)
                          ? larger(c->peak, fabs(c->st.fr.start.value[i]) * s->st->fr.weight[i])
                          : c->peak;
        }
    }
    s->has_past = true;
    odl_saltation_accepted(&s->saltation);
}

static void column_at(const sensitivities *s, size_t j, double x, double *values)
{
    const stepper *const own = &s->columns[j].st;
    if (x == s->st->x && s->st->low == 0) {
        copy_values(values, own->fr.start.value, own->fr.n);
    } else {
        odl_element_eval(&own->accepted.e, own->fr.n, x, values, NULL);
    }
}

void odl_sensitivities_at(const sensitivities *s, double x, double *dydp)
{
    for (size_t j = 0; j < s->count; j++) {
        column_at(s, j, x, dydp + j * s->st->fr.n);
    }
}

outcome odl_sensitivities_reach(sensitivities *s, double x)
{
    for (size_t j = 0; j < s->count; j++) {
        column_at(s, j, x, s->columns[j].st.fr.start.value);
        zero_values(s->columns[j].st.fr.start.carry, s->st->fr.n);
    }
    s->has_past = false;
    return s->is_lost ? GOING : note_loss(s, odl_before_resets(&s->saltation, x));
}

outcome odl_sensitivities_resume(sensitivities *s, const reset_log *done, const double *y)
{
    return s->is_lost ? GOING : note_loss(s, odl_after_resets(&s->saltation, done, y));
}
