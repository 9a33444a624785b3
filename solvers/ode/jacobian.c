#include "jacobian.h"

/* One in this many of the user's Jacobians is checked against f. */
#define AUDIT_INTERVAL 16
/* A misfit of this share may become Newton's rate at any length. */
#define TOLERATED_MISFIT 0.03

bool odl_jacobian_fits(const problem *p)
{
    return has_pattern(p) || band_width(&p->shape) <= MOST_DENSE;
}

outcome odl_fail_for_jacobian(const stepper *st)
{
    return odl_fail(
        st->report, ODELET_JACOBIAN_TOO_LARGE, st->x,
        "a stiff problem needs one, and its rows would have %zu entries where %d is the "
        "limit; declare a narrower band with odelet_set_band",
        band_width(&st->problem->shape), MOST_DENSE);
}

void odl_jacobian_lay_out(jacobian *jac, const domain *edges, double *Y, double *F, arena *memory)
{
    const stepper *const st = edges->st;
    const size_t n = st->fr.n;
    jac->st = st;
    odl_differences_lay_out(&jac->differences, edges, Y, F, memory);
    jac->full =
        arena_doubles(memory, has_pattern(st->problem) ? 0 : band_storage(&st->problem->shape));
    jac->colour = arena_take(memory, n, sizeof *jac->colour);
    jac->image = arena_doubles(memory, n);
    jac->power_vector = arena_doubles(memory, n);
}

static void release_solver(jacobian *jac)
{
    if (jac->solver) {
        jac->solver->release(jac->solver);
    }
    jac->solver = NULL;
}

void odl_jacobian_forget(jacobian *jac)
{
    release_solver(jac);
    odl_sparse_release(&jac->J);
    jac->colours = jac->doubts = 0;
    jac->patience = 1;
    jac->has_power_vector = jac->differences.is_fine = false;
    jac->needs_pivots = jac->is_usable = jac->distrusts_callback = false;
}

static outcome fail_for_memory(const stepper *st)
{
    return odl_fail(st->report, ODELET_NO_MEMORY, st->x,
                    "no room for the factors of a stiff problem's Jacobian");
}

static outcome provide_solver(jacobian *jac)
{
    const stepper *const st = jac->st;
    if (!jac->solver) {
        jac->solver = jac->needs_pivots
                          ? odl_pivoting_solver(&jac->J)
                          : odl_linear_solver_for(&jac->J, &st->problem->shape, st->kernel.lu);
    }
    return jac->solver ? GOING : fail_for_memory(st);
}

outcome odl_require_pivots(jacobian *jac)
{
    jac->needs_pivots = true;
    release_solver(jac);
    return provide_solver(jac);
}

/* ---- Forming it ---- */

static outcome absorb(jacobian *jac)
{
    const pattern_change change = odl_sparse_absorb(&jac->J, &jac->st->problem->shape, jac->full);
    if (change == PATTERN_GROWN) {
        jac->colours = 0;
        if (jac->solver && !jac->solver->covers(jac->solver)) {
            release_solver(jac);
        }
    }
    return change == PATTERN_NO_MEMORY ? fail_for_memory(jac->st) : GOING;
}

static outcome by_band(jacobian *jac)
{
    outcome result = odl_difference_band(&jac->differences, jac->full);
    if (result == UNDEFINED) {
        odl_turn_undefined_increments(&jac->differences, jac->full);
        result = odl_difference_band(&jac->differences, jac->full);
    }
    return result == GOING ? absorb(jac) : result;
}

static outcome by_callback(jacobian *jac)
{
    const stepper *const st = jac->st;
    const probe *const at = &jac->differences.at;
    const size_t entries = band_storage(&st->problem->shape);
    zero_values(jac->full, entries);
    const int code = st->problem->jacobian(at->x, at->y, jac->full, st->f->data);
    if (code < 0) {
        return odl_fail(st->report, ODELET_CALLBACK_FAILED, st->x,
                        "the Jacobian returned %d; without that callback, differences are used",
                        code);
    }
    return code > 0 || first_not_finite(jac->full, entries) < entries ? UNDEFINED : absorb(jac);
}

/* The share of f's change, over the check's step in y, that J fails to predict. */
static double misfit(jacobian *jac)
{
    const frame *const fr = &jac->st->fr;
    const probe *const check = &jac->differences.check;
    odl_sparse_apply(&jac->J, check->y, jac->image);
    return odl_weighted_distance(fr, jac->image, check->f) /
           odl_weighted_distance(fr, check->f, NULL);
}

/* An inexact Jacobian keeps stiff elements short, and so is asked for again and again. */
static outcome audit_callback(jacobian *jac)
{
    odl_choose_increments(&jac->differences, &jac->J);
    if (odl_difference_check(&jac->differences) == FAILED) {
        return FAILED;
    }
    const double users = misfit(jac);
    if (!(users > TOLERATED_MISFIT)) {
        return GOING;
    }
    const outcome result = by_band(jac);
    jac->distrusts_callback = result == GOING && misfit(jac) * CLEARLY < users;
    return result == FAILED || jac->distrusts_callback ? result : by_callback(jac);
}

/* An entry outside the pattern is lost, or credited to another column of its colour. Either way its
 * row misses the check, by a share of the row's changes that rounding cannot explain. */
static bool pattern_holds(const jacobian *jac)
{
    const sparse_matrix *const J = &jac->J;
    const differences *const d = &jac->differences;
    const frame *const fr = &jac->st->fr;
    const double harmless = HARMLESS * odl_weighted_distance(fr, d->check.y, NULL) / jac->st->now.h;
    for (size_t i = 0; i < J->n; i++) {
        double miss = d->check.f[i];
        double size = 0;
        for (size_t at = J->row_start[i]; at < J->row_start[i + 1]; at++) {
            const double change = J->value[at] * d->check.y[J->column[at]];
            miss -= change;
            size += fabs(change);
        }
        const double allowed = HARMLESS * size + HEADROOM * spacing(d->terms[i]);
        if (!(fabs(miss) <= allowed) && !(fabs(miss) * fr->weight[i] <= harmless)) {
            return false;
        }
    }
    return true;
}

static size_t calls_for(const stepper *st, size_t points)
{
    return st->f->batch ? (points + LANES - 1) / LANES : points;
}

static bool colours_pay(const jacobian *jac)
{
    const stepper *const st = jac->st;
    return jac->colours > 0 &&
           calls_for(st, jac->colours + 1) < calls_for(st, band_width(&st->problem->shape));
}

static outcome by_differences(jacobian *jac)
{
    const stepper *const st = jac->st;
    differences *const d = &jac->differences;
    odl_choose_increments(d, jac->is_usable ? &jac->J : NULL);
    if (colours_pay(jac) && jac->doubts < jac->patience) {
        const outcome result = odl_difference_pattern(d, &jac->J, jac->colour, jac->colours);
        jac->doubts += result == GOING && !pattern_holds(jac);
        if (jac->doubts < jac->patience && result != UNDEFINED) {
            return result;
        }
    }
    jac->patience *= jac->doubts < jac->patience || !colours_pay(jac) ? 1 : 2;
    jac->doubts = 0;
    const outcome result = by_band(jac);
    const bool may_save = calls_for(st, band_width(&st->problem->shape)) > calls_for(st, 2);
    if (result == GOING && jac->colours == 0 && may_save) {
        jac->colours = odl_colour_columns(&jac->J, jac->colour);
    }
    return result;
}

static outcome by_colours(jacobian *jac)
{
    differences *const d = &jac->differences;
    jac->colours = jac->colours > 0 ? jac->colours : odl_colour_columns(&jac->J, jac->colour);
    if (jac->colours == 0) {
        return fail_for_memory(jac->st);
    }
    odl_choose_increments(d, NULL);
    outcome result = odl_difference_pattern(d, &jac->J, jac->colour, jac->colours);
    if (result == UNDEFINED) {
        odl_turn_undefined_columns(d, &jac->J);
        result = odl_difference_pattern(d, &jac->J, jac->colour, jac->colours);
    }
    return result;
}

/* A difference stands in for a derivative that is not finite, such as sqrt's at 0. */
static outcome by_formulas(jacobian *jac)
{
    const rhs *const f = jac->st->f;
    const probe *const at = &jac->differences.at;
    sparse_matrix *const J = &jac->J;
    if (!J->value && !odl_sparse_from_pattern(J, f->n, f->system->row_start, f->system->column)) {
        return fail_for_memory(jac->st);
    }
    if (!f->system->jacobian || f->resting.which) {
        return by_colours(jac);
    }
    f->system->jacobian(f->context, at->x, at->y, J->value);
    return first_not_finite(J->value, entry_count(J)) < entry_count(J) ? by_colours(jac) : GOING;
}

static outcome evaluate(jacobian *jac)
{
    jac->count++;
    if (has_pattern(jac->st->problem)) {
        return by_formulas(jac);
    }
    if (!jac->st->problem->jacobian || jac->distrusts_callback) {
        return by_differences(jac);
    }
    const outcome result = by_callback(jac);
    return result == GOING && jac->count % AUDIT_INTERVAL == 0 ? audit_callback(jac) : result;
}

outcome odl_form_jacobian(jacobian *jac, size_t node)
{
    const frame *const fr = &jac->st->fr;
    probe *const at = &jac->differences.at;
    const domain *const edges = jac->differences.edges;
    at->x = fr->X[node];
    for (size_t i = 0; i < fr->n; i++) {
        const double y = fr->Y[i * LANES + node];
        at->y[i] = is_beyond_edge(edges, i, y) ? edges->at[i] : y;
        at->f[i] = fr->F[i * LANES + node];
    }
    if (first_not_finite(at->f, fr->n) < fr->n) {
        return UNDEFINED;
    }
    outcome result = evaluate(jac);
    result = result == GOING ? provide_solver(jac) : result;
    jac->is_usable = result == GOING;
    return result;
}

size_t odl_jacobian_evaluations(const jacobian *jac)
{
    if (has_pattern(jac->st->problem)) { /* a guess at the colours, if they were never needed */
        return jac->colours > 0 ? jac->colours : 2 * entry_count(&jac->J) / jac->J.n;
    }
    return colours_pay(jac) ? jac->colours + 1 : band_width(&jac->st->problem->shape);
}

/* One step of the power method. Returns how much it stretches the vector. */
static double power_step(jacobian *jac)
{
    const size_t n = jac->st->fr.n;
    double stretch = 0;
    odl_sparse_apply(&jac->J, jac->power_vector, jac->image);
    for (size_t i = 0; i < n; i++) {
        stretch = larger(fabs(jac->image[i]), stretch);
    }
    jac->has_power_vector = isnormal(stretch);
    for (size_t i = 0; i < n; i++) {
        jac->power_vector[i] = jac->has_power_vector ? jac->image[i] / stretch : 0;
    }
    return stretch;
}

double odl_spectral_radius(jacobian *jac)
{
    for (size_t i = 0; !jac->has_power_vector && i < jac->st->fr.n; i++) {
        jac->power_vector[i] = (i % 2 == 0 ? 1 : -1) / uneven(i); /* rough, like stiff modes */
    }
    /* Two steps together, since a complex pair stretches unevenly. */
    const double first = power_step(jac);
    return sqrt(first) * sqrt(power_step(jac));
}
