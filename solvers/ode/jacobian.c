#include "jacobian.h"

#include "cycles.h"
#include "sieve.h"

/* One in this many of the user's Jacobians is checked against f. */
#define AUDIT_INTERVAL 16
/* A misfit of this share may become Newton's rate at any length. */
#define TOLERATED_MISFIT 0.03

void odl_jacobian_lay_out(jacobian *jac, const domain *edges, double *Y, double *F, arena *memory)
{
    const stepper *const st = edges->st;
    const size_t n = st->fr.n;
    jac->st = st;
    odl_differences_lay_out(&jac->differences, edges, Y, F, memory);
    jac->colour = arena_take(memory, n, sizeof *jac->colour);
    jac->image = arena_doubles(memory, n);
    jac->power_vector = arena_doubles(memory, n);
}

void odl_jacobian_forget(jacobian *jac)
{
    odl_sparse_release(&jac->J);
    free(jac->full);
    jac->full = NULL;
    jac->colours = jac->doubts = 0;
    jac->patience = 1;
    jac->has_power_vector = jac->differences.is_fine = false;
    jac->is_given = jac->is_dense = jac->is_usable = jac->distrusts_callback = false;
}

static outcome fail_for_memory(const stepper *st)
{
    return odl_fail(st->report, ODELET_NO_MEMORY, st->x,
                    "no room for the Jacobian of a stiff problem");
}

/* ---- Finding the pattern, along with the entries ---- */

static bool fits_in_full(const problem *p)
{
    return band_width(&p->shape) <= MOST_DENSE;
}

static bool suits_sieve(const problem *p)
{
    return 2 * odl_sieve_evaluations(&p->shape) < band_width(&p->shape);
}

static size_t search_evaluations(const jacobian *jac, const problem *p)
{
    return suits_sieve(p) && !jac->is_dense ? odl_sieve_evaluations(&p->shape)
                                            : band_width(&p->shape);
}

static bool provide_full(jacobian *jac, size_t entries)
{
    if (jac->full_room < entries || !jac->full) {
        free(jac->full);
        jac->full = malloc((entries + 1) * sizeof *jac->full);
        jac->full_room = entries;
    }
    return jac->full != NULL;
}

static outcome note_change(jacobian *jac, pattern_change change)
{
    jac->colours = change == PATTERN_GROWN ? 0 : jac->colours;
    return change == PATTERN_NO_MEMORY ? fail_for_memory(jac->st) : GOING;
}

static outcome absorb(jacobian *jac)
{
    return note_change(jac, odl_sparse_absorb(&jac->J, &jac->st->problem->shape, jac->full));
}

static outcome by_band(jacobian *jac)
{
    if (!provide_full(jac, band_storage(&jac->st->problem->shape))) {
        return fail_for_memory(jac->st);
    }
    outcome result = odl_difference_band(&jac->differences, jac->full);
    if (result == UNDEFINED) {
        odl_turn_undefined_increments(&jac->differences, jac->full);
        result = odl_difference_band(&jac->differences, jac->full);
    }
    return result == GOING ? absorb(jac) : result;
}

/* The entries of a matrix on its pattern. `*colours` is 0 if that has yet to be coloured. */
static outcome by_colours(jacobian *jac, sparse_matrix *J, size_t *colours)
{
    differences *const d = &jac->differences;
    *colours = *colours > 0 ? *colours : odl_colour_columns(J, jac->colour);
    if (*colours == 0) {
        return fail_for_memory(jac->st);
    }
    outcome result = odl_difference_pattern(d, J, jac->colour, *colours);
    if (result == UNDEFINED) {
        odl_turn_undefined_columns(d, J);
        result = odl_difference_pattern(d, J, jac->colour, *colours);
    }
    return result;
}

static outcome by_sieve(jacobian *jac)
{
    sparse_matrix found;
    outcome result = odl_sieve(&jac->differences, &jac->J, &found);
    jac->is_dense = !found.row_start;
    if (found.row_start) {
        jac->colours = 0;
        result = by_colours(jac, &found, &(size_t){0});
        result = result == GOING ? note_change(jac, odl_sparse_adopt(&jac->J, &found)) : result;
    }
    odl_sparse_release(&found);
    return result;
}

/* Where the sieve fails, a large problem is left with products until the rent is paid. */
static outcome search(jacobian *jac, double rent)
{
    const problem *const p = jac->st->problem;
    if (!suits_sieve(p)) {
        return by_band(jac);
    }
    const outcome result = jac->is_dense ? GOING : by_sieve(jac);
    if (!jac->is_dense || result == FAILED) {
        return result;
    }
    if (fits_in_full(p) && (p->n <= ALWAYS_FACTORED || has_entries(jac) ||
                            rent >= cost_of_f(jac->st, band_width(&p->shape)))) {
        return by_band(jac);
    }
    odl_sparse_release(&jac->J);
    jac->colours = 0;
    return GOING;
}

/* ---- From the user ---- */

static void scatter(jacobian *jac)
{
    const problem *const p = jac->st->problem;
    zero_values(jac->J.value, entry_count(&jac->J));
    for (size_t i = 0; i < p->n; i++) {
        for (size_t at = p->row_start[i]; at < p->row_start[i + 1]; at++) {
            jac->J.value[odl_place_of(&jac->J, i, p->column[at])] = jac->full[at];
        }
    }
}

static outcome by_callback(jacobian *jac)
{
    const stepper *const st = jac->st;
    const problem *const p = st->problem;
    const probe *const at = &jac->differences.at;
    const size_t entries = p->row_start ? p->row_start[p->n] : band_storage(&p->shape);
    if (!provide_full(jac, entries)) {
        return fail_for_memory(st);
    }
    zero_values(jac->full, entries);
    const int code = p->jacobian(at->x, at->y, jac->full, st->f->data);
    if (code < 0) {
        return odl_fail(st->report, ODELET_CALLBACK_FAILED, st->x,
                        "the Jacobian returned %d; without that callback, differences are used",
                        code);
    }
    if (code > 0 || first_not_finite(jac->full, entries) < entries) {
        return UNDEFINED;
    }
    if (p->row_start) {
        scatter(jac);
    }
    return p->row_start ? GOING : absorb(jac);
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
    const outcome result = search(jac, HUGE_VAL);
    jac->distrusts_callback =
        !has_entries(jac) || (result == GOING && misfit(jac) * CLEARLY < users);
    return result == FAILED || jac->distrusts_callback ? result : by_callback(jac);
}

/* ---- By differences, or by formulas ---- */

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
           calls_for(st, jac->colours + 1) < calls_for(st, search_evaluations(jac, st->problem));
}

static outcome by_differences(jacobian *jac, double rent)
{
    const stepper *const st = jac->st;
    differences *const d = &jac->differences;
    odl_choose_increments(d, jac->is_usable && has_entries(jac) ? &jac->J : NULL);
    if (jac->is_given && jac->colours == 0 && has_entries(jac)) {
        jac->colours = odl_colour_columns(&jac->J, jac->colour);
    }
    if (colours_pay(jac) && jac->doubts < jac->patience) {
        const outcome result = odl_difference_pattern(d, &jac->J, jac->colour, jac->colours);
        jac->doubts += result == GOING && !pattern_holds(jac);
        if (jac->doubts < jac->patience && result != UNDEFINED) {
            return result;
        }
    }
    jac->patience *= jac->doubts < jac->patience || !colours_pay(jac) ? 1 : 2;
    jac->doubts = 0;
    const outcome result = search(jac, rent);
    const bool may_save = calls_for(st, band_width(&st->problem->shape)) > calls_for(st, 2);
    if (result == GOING && jac->colours == 0 && may_save && has_entries(jac)) {
        jac->colours = odl_colour_columns(&jac->J, jac->colour);
    }
    return result;
}

/* A difference stands in for a derivative that is not finite, such as sqrt's at 0. */
static outcome by_formulas(jacobian *jac)
{
    const rhs *const f = jac->st->f;
    const probe *const at = &jac->differences.at;
    sparse_matrix *const J = &jac->J;
    if (f->system->jacobian && !f->resting.which) {
        f->system->jacobian(f->context, at->x, at->y, J->value);
        if (first_not_finite(J->value, entry_count(J)) == entry_count(J)) {
            return GOING;
        }
    }
    odl_choose_increments(&jac->differences, NULL);
    return by_colours(jac, J, &jac->colours);
}

static outcome evaluate(jacobian *jac, double rent)
{
    const problem *const p = jac->st->problem;
    jac->count++;
    if (given_rows(p) && !jac->is_given) {
        if (!odl_sparse_from_pattern(&jac->J, p->n, given_rows(p),
                                     has_pattern(p) ? p->system->column : p->column)) {
            return fail_for_memory(jac->st);
        }
        jac->is_given = true;
    }
    if (has_pattern(p)) {
        return by_formulas(jac);
    }
    if (p->jacobian && !jac->distrusts_callback && (p->row_start || fits_in_full(p))) {
        const outcome result = by_callback(jac);
        return result == GOING && jac->count % AUDIT_INTERVAL == 0 ? audit_callback(jac) : result;
    }
    /* The user's products are replaced only if they turn out to be very many. */
    const bool keeps_products = p->product && p->n > ALWAYS_FACTORED && !has_entries(jac) &&
                                rent < NEARBY * cost_of_f(jac->st, search_evaluations(jac, p));
    return keeps_products ? GOING : by_differences(jac, rent);
}

outcome odl_form_jacobian(jacobian *jac, size_t node, double rent)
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
    const outcome result = evaluate(jac, rent);
    jac->is_usable = result == GOING;
    return result;
}

size_t odl_jacobian_evaluations(const jacobian *jac, const problem *p)
{
    if (given_rows(p) && jac->colours == 0) { /* a guess at the colours */
        return 2 * given_rows(p)[p->n] / p->n;
    }
    if (jac->count > 0 && !has_entries(jac)) {
        return 0;
    }
    return colours_pay(jac) ? jac->colours + 1 : search_evaluations(jac, p);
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
