/* Radau IIA elements, solved by simplified Newton. With Z the node values less y at the start and
 * D the differentiation matrix, the equations are D Z = q F(Z), and an iteration solves
 * (D - q J) dZ = q F - D Z as M / 2 complex systems.
 *
 * The error comes from defects q f - dy/dtau, filtered through (shift - q J)^-1. For a stiff
 * component that gives the error at the point itself, and for the others about its integral. So a
 * defect at the start cannot see a stiff interior go wrong, and two more are taken inside. */
#include "newton.h"

#include "course.h"
#include "ode.h"
#include "sample.h"
#include "signs.h"
#include "switching.h"

/* From filtered defects to the worst error in the element, by the shape of the Radau polynomial. */
#define INTERIOR_TO_ERROR 1.5
#define START_TO_ERROR 0.3
#define AIM 0.25 /* a rejection is cheap here, as the retry converges at once */
/* To keep a factorisation, an element may be a little longer than the controller would like. */
#define TOLERATED_EXCESS 0.95
#define JACOBIANS_PER_ORDER 16 /* of elimination: the zeros of J seldom move */
/* With a fresh Jacobian Newton takes about this many iterations. */
#define USUAL_ITERATIONS 2
/* An element's length is limited so that Newton contracts about this fast. */
#define BEST_RATE 0.25

enum { END_CHECK = 2 }; /* the lane, after the two inside */

size_t odl_newton_nodes(const odelet_solver *s)
{
    /* Around these break-even points the time hardly depends on the choice. */
    return s->fr.rtol >= 1e-4 ? 4 : s->fr.rtol >= 1e-7 ? 6 : 8;
}

void odl_use_newton(odelet_solver *s)
{
    newton_state *const newton = &s->newton;
    const radau_table *const table = odl_radau_table(odl_newton_nodes(s));
    if (newton->table != table) {
        free(newton->memory.memory);
        newton->memory = (arena){0};
    }
    newton->table = table;
    newton->has_jacobian = false;
    newton->cost = odl_step_costs(s);
    newton->stretch = 0;
    newton->jacobians = 0;
    s->scheme = &odl_newton;
    s->nodes = &table->nodes;
}

static void lay_out(odelet_solver *s)
{
    newton_state *const newton = &s->newton;
    arena *const memory = &newton->memory;
    const size_t n = s->set.n;
    odl_shifted_lay_out(&newton->matrices, s->set.shape, s->nodes->count / 2, memory);
    newton->Z = arena_doubles(memory, n * LANES);
    newton->W = arena_doubles(memory, n * LANES);
    newton->residual = arena_doubles(memory, n * LANES);
    newton->correction = arena_doubles(memory, n * LANES);
    newton->power_vector = arena_doubles(memory, n);
}

static outcome provide_memory(odelet_solver *s)
{
    if (!odl_jacobian_fits(s)) {
        return odl_fail_for_jacobian(s);
    }
    s->newton.memory = (arena){0};
    lay_out(s);
    if (!arena_allocate(&s->newton.memory)) {
        return odl_fail(s, ODELET_NO_MEMORY, s->x,
                        "no room for the Jacobian of a stiff problem; odelet_set_band needs less");
    }
    lay_out(s);
    return GOING;
}

static outcome seed(odelet_solver *s)
{
    if (!s->newton.memory.memory && provide_memory(s) == FAILED) {
        return FAILED;
    }
    if (odl_seed_element(s, true) == FAILED) {
        return FAILED;
    }
    s->set.kernel.radau->begin(&s->fr, s->newton.Z, s->newton.residual);
    s->newton.jacobian_is_fresh = false;
    return GOING;
}

static outcome provide_factors(odelet_solver *s)
{
    newton_state *const newton = &s->newton;
    const double q = s->trial.e.map.q;
    if (!newton->has_jacobian) {
        /* The middle serves both ends best. */
        const outcome result = odl_form_jacobian(s, s->nodes->count / 2);
        if (result != GOING) {
            return result;
        }
        odl_shifted_analyse(&newton->matrices, newton->jacobians++ % JACOBIANS_PER_ORDER == 0);
        newton->has_jacobian = newton->jacobian_is_fresh = true;
        newton->factored_q = 0;
        newton->wasted = 0;
    }
    if (fabs(q - newton->factored_q) > 1e-3 * fabs(q)) {
        s->counts[ODELET_FACTORISATIONS]++;
        const bool regular =
            odl_shifted_factor(&newton->matrices, s->set.kernel.lu, newton->table->shift, q);
        newton->factored_q = regular ? q : 0;
    }
    return newton->factored_q != 0 ? GOING : DIVERGED;
}

static double correct(odelet_solver *s)
{
    const radau_kernels *const kernel = s->set.kernel.radau;
    newton_state *const newton = &s->newton;
    if (weights_may_be_stale(s)) {
        odl_refresh_weights(s);
    }
    const outcome result = s->now.sweeps == 1 ? provide_factors(s) : GOING;
    if (result != GOING) {
        s->now.setback = result;
        return NAN;
    }
    newton->stagnant = kernel->residual(&s->fr, newton->table, s->trial.e.map.q, newton->Z,
                                        newton->residual, newton->W);
    odl_shifted_solve(&newton->matrices, s->set.kernel.lu, newton->matrices.systems, newton->W);
    return kernel->update(&s->fr, newton->table, newton->W, newton->Z, newton->correction);
}

static void finish(odelet_solver *s)
{
    frame *const fr = &s->fr;
    double digits = 0;
    for (size_t i = 0; i < fr->n; i++) {
        step_value(fr, i, s->newton.Z[i * LANES + s->nodes->count - 1]);
        digits = larger(digits, weigh_by_ends(fr, i));
    }
    set_precision(fr, digits);
}

/* Turns the slopes in W into defects: the interior two as one complex right-hand side, the
 * start's as another. */
static void gather_defects(odelet_solver *s)
{
    const frame *const fr = &s->fr;
    const double q = s->trial.e.map.q;
    for (size_t i = 0; i < fr->n; i++) {
        double *const W = s->newton.W + i * LANES;
        const double *const F = fr->F + i * LANES;
        const double first = INTERIOR_TO_ERROR * (q * F[0] - W[0]);
        const double second = INTERIOR_TO_ERROR * (q * F[1] - W[1]);
        const double start = s->course.open ? 0 : q * fr->start.f[i] - s->trial.e.slope[i];
        const double defects[LANES] = {first, START_TO_ERROR * start, 0, 0, second, 0, 0, 0};
        memcpy(W, defects, sizeof defects);
        fr->end.f[i] = F[END_CHECK];
    }
}

static double filtered_error(odelet_solver *s)
{
    const frame *const fr = &s->fr;
    double largest = 0;
    double sum = 0;
    odl_shifted_solve(&s->newton.matrices, s->set.kernel.lu, 2, s->newton.W);
    for (size_t i = 0; i < fr->n; i++) {
        const double *const W = s->newton.W + i * LANES;
        const double size = larger(fabs(W[0]) + fabs(W[PAIRS]), fabs(W[1]) + fabs(W[PAIRS + 1]));
        largest = larger(largest, size * fr->weight[i]);
        sum += W[0] + W[1] + 0 * fr->end.f[i];
    }
    return isfinite(sum) ? largest : (double)NAN;
}

static outcome judge(odelet_solver *s)
{
    const newton_state *const newton = &s->newton;
    const node_set *const checks = &newton->table->checks;
    frame *const fr = &s->fr;

    const outcome result = odl_check_for_stagnation(s);
    if (result != GOING) {
        return result;
    }
    double clipped = 0;
    finish(s);
    if (signs_need_settling(s) && odl_settle_signs(s, &clipped) == FAILED) {
        return FAILED;
    }
    s->set.kernel.radau->expand(fr, newton->table, newton->Z, &s->trial.e, s->trial.sizes,
                                newton->W);
    for (size_t i = 0; clipped > 0 && i < fr->n; i++) {
        fr->Y[i * LANES + END_CHECK] = fr->end.value[i];
    }
    s->set.kernel.gauss->place(checks, &s->trial.e.map, s->course.lowest, s->course.highest, fr->X);
    if (odl_sample(s, checks->count, fr->X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    gather_defects(s);
    const double error = filtered_error(s);
    s->now.error = larger(clipped, error * (s->course.open ? OPEN_PENALTY : 1));
    return isnan(error) ? UNDEFINED : GOING;
}

static error_law law(const odelet_solver *s)
{
    return (error_law){1 / (double)(s->nodes->count + 1), AIM};
}

/* A Jacobian is replaced once the iterations that it wasted would have paid for a new one. A
 * factorisation is kept unless a longer element would save more than it costs. */
static void plan_reuse(odelet_solver *s)
{
    newton_state *const newton = &s->newton;
    const step_costs cost = newton->cost;
    const double renewal = (cost.jacobian + cost.factorisation) / cost.iteration;
    newton->wasted += larger(s->now.sweeps - (double)USUAL_ITERATIONS, 0);
    newton->has_jacobian = newton->wasted < renewal;

    const double element_cost = (s->now.sweeps + 1) * cost.iteration;
    const double growth = s->control.h / s->now.h;
    if (newton->has_jacobian && growth >= TOLERATED_EXCESS &&
        growth <= smaller(1 + cost.factorisation / element_cost, 2)) {
        s->control.h = s->now.h;
    }
}

static void accepted(odelet_solver *s)
{
    s->counts[ODELET_NEWTON_ELEMENTS]++;
    /* A slow iteration with an old Jacobian is the Jacobian's fault, not the length's. */
    const double least = s->newton.jacobian_is_fresh ? 0.5 : 1;
    const bool easy = s->now.sweeps <= USUAL_ITERATIONS + 1;
    const double limit = easy ? HUGE_VAL : larger(BEST_RATE / s->now.rate, least);
    odl_after_acceptance(s, law(s), limit);
    plan_reuse(s);
    odl_consider_fixed_point(s);
}

static outcome rejected(odelet_solver *s, outcome why)
{
    newton_state *const newton = &s->newton;
    const bool stale = newton->has_jacobian && !newton->jacobian_is_fresh;
    if (why != GOING) {
        newton->has_jacobian = false;
    }
    if (why == DIVERGED && stale) {
        odl_control_retreat(&s->control, s->now.h, 1);
        return GOING;
    }
    return odl_after_rejection(s, why, law(s));
}

/* The goal is loose beside that of the sweeps: stiff components forget their errors, and the error
 * estimate here is of an order far below the end's. */
const scheme odl_newton = {.seed = seed,
                           .correct = correct,
                           .judge = judge,
                           .accepted = accepted,
                           .rejected = rejected,
                           .goal = 2e-2,
                           .least_rate = 0.3,
                           .grace = 1,
                           .limit = 10};
