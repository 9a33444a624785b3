/* The Jacobian: from the user, or by differences, and what it costs. */
#include "newton.h"
#include "sample.h"
#include "weights.h"

#define ROOT_EPSILON 1.4901161193847656e-8
/* An increment must move f by this many of its roundings, as seen through one element, but is at
 * most a few tolerances. */
#define ROUNDINGS_MOVED 1e4
#define MOST_TOLERANCES 16
/* One in this many of the user's Jacobians is checked against f. A misfit of this share, which
 * becomes Newton's rate at any length, is worth curing if differences are this much better. */
#define AUDIT_INTERVAL 16
#define TOLERATED_MISFIT 0.03
#define CLEARLY_BETTER 10

static size_t band_width(const band *shape)
{
    return fewer(shape->lower + shape->upper + 1, shape->n);
}

bool odl_jacobian_fits(const odelet_solver *s)
{
    return band_width(&s->set.shape) <= MOST_DENSE;
}

outcome odl_fail_for_jacobian(odelet_solver *s)
{
    return odl_fail(
        s, ODELET_JACOBIAN_TOO_LARGE, s->x,
        "a stiff problem needs one, and its rows would have %zu entries where %d is the "
        "limit; declare a narrower band with odelet_set_band",
        band_width(&s->set.shape), MOST_DENSE);
}

step_costs odl_step_costs(const odelet_solver *s)
{
    /* About processor cycles. The overhead of a call is shared by the n components. */
    const band *const shape = &s->set.shape;
    const double share = 1 / (double)shape->n;
    const double width = (double)band_width(shape);
    const double below = (double)fewer(shape->lower, shape->n / 2);
    return (step_costs){.sweep = 30 + 80 * share,
                        .iteration = 70 + 100 * share + 3 * width,
                        .factorisation = 40 + 2 * below * width,
                        .jacobian = 20 + 6 * width};
}

/* How far the terms that make up f_i would each move y_i, as far as the last Jacobian shows them.
 * That sets the rounding to expect, which near an equilibrium f_i itself does not. */
static void size_terms(const odelet_solver *s, const double *y, const double *f, double *moves)
{
    const shifted_systems *const m = &s->newton.matrices;
    for (size_t i = 0; i < m->shape.n; i++) {
        const double *const row = m->J + band_index(&m->shape, i, 0);
        double sum = fabs(f[i]);
        double rate = 1 / s->now.h;
        if (s->newton.jacobians > 0) {
            for (size_t j = band_begin(&m->shape, i); j < band_end(&m->shape, i); j++) {
                sum += fabs(row[j] * y[j]);
            }
            rate += fabs(row[i]);
        }
        moves[i] = sum / rate;
    }
}

static void choose_increments(const odelet_solver *s, const double *y, const double *f,
                              double *moved)
{
    const frame *const fr = &s->fr;
    size_terms(s, y, f, moved);
    const double rounding = DBL_EPSILON * odl_weighted_distance(fr, moved, NULL);
    const double tolerances = smaller(ROUNDINGS_MOVED * rounding, MOST_TOLERANCES);
    for (size_t j = 0; j < fr->n; j++) {
        const double tolerance = 1 / fr->weight[j];
        /* Far below its atol a component may still act nonlinearly. */
        const double size = y[j] == 0 ? tolerance : clamp(tolerance, fabs(y[j]), 1e4 * fabs(y[j]));
        const double least = larger(tolerances * tolerance, DBL_MIN / DBL_EPSILON);
        moved[j] = y[j] + copysign(larger(ROOT_EPSILON * size, least), y[j]);
    }
}

/* Returns the sum of the differences, which is finite if they all are. */
static double store_column(shifted_systems *m, size_t j, const double *f, const double *F,
                           double increment)
{
    const band shape = m->shape;
    const double reciprocal = 1 / increment;
    const size_t rows_end = fewer(j + shape.lower + 1, shape.n);
    double sum = 0;
    for (size_t i = j - fewer(j, shape.upper); i < rows_end; i++) {
        const double difference = F[i * LANES] - f[i];
        m->J[band_index(&shape, i, j)] = difference * reciprocal;
        sum += difference;
    }
    return sum;
}

/* Columns a band's width apart touch different rows, so one lane moves them all. */
static outcome by_differences(odelet_solver *s, double x, const double *y, const double *f)
{
    newton_state *const newton = &s->newton;
    const size_t n = s->set.n;
    const size_t groups = band_width(&s->set.shape);
    double *const moved = probe_vector(s, 2);
    alignas(LANE_ALIGNMENT) double X[LANES];
    double sum = 0;
    choose_increments(s, y, f, moved);
    s->set.kernel.gauss->spread(1, &x, X);

    for (size_t first = 0; first < groups; first += LANES) {
        const size_t count = fewer(groups - first, LANES);
        s->set.kernel.gauss->spread(n, y, newton->W);
        for (size_t lane = 0; lane < count; lane++) {
            for (size_t j = first + lane; j < n; j += groups) {
                newton->W[j * LANES + lane] = moved[j];
            }
        }
        if (odl_sample(s, count, X, newton->W, newton->correction) == FAILED) {
            return FAILED;
        }
        for (size_t lane = 0; lane < count; lane++) {
            for (size_t j = first + lane; j < n; j += groups) {
                sum += store_column(&newton->matrices, j, f, newton->correction + lane,
                                    moved[j] - y[j]);
            }
        }
    }
    return isfinite(sum) ? GOING : UNDEFINED;
}

static outcome by_callback(odelet_solver *s, double x, const double *y)
{
    shifted_systems *const m = &s->newton.matrices;
    const size_t entries = odl_band_entries(&m->shape);
    zero_values(m->J, entries);
    const int code = s->set.jacobian(x, y, m->J, s->set.data);
    if (code < 0) {
        return odl_fail(s, ODELET_CALLBACK_FAILED, s->x,
                        "the Jacobian returned %d; without that callback, differences are used",
                        code);
    }
    return code > 0 || first_not_finite(m->J, entries) < entries ? UNDEFINED : GOING;
}

static void apply_jacobian(const shifted_systems *m, const double *v, double *image)
{
    const band shape = m->shape;
    for (size_t i = 0; i < shape.n; i++) {
        const double *const row = m->J + band_index(&shape, i, 0);
        double sum = 0;
        for (size_t j = band_begin(&shape, i); j < band_end(&shape, i); j++) {
            sum += row[j] * v[j];
        }
        image[i] = sum;
    }
}

/* The share of f's change, over that step in y, that J fails to predict. */
static double misfit(const odelet_solver *s, const double *step, const double *change)
{
    double *const predicted = probe_vector(s, 2);
    apply_jacobian(&s->newton.matrices, step, predicted);
    return odl_weighted_distance(&s->fr, predicted, change) /
           odl_weighted_distance(&s->fr, change, NULL);
}

/* An inexact Jacobian keeps stiff elements short, and so is asked for again and again. */
static outcome audit_callback(odelet_solver *s, double x, const double *y, const double *f)
{
    double *const moved = probe_vector(s, 3);
    double *const change = probe_vector(s, 4);
    double *const step = probe_vector(s, 5);
    choose_increments(s, y, f, moved);
    for (size_t j = 1; j < s->set.n; j += 2) {
        moved[j] = y[j] + (moved[j] - y[j]) / 4; /* rough, like stiff modes */
    }
    if (odl_sample_point(s, x, moved, change) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < s->set.n; i++) {
        change[i] -= f[i];
        step[i] = moved[i] - y[i];
    }
    const double users = misfit(s, step, change);
    if (!(users > TOLERATED_MISFIT)) {
        return GOING;
    }
    const outcome result = by_differences(s, x, y, f);
    s->newton.distrusts_callback =
        result == GOING && misfit(s, step, change) * CLEARLY_BETTER < users;
    return result == FAILED || s->newton.distrusts_callback ? result : by_callback(s, x, y);
}

outcome odl_form_jacobian(odelet_solver *s, size_t node)
{
    const frame *const fr = &s->fr;
    double *const y = probe_vector(s, 0);
    double *const f = probe_vector(s, 1);
    for (size_t i = 0; i < fr->n; i++) {
        y[i] = fr->Y[i * LANES + node];
        f[i] = fr->F[i * LANES + node];
    }
    if (first_not_finite(f, fr->n) < fr->n) {
        return UNDEFINED;
    }
    s->counts[ODELET_JACOBIANS]++;
    if (!s->set.jacobian || s->newton.distrusts_callback) {
        return by_differences(s, fr->X[node], y, f);
    }
    const outcome result = by_callback(s, fr->X[node], y);
    const bool due = result == GOING && s->counts[ODELET_JACOBIANS] % AUDIT_INTERVAL == 0;
    return due ? audit_callback(s, fr->X[node], y, f) : result;
}

double odl_spectral_radius(odelet_solver *s)
{
    newton_state *const newton = &s->newton;
    const size_t n = s->set.n;
    double *const v = newton->power_vector;
    double *const image = probe_vector(s, 0);
    for (size_t i = 0; newton->stretch == 0 && i < n; i++) {
        v[i] = (i % 2 == 0 ? 1 : -0.7) * (1 - 0.1 * (double)(i % 7)); /* rough, like stiff modes */
    }
    apply_jacobian(&newton->matrices, v, image);
    double stretch = 0;
    for (size_t i = 0; i < n; i++) {
        stretch = larger(fabs(image[i]), stretch);
    }
    const double reciprocal = 1 / stretch;
    for (size_t i = 0; i < n; i++) {
        v[i] = image[i] * reciprocal;
    }
    /* Two steps together, since a complex pair stretches unevenly. */
    const double radius = newton->stretch > 0 ? sqrt(stretch * newton->stretch) : stretch;
    newton->stretch = isnormal(stretch) ? stretch : 0;
    return radius;
}
