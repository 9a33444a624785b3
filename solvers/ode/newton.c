/* Radau IIA elements, solved by simplified Newton. With Z the node values less y at the start and
 * D the differentiation matrix, the equations are D Z = q F(Z), and an iteration solves
 * (D - q J) dZ = q F - D Z as M / 2 complex systems.
 *
 * The error comes from defects q f - dy/dtau, filtered through (shift - q J)^-1. For a stiff
 * component that gives the error at the point itself, and for the others about its integral. So a
 * defect at the start cannot see a stiff interior go wrong, and two more are taken inside. */
#include "newton.h"

/* From filtered defects to the worst error in the element, by the shape of the Radau polynomial. */
#define INTERIOR_TO_ERROR 1.5
#define START_TO_ERROR 0.3
#define AIM 0.25 /* a rejection is cheap here, as the retry converges at once */
/* To keep a factorisation, an element may be a little longer than the controller would like. */
#define TOLERATED_EXCESS 0.95
/* With a fresh Jacobian Newton takes about this many iterations. */
#define USUAL_ITERATIONS 2
#define MOST_ITERATIONS 10 /* beyond which a new Jacobian or a shorter element is cheaper */
/* Loose beside that of the sweeps: stiff components forget their errors, and the error estimate
 * here is of an order far below the end's. */
#define GOAL 2e-2
#define LEAST_RATE 0.3 /* the stiff modes go first, and hide the slow ones */

enum { END_CHECK = 2 }; /* the lane, after the two inside */

void odl_newton_start(newton *nw, trajectory *path)
{
    nw->path = path;
    nw->elements = nw->factorisations = nw->jacobian.count = 0;
    nw->jacobian.distrusts_callback = false;
}

/* Two more nodes for every three digits. Around the break-even points the time hardly depends on
 * the choice. */
static size_t node_count(double rtol)
{
    return rtol >= 1e-4 ? 4 : rtol >= 1e-7 ? 6 : 8;
}

void odl_newton_take_over(newton *nw)
{
    stepper *const st = &nw->path->st;
    nw->table = odl_radau_table(node_count(st->fr.rtol));
    nw->cost = odl_step_costs(&st->problem->shape);
    nw->has_jacobian = false;
    nw->jacobian.stretch = 0;
    nw->jacobian.recent = 0;
    st->nodes = &nw->table->nodes;
}

void odl_newton_release(newton *nw)
{
    free(nw->memory.memory);
}

static void lay_out(newton *nw, const stepper *st)
{
    arena *const memory = &nw->memory;
    const size_t block = st->fr.n * LANES;
    odl_shifted_lay_out(&nw->matrices, st->problem->shape, st->nodes->count / 2, memory);
    odl_jacobian_lay_out(&nw->jacobian, &nw->matrices, st, memory);
    nw->Z = arena_doubles(memory, block);
    nw->W = arena_doubles(memory, block);
    nw->last.residual = arena_doubles(memory, block);
    nw->last.correction = arena_doubles(memory, block);
}

static outcome provide_memory(newton *nw, const stepper *st)
{
    if (!odl_jacobian_fits(&st->problem->shape)) {
        return odl_fail_for_jacobian(st);
    }
    nw->memory = (arena){0};
    lay_out(nw, st);
    if (!arena_allocate(&nw->memory)) {
        return odl_fail(st->report, ODELET_NO_MEMORY, st->x,
                        "no room for the Jacobian of a stiff problem; odelet_set_band needs less");
    }
    lay_out(nw, st);
    return GOING;
}

/* A disturbance of f adds up for one element, or until stiffness absorbs it. */
static double memory_of_f(newton *nw, const stepper *st)
{
    const double h = smaller(st->control.h, st->course.longest);
    return nw->jacobian.recent > 0 ? smaller(1 / odl_spectral_radius(&nw->jacobian), h) : 0;
}

static outcome seed(void *self)
{
    newton *const nw = self;
    trajectory *const t = nw->path;
    const stepper *const st = &t->st;
    if ((!nw->memory.memory && provide_memory(nw, st) == FAILED) ||
        odl_begin_attempt(t) == FAILED ||
        (rounding_is_due(t) && odl_renew_rounding(t, memory_of_f(nw, st)) == FAILED) ||
        odl_seed_element(t, true) == FAILED) {
        return FAILED;
    }
    st->kernel.radau->begin(&st->fr, nw->Z, nw->last.residual);
    nw->jacobian_is_fresh = false;
    return GOING;
}

static outcome provide_factors(newton *nw, const stepper *st)
{
    const double q = st->trial.e.map.q;
    if (!nw->has_jacobian) {
        /* The middle serves both ends best. */
        const outcome result =
            odl_form_jacobian(&nw->jacobian, st->nodes->count / 2, nw->W, nw->last.correction);
        if (result != GOING) {
            return result;
        }
        nw->has_jacobian = nw->jacobian_is_fresh = true;
        nw->factored_q = 0;
        nw->wasted = 0;
    }
    if (fabs(q - nw->factored_q) > fabs(q) / OTHER_SCALE) {
        nw->factorisations++;
        const bool regular = odl_shifted_factor(&nw->matrices, st->kernel.lu, nw->table->shift, q);
        nw->factored_q = regular ? q : 0;
    }
    return nw->factored_q != 0 ? GOING : DIVERGED;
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
    odl_shifted_solve(&nw->matrices, kernel->lu, nw->matrices.systems, nw->W);
    return kernel->radau->update(&st->fr, nw->table, nw->W, nw->Z, nw->last.correction);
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

/* Turns the slopes in W into defects: the interior two as one complex right-hand side, the
 * start's as another. */
static void gather_defects(newton *nw, const stepper *st)
{
    const frame *const fr = &st->fr;
    const double q = st->trial.e.map.q;
    for (size_t i = 0; i < fr->n; i++) {
        double *const W = nw->W + i * LANES;
        const double *const F = fr->F + i * LANES;
        const double first = INTERIOR_TO_ERROR * (q * F[0] - W[0]);
        const double second = INTERIOR_TO_ERROR * (q * F[1] - W[1]);
        const double start = st->open ? 0 : q * fr->start.f[i] - st->trial.e.slope[i];
        const double defects[LANES] = {first, START_TO_ERROR * start, 0, 0, second, 0, 0, 0};
        memcpy(W, defects, sizeof defects);
        fr->end.f[i] = F[END_CHECK];
    }
}

static double filtered_error(newton *nw, const stepper *st)
{
    const frame *const fr = &st->fr;
    double largest = 0;
    double sum = 0;
    odl_shifted_solve(&nw->matrices, st->kernel.lu, 2, nw->W);
    for (size_t i = 0; i < fr->n; i++) {
        const double *const W = nw->W + i * LANES;
        const double size = larger(fabs(W[0]) + fabs(W[PAIRS]), fabs(W[1]) + fabs(W[PAIRS + 1]));
        largest = larger(largest, size * fr->weight[i]);
        sum += W[0] + W[1] + 0 * fr->end.f[i];
    }
    return isfinite(sum) ? largest : (double)NAN;
}

static outcome judge(void *self)
{
    newton *const nw = self;
    stepper *const st = &nw->path->st;
    sign_keeper *const signs = &nw->path->signs;
    const kernels *const kernel = &st->kernel;
    const node_set *const checks = &nw->table->checks;
    frame *const fr = &st->fr;

    const bool at_break = st->course.after_stop && st->x == st->course.from;
    const outcome result = odl_check_for_stagnation(&nw->last, st, at_break, nw->W);
    if (result != GOING) {
        return result;
    }
    finish(nw, st);
    if (settle_signs(signs, st) == FAILED) {
        return FAILED;
    }
    kernel->radau->expand(fr, nw->table, nw->Z, &st->trial.e, st->trial.sizes, nw->W);
    for (size_t i = 0; signs->moved > 0 && i < fr->n; i++) {
        fr->Y[i * LANES + END_CHECK] = fr->end.value[i];
    }
    kernel->gauss->place(checks, &st->trial.e.map, st->course.lowest, st->course.highest, fr->X);
    if (odl_sample(st->f, checks->count, fr->X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    gather_defects(nw, st);
    const double error = filtered_error(nw, st);
    st->now.error = larger(signs->moved, error * (st->open ? OPEN_PENALTY : 1));
    return isnan(error) ? UNDEFINED : GOING;
}

static error_law law(const stepper *st)
{
    return (error_law){1 / (double)(st->nodes->count + 1), AIM};
}

/* A Jacobian is replaced once the iterations that it wasted would have paid for a new one. A
 * factorisation is kept unless a longer element would save more than it costs. */
static void plan_reuse(newton *nw, stepper *st)
{
    const step_costs cost = nw->cost;
    const double renewal = (cost.jacobian + cost.factorisation) / cost.iteration;
    nw->wasted += larger(st->now.sweeps - (double)USUAL_ITERATIONS, 0);
    nw->has_jacobian = nw->wasted < renewal;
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
    /* A slow iteration with an old Jacobian is the Jacobian's fault, not the length's. */
    const double least = nw->jacobian_is_fresh ? 0.5 : 1;
    const bool easy = st->now.sweeps <= USUAL_ITERATIONS + 1;
    const double limit = easy ? HUGE_VAL : larger(BEST_RATE / st->now.rate, least);
    odl_after_acceptance(nw->path, law(st), limit);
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

const scheme odl_newton = {
    .seed = seed,
    .correct = correct,
    .judge = judge,
    .accepted = accepted,
    .rejected = rejected,
    .crawls = crawls,
    .stop = {.goal = GOAL, .least_rate = LEAST_RATE, .grace = 1, .limit = MOST_ITERATIONS}};
