/* Radau IIA elements, solved by simplified Newton. With Z the node values less y at the start and
 * D the differentiation matrix, the equations are D Z = q F(Z), and an iteration solves
 * (D - q J) dZ = q F - D Z as M / 2 complex systems.
 */
#include "newton.h"

#include "element/series.h"

#define AIM 0.25 /* a rejection is cheap here, as the retry converges at once */
/* To keep a factorisation, an element may be a little longer than the controller would like. */
#define TOLERATED_EXCESS 0.95
/* With a fresh Jacobian Newton takes about this many iterations. */
#define USUAL_ITERATIONS 2
#define MOST_ITERATIONS 10 /* beyond which a new Jacobian or a shorter element is cheaper */
/* Loose beside that of the sweeps: stiff components forget their errors, and the error estimate
 * here is of an order far below the end's. */
#define GOAL 2e-2
#define LEAST_RATE 0.1 /* the stiff modes go first, and hide the slow ones */

/* The share of a residual that an iterative solver may leave. */
#define FORCING 0.05

/* From this rate on, an old Jacobian is unlikely to last another element. It may not hold the
 * length to less growth than this. */
#define STALE_RATE 0.07
#define STALE_GROWTH 1.5
/* A series that falls no faster than this, from term to term, may cross a break. */
#define SLOW_DECAY 0.4

void odl_newton_reset_counts(newton *nw)
{
    nw->elements = nw->linear.factorisations = nw->linear.jacobian.count =
        nw->linear.iterative.products = 0;
}

void odl_newton_start(newton *nw, trajectory *path)
{
    nw->path = path;
    odl_newton_reset_counts(nw);
    odl_systems_forget(&nw->linear);
}

/* Two more nodes for every three digits. Around the break-even points the time hardly depends on
 * the choice. A batch has lanes to spare. */
size_t odl_newton_nodes(const stepper *st)
{
    const double rtol = st->fr.rtol;
    const size_t for_points = rtol >= 1e-4 ? 4 : rtol >= 1e-7 ? 6 : 8;
    return st->f->batch ? fewer(for_points + 2, LANES) : for_points;
}

void odl_newton_take_over(newton *nw)
{
    stepper *const st = &nw->path->st;
    nw->table = odl_radau_table(odl_newton_nodes(st));
    nw->has_jacobian = false;
    nw->linear.jacobian.is_usable = false;
    nw->radius = HUGE_VAL;
    st->nodes = &nw->table->nodes;
    st->samples_between = false;
}

void odl_newton_release(newton *nw)
{
    odl_systems_forget(&nw->linear);
    free(nw->memory.memory);
}

static void lay_out(newton *nw, const stepper *st)
{
    arena *const memory = &nw->memory;
    const size_t block = st->fr.n * LANES;
    nw->Z = arena_doubles(memory, block);
    nw->W = arena_doubles(memory, block);
    nw->last.residual = arena_doubles(memory, block);
    nw->last.correction = arena_doubles(memory, block);
    nw->relaxation.earlier = arena_doubles(memory, block);
    nw->decay = arena_doubles(memory, st->fr.n);
    nw->backward.lagrange = arena_doubles(memory, LANES);
    nw->backward.target = arena_doubles(memory, st->fr.n);
    odl_systems_lay_out(&nw->linear, &nw->path->signs.domain, nw->W, nw->last.correction, memory);
}

static outcome provide_memory(newton *nw, const stepper *st)
{
    nw->memory = (arena){0};
    lay_out(nw, st);
    if (!arena_allocate(&nw->memory)) {
        return odl_fail_for_workspace(st->report, st->x, st->fr.n);
    }
    lay_out(nw, st);
    return GOING;
}

/* A Jacobian that has not served an element yet may be from beyond a break, and so has no say. */
static outcome renew_rounding(newton *nw)
{
    return odl_renew_rounding(nw->path, nw->radius, isinf(nw->radius) ? NULL : nw->decay);
}

static outcome seed(void *self)
{
    newton *const nw = self;
    trajectory *const t = nw->path;
    const stepper *const st = &t->st;
    if ((!nw->memory.memory && provide_memory(nw, st) == FAILED) ||
        odl_begin_attempt(t) == FAILED || (rounding_is_due(t) && renew_rounding(nw) == FAILED) ||
        odl_seed_element(t, true) == FAILED) {
        return FAILED;
    }
    st->kernel.radau->begin(&st->fr, nw->Z, nw->last.residual);
    nw->jacobian_is_fresh = nw->relaxation.is_on = false;
    nw->looks_back = t->has_past;
    if (nw->looks_back) {
        odl_aim_backward(&nw->backward, st, nw->table);
    }
    return GOING;
}

static outcome provide_factors(newton *nw, const stepper *st)
{
    const double q = st->trial.e.map.q;
    if (!nw->has_jacobian) {
        /* The middle serves both ends best. */
        const outcome result = odl_renew_systems(&nw->linear, st->nodes->count / 2);
        if (result != GOING) {
            return result;
        }
        nw->has_jacobian = nw->jacobian_is_fresh = true;
        nw->has_served = false;
        nw->jacobian_h = st->now.h;
        nw->factored_q = 0;
        nw->wasted = 0;
        nw->cost = odl_step_costs(st, &nw->linear, st->nodes->count);
    }
    if (nw->linear.direct && fabs(q - nw->factored_q) <= fabs(q) / OTHER_SCALE) {
        return GOING;
    }
    const outcome result = odl_prepare_systems(&nw->linear, nw->table, q);
    nw->factored_q = result == GOING ? q : 0;
    return result;
}

static bool needs_more(double change)
{
    return change > GOAL / LEAST_RATE;
}

/* Whether the element will be rejected, whatever further iterations do. */
static bool is_bound_to_fail(const newton *nw, const stepper *st, double change)
{
    return nw->looks_back && st->now.sweeps > 1 && needs_more(change) && change < nw->last_change &&
           backward_error(&nw->backward, st, nw->Z) > 2 * (1 + change);
}

static double update(newton *nw, const stepper *st)
{
    relaxation *const r = &nw->relaxation;
    double *const correction = r->earlier;
    r->earlier = nw->last.correction;
    nw->last.correction = correction;
    const double change = st->kernel.radau->update(&st->fr, nw->table, nw->W, nw->Z, correction);
    const bool stalls = st->now.sweeps > 1 && change < NEARBY && 2 * change > nw->last_change;
    return (stalls || r->is_on) && isfinite(change) ? odl_relax(r, &st->fr, correction, nw->Z)
                                                    : change;
}

static double correct(void *self)
{
    newton *const nw = self;
    stepper *const st = &nw->path->st;
    const kernels *const kernel = &st->kernel;
    if (needs_weighing(nw->path)) {
        weigh(nw->path);
    }
    const outcome result = st->now.sweeps == 1 ? provide_factors(nw, st) : GOING;
    if (result != GOING) {
        st->now.setback = result;
        return NAN;
    }
    nw->last.stagnant = kernel->radau->residual(&st->fr, nw->table, st->trial.e.map.q, nw->Z,
                                                nw->last.residual, nw->W);
    nw->linear.jacobian.differences.F = nw->relaxation.earlier; /* free until the update */
    const accuracy wanted = {FORCING, NEGLIGIBLE, true};
    st->now.setback =
        solve_systems(&nw->linear, st->nodes->count / 2, nw->W, wanted, &nw->last.unsolved);
    if (st->now.setback != GOING) {
        return NAN;
    }
    st->now.setback = UNDEFINED;
    st->now.is_unsolved = nw->last.unsolved > wanted.absolute;
    const double change = update(nw, st);
    nw->is_given_up = is_bound_to_fail(nw, st, change);
    nw->last_change = change;
    st->now.is_unsolved &= !nw->is_given_up;
    return nw->is_given_up ? 0 : change;
}

static void finish(const newton *nw, stepper *st)
{
    frame *const fr = &st->fr;
    double digits = 0;
    for (size_t i = 0; i < fr->n; i++) {
        step_value(fr, i, nw->Z[i * LANES + st->nodes->count - 1]);
        digits = larger(digits, weigh_by_ends(fr, i));
    }
    set_precision(fr, digits);
}

/* Whether a converged iteration ended at f's rounding or at a sharp bend. */
static bool has_stalled(const newton *nw)
{
    return !nw->is_given_up && (nw->relaxation.is_on || needs_more(nw->last_change));
}

/* The nodes then scatter by the last change, and so does an estimate, however short the element. */
static double beyond_scatter(const newton *nw, double error)
{
    return has_stalled(nw) ? larger(error - 2 * nw->last_change, error / CLEARLY) : error;
}

static outcome estimate_error(newton *nw, stepper *st, double *error)
{
    const frame *const fr = &st->fr;
    const bool was_moved = nw->path->signs.moved > HARMLESS;
    const double backward =
        nw->looks_back ? beyond_scatter(nw, backward_error(&nw->backward, st, nw->Z)) : 0;
    /* Where the series hardly falls f may break, and one point tells too little. */
    const bool is_rough = backward > 1.0 / CLEARLY && backward <= 1 &&
                          tail_of(st->trial.sizes, st->trial.e.count).rate > SLOW_DECAY;
    *error = backward;
    nw->path->end_slope_is_exact = !nw->looks_back || was_moved || (is_rough && !nw->is_given_up);
    if (!nw->path->end_slope_is_exact) {
        return GOING;
    }
    if (odl_make_slope_exact(nw->path) == FAILED) {
        return FAILED;
    }
    st->kernel.radau->at_checks(fr, nw->table, nw->Z, nw->W);
    for (size_t i = 0; was_moved && i < fr->n; i++) {
        fr->Y[i * LANES + END_CHECK] = fr->end.value[i];
    }
    const outcome result = odl_defect_error(st, nw->table, &nw->linear, nw->W, error);
    *error = larger(backward, beyond_scatter(nw, *error));
    return result;
}

static outcome check_convergence(newton *nw, const stepper *st)
{
    const bool at_break = st->course.after_stop && st->x == st->course.from;
    bool slides = false;
    /* Relaxed iterations would follow the surface of a jump, as they do the steps of rounding. */
    const bool may_be_jump =
        nw->relaxation.is_on && !st->open && HEADROOM * st->fr.noise < NEGLIGIBLE;
    if (may_be_jump && odl_check_sliding(nw->path, 0, &slides) == FAILED) {
        return FAILED;
    }
    return slides ? DIVERGED : odl_check_for_stagnation(&nw->last, st, at_break, nw->W);
}

static outcome judge(void *self)
{
    newton *const nw = self;
    stepper *const st = &nw->path->st;
    sign_keeper *const signs = &nw->path->signs;
    const outcome result = nw->is_given_up ? GOING : check_convergence(nw, st);
    if (result != GOING) {
        return result;
    }
    finish(nw, st);
    double error = 0;
    if (settle_signs(signs, st) == FAILED) {
        return FAILED;
    }
    st->kernel.radau->expand(&st->fr, nw->table, nw->Z, &st->trial.e, st->trial.sizes);
    const outcome estimate = estimate_error(nw, st, &error);
    if (estimate != GOING) {
        return estimate;
    }
    st->now.error = larger(larger(signs->moved, nw->is_given_up ? 2 : 0),
                           error * (st->open ? OPEN_PENALTY : 1));
    return isnan(error)
               ? UNDEFINED
               : confirm_element(nw->path, (element_method){&odl_newton.stop, nw->table,
                                                            &nw->linear, nw->path->has_past});
}

static error_law law(const stepper *st)
{
    return (error_law){1 / (double)(st->nodes->count + 1), AIM};
}

static bool is_easy(const stepper *st)
{
    return st->now.sweeps <= USUAL_ITERATIONS + 1;
}

/* A Jacobian is replaced once the iterations that it wasted would have paid for a new one, or
 * when it is about to fail, as on another scale of h. A factorisation is kept unless a longer
 * element would save more than it costs. */
static void plan_reuse(newton *nw, stepper *st)
{
    const step_costs cost = nw->cost;
    const double renewal = (cost.jacobian + cost.factorisation) / cost.iteration;
    nw->wasted += larger(st->now.sweeps - (double)USUAL_ITERATIONS, 0);
    nw->has_jacobian = !(st->now.rate > STALE_RATE && !is_easy(st)) && nw->wasted < renewal &&
                       st->control.h < OTHER_SCALE * nw->jacobian_h;
    if (nw->has_jacobian) {
        const double element_cost = (st->now.sweeps + 1) * cost.iteration;
        control_prefer(&st->control, st->now.h, TOLERATED_EXCESS,
                       smaller(1 + cost.factorisation / element_cost, 2));
    }
}

static void accepted(void *self)
{
    newton *const nw = self;
    stepper *const st = &nw->path->st;
    nw->elements++;
    nw->linear.jacobian.doubts += nw->jacobian_is_fresh && st->now.rate > BEST_RATE;
    if (!has_entries(&nw->linear.jacobian)) {
        nw->radius = nw->linear.iterative.radius;
        zero_values(nw->decay, st->fr.n);
    } else if (!nw->has_served) {
        nw->radius = odl_spectral_radius(&nw->linear.jacobian);
        odl_diagonal_sizes(&nw->linear.jacobian.J, nw->decay);
    }
    nw->has_served = true;
    /* A slow iteration with an old Jacobian is the Jacobian's fault, not the length's. */
    const double least = nw->jacobian_is_fresh ? 0.5 : STALE_GROWTH;
    const double limit =
        is_easy(st) || has_stalled(nw) ? HUGE_VAL : larger(BEST_RATE / st->now.rate, least);
    odl_after_acceptance(nw->path, law(st), limit);
    if (has_stalled(nw)) {
        odl_distrust_series(&nw->path->predictor, st, nw->last_change);
    }
    plan_reuse(nw, st);
}

static outcome rejected(void *self, outcome why)
{
    newton *const nw = self;
    stepper *const st = &nw->path->st;
    const bool stale = nw->has_jacobian && !nw->jacobian_is_fresh;
    if (why != GOING) {
        nw->has_jacobian = false;
    }
    nw->linear.jacobian.doubts += why == DIVERGED && nw->jacobian_is_fresh;
    if (why == DIVERGED && nw->jacobian_is_fresh) {
        /* Failure on the scale of the tolerance is not the length's fault: try other increments. */
        bool *const is_fine = &nw->linear.jacobian.differences.is_fine;
        *is_fine = !*is_fine && nw->last_change < NEARBY;
    }
    if (why == DIVERGED && nw->jacobian_is_fresh &&
        odl_check_factors(&nw->linear, nw->table, nw->factored_q, nw->W) == FAILED) {
        return FAILED;
    }
    if (why == DIVERGED && stale) {
        control_retry(&st->control, st->now.h);
        return GOING;
    }
    return odl_after_rejection(nw->path, why, law(st), 1);
}

static outcome crawls(void *self)
{
    const newton *const nw = self;
    return odl_check_noise(nw->path);
}

const scheme odl_newton = {.seed = seed,
                           .correct = correct,
                           .judge = judge,
                           .accepted = accepted,
                           .rejected = rejected,
                           .crawls = crawls,
                           .stop = {.goal = GOAL,
                                    .least_rate = LEAST_RATE,
                                    .stall = GOAL,
                                    .grace = 1,
                                    .limit = MOST_ITERATIONS,
                                    .is_linear = true}};
