#include "jacobian.h"

/* An increment must move f by this many of its roundings, as seen through one element, but is at
 * most a few tolerances. */
#define ROUNDINGS_MOVED 1e4
#define MOST_TOLERANCES 16
/* Far below its atol a component may still act nonlinearly, so its increment is no more than that
 * of one this many times larger. */
#define MOST_INFLATION 1e4
/* What seldom changes is looked at once in this many Jacobians: their zeros, and whether the user's
 * fit f. A misfit of this share becomes Newton's rate at any length. */
#define REVIEW_INTERVAL 16
#define TOLERATED_MISFIT 0.03

static size_t band_width(const band *shape)
{
    return fewer(shape->lower + shape->upper + 1, shape->n);
}

bool odl_jacobian_fits(const band *shape)
{
    return band_width(shape) <= MOST_DENSE;
}

outcome odl_fail_for_jacobian(const stepper *st)
{
    return odl_fail(
        st->report, ODELET_JACOBIAN_TOO_LARGE, st->x,
        "a stiff problem needs one, and its rows would have %zu entries where %d is the "
        "limit; declare a narrower band with odelet_set_band",
        band_width(&st->problem->shape), MOST_DENSE);
}

void odl_jacobian_lay_out(jacobian *jac, shifted_systems *matrices, const stepper *st,
                          arena *memory)
{
    const size_t n = st->fr.n;
    jac->st = st;
    jac->matrices = matrices;
    jac->at = new_probe(n, memory);
    jac->moved = arena_doubles(memory, n);
    jac->image = arena_doubles(memory, n);
    jac->audit = st->problem->jacobian ? new_probe(n, memory) : (probe){0};
    jac->power_vector = arena_doubles(memory, n);
}

step_costs odl_step_costs(const band *shape)
{
    /* In processor cycles: an operation on a block of one component, its share of a call, and one
     * entry of a matrix. */
    const double block = 33, entry = 3;
    const double call = 90 / (double)shape->n;
    const double row = entry * (double)band_width(shape);
    const double below = (double)fewer(shape->lower, shape->n / 2);
    return (step_costs){.sweep = block + call,
                        .iteration = 2 * block + call + row,
                        .factorisation = block + below * row * 2 / entry,
                        .jacobian = block / 2 + 2 * row};
}

/* How far the terms that make up f_i would each move y_i, as far as the last Jacobian shows them.
 * That sets the rounding to expect, which near an equilibrium f_i itself does not. */
static void size_terms(const jacobian *jac, double *moves)
{
    const shifted_systems *const m = jac->matrices;
    const double *const y = jac->at.y;
    for (size_t i = 0; i < m->shape.n; i++) {
        const double *const row = m->J + band_index(&m->shape, i, 0);
        double sum = fabs(jac->at.f[i]);
        double rate = 1 / jac->st->now.h;
        if (jac->recent > 0) {
            for (size_t j = band_begin(&m->shape, i); j < band_end(&m->shape, i); j++) {
                sum += fabs(row[j] * y[j]);
            }
            rate += fabs(row[i]);
        }
        moves[i] = sum / rate;
    }
}

static void choose_increments(const jacobian *jac, double *moved)
{
    const frame *const fr = &jac->st->fr;
    const double *const y = jac->at.y;
    size_terms(jac, moved);
    const double rounding = DBL_EPSILON * odl_weighted_distance(fr, moved, NULL);
    const double tolerances = smaller(ROUNDINGS_MOVED * rounding, MOST_TOLERANCES);
    for (size_t j = 0; j < fr->n; j++) {
        const double tolerance = 1 / fr->weight[j];
        const double size =
            y[j] == 0 ? tolerance : clamp(tolerance, fabs(y[j]), MOST_INFLATION * fabs(y[j]));
        const double least = larger(tolerances * tolerance, DBL_MIN / DBL_EPSILON);
        moved[j] = y[j] + copysign(larger(sqrt(DBL_EPSILON) * size, least), y[j]);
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
static outcome by_differences(jacobian *jac, double *Y, double *F)
{
    const stepper *const st = jac->st;
    const gauss_kernels *const kernel = st->kernel.gauss;
    const size_t n = st->fr.n;
    const size_t groups = band_width(&jac->matrices->shape);
    alignas(LANE_ALIGNMENT) double X[LANES];
    double sum = 0;
    choose_increments(jac, jac->moved);
    kernel->spread(1, &jac->at.x, X);

    for (size_t first = 0; first < groups; first += LANES) {
        const size_t count = fewer(groups - first, LANES);
        kernel->spread(n, jac->at.y, Y);
        for (size_t lane = 0; lane < count; lane++) {
            for (size_t j = first + lane; j < n; j += groups) {
                Y[j * LANES + lane] = jac->moved[j];
            }
        }
        if (odl_sample(st->f, count, X, Y, F) == FAILED) {
            return FAILED;
        }
        for (size_t lane = 0; lane < count; lane++) {
            for (size_t j = first + lane; j < n; j += groups) {
                sum += store_column(jac->matrices, j, jac->at.f, F + lane,
                                    jac->moved[j] - jac->at.y[j]);
            }
        }
    }
    return isfinite(sum) ? GOING : UNDEFINED;
}

static outcome by_callback(jacobian *jac)
{
    const stepper *const st = jac->st;
    double *const J = jac->matrices->J;
    const size_t entries = odl_band_entries(&jac->matrices->shape);
    zero_values(J, entries);
    const int code = st->problem->jacobian(jac->at.x, jac->at.y, J, st->f->data);
    if (code < 0) {
        return odl_fail(st->report, ODELET_CALLBACK_FAILED, st->x,
                        "the Jacobian returned %d; without that callback, differences are used",
                        code);
    }
    return code > 0 || first_not_finite(J, entries) < entries ? UNDEFINED : GOING;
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

/* The share of f's change, over the audit's step in y, that J fails to predict. */
static double misfit(jacobian *jac)
{
    const frame *const fr = &jac->st->fr;
    apply_jacobian(jac->matrices, jac->audit.y, jac->image);
    return odl_weighted_distance(fr, jac->image, jac->audit.f) /
           odl_weighted_distance(fr, jac->audit.f, NULL);
}

/* An inexact Jacobian keeps stiff elements short, and so is asked for again and again. */
static outcome audit_callback(jacobian *jac, double *Y, double *F)
{
    const size_t n = jac->st->fr.n;
    const probe *const at = &jac->at;
    probe *const step = &jac->audit;
    choose_increments(jac, step->y);
    for (size_t j = 1; j < n; j += 2) {
        step->y[j] = at->y[j] + (step->y[j] - at->y[j]) / CLEARLY; /* rough, like stiff modes */
    }
    step->x = at->x;
    if (sample_probe(step, jac->st) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < n; i++) {
        step->f[i] -= at->f[i];
        step->y[i] -= at->y[i];
    }
    const double users = misfit(jac);
    if (!(users > TOLERATED_MISFIT)) {
        return GOING;
    }
    const outcome result = by_differences(jac, Y, F);
    jac->distrusts_callback = result == GOING && misfit(jac) * CLEARLY < users;
    return result == FAILED || jac->distrusts_callback ? result : by_callback(jac);
}

static outcome evaluate(jacobian *jac, double *Y, double *F)
{
    jac->count++;
    if (!jac->st->problem->jacobian || jac->distrusts_callback) {
        return by_differences(jac, Y, F);
    }
    const outcome result = by_callback(jac);
    return result == GOING && jac->count % REVIEW_INTERVAL == 0 ? audit_callback(jac, Y, F)
                                                                : result;
}

outcome odl_form_jacobian(jacobian *jac, size_t node, double *Y, double *F)
{
    const frame *const fr = &jac->st->fr;
    jac->at.x = fr->X[node];
    for (size_t i = 0; i < fr->n; i++) {
        jac->at.y[i] = fr->Y[i * LANES + node];
        jac->at.f[i] = fr->F[i * LANES + node];
    }
    const outcome result =
        first_not_finite(jac->at.f, fr->n) < fr->n ? UNDEFINED : evaluate(jac, Y, F);
    if (result == GOING) {
        odl_shifted_analyse(jac->matrices, jac->recent++ % REVIEW_INTERVAL == 0);
    }
    return result;
}

double odl_spectral_radius(jacobian *jac)
{
    const size_t n = jac->st->fr.n;
    double *const v = jac->power_vector;
    double *const image = jac->image;
    for (size_t i = 0; jac->stretch == 0 && i < n; i++) {
        v[i] = (i % 2 == 0 ? 1 : -1) / uneven(i); /* rough, like stiff modes */
    }
    apply_jacobian(jac->matrices, v, image);
    double stretch = 0;
    for (size_t i = 0; i < n; i++) {
        stretch = larger(fabs(image[i]), stretch);
    }
    const double reciprocal = 1 / stretch;
    for (size_t i = 0; i < n; i++) {
        v[i] = image[i] * reciprocal;
    }
    /* Two steps together, since a complex pair stretches unevenly. */
    const double radius = jac->stretch > 0 ? sqrt(stretch * jac->stretch) : stretch;
    jac->stretch = isnormal(stretch) ? stretch : 0;
    return radius;
}
