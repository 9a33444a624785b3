#include "differences.h"

/* An increment must move f by this many of its roundings, as seen through one element, but is at
 * most a few tolerances. */
#define ROUNDINGS_MOVED 1e4
#define MOST_TOLERANCES 16
/* Far below its atol a component may still act nonlinearly, so its increment is no more than that
 * of one this many times larger. */
#define MOST_INFLATION 1e4

void odl_differences_lay_out(differences *d, const domain *edges, double *Y, double *F,
                             arena *memory)
{
    const stepper *const st = edges->st;
    const size_t n = st->fr.n;
    d->st = st;
    d->edges = edges;
    d->at = new_probe(n, memory);
    d->moved = arena_doubles(memory, n);
    d->terms = arena_doubles(memory, n);
    d->check = new_probe(n, memory);
    d->Y = Y;
    d->F = F;
}

/* The terms set the rounding to expect, which near an equilibrium f_i itself does not. Returns the
 * farthest that they would move a component, in tolerances. */
static double size_terms(differences *d, const sparse_matrix *J)
{
    const frame *const fr = &d->st->fr;
    const double least_rate = 1 / d->st->now.h;
    double farthest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        double sum = fabs(d->at.f[i]);
        double rate = least_rate;
        for (size_t at = J ? J->row_start[i] : 0; J && at < J->row_start[i + 1]; at++) {
            sum += fabs(J->value[at] * d->at.y[J->column[at]]);
            rate += J->column[at] == i ? fabs(J->value[at]) : 0;
        }
        d->terms[i] = sum;
        farthest = has_scale(fr, i) ? larger(sum / rate * fr->weight[i], farthest) : farthest;
    }
    return farthest;
}

void odl_choose_increments(differences *d, const sparse_matrix *last)
{
    const frame *const fr = &d->st->fr;
    const double *const y = d->at.y;
    const double rounding = larger(DBL_EPSILON * size_terms(d, last), fr->noise);
    const double tolerances = smaller(ROUNDINGS_MOVED * rounding, MOST_TOLERANCES);
    for (size_t j = 0; j < fr->n; j++) {
        const double tolerance = 1 / fr->weight[j];
        const double size =
            y[j] == 0 ? tolerance : clamp(tolerance, fabs(y[j]), MOST_INFLATION * fabs(y[j]));
        const double least = larger(tolerances * tolerance, DBL_MIN / DBL_EPSILON);
        /* J must serve a whole element, so a small share of the way across costs no accuracy, and
         * rides over rounding in f that nobody has measured. */
        const double way = smaller(fabs(y[j] - fr->start.value[j]), fabs(y[j]));
        const double usual = larger(sqrt(DBL_EPSILON) * size, way / OTHER_SCALE);
        const double increment = d->is_fine
                                     ? larger(smaller(usual, HARMLESS * tolerance), least / NEARBY)
                                     : larger(usual, least);
        const double side = d->edges->any && d->edges->inward[j] != 0 ? d->edges->inward[j] : y[j];
        d->moved[j] = y[j] + copysign(increment, side);
    }
}

void odl_turn_undefined_increments(differences *d, const double *full)
{
    const band *const shape = &d->st->problem->shape;
    for (size_t j = 0; j < shape->n; j++) {
        double sum = 0;
        for (size_t i = j - fewer(j, shape->upper); i < fewer(j + shape->lower + 1, shape->n);
             i++) {
            sum += full[band_index(shape, i, j)];
        }
        d->moved[j] = isfinite(sum) ? d->moved[j] : d->at.y[j] - (d->moved[j] - d->at.y[j]);
    }
}

void odl_turn_undefined_columns(differences *d, const sparse_matrix *J)
{
    double *const other_side = d->check.y;
    for (size_t j = 0; j < J->n; j++) {
        other_side[j] = d->at.y[j] - (d->moved[j] - d->at.y[j]);
    }
    for (size_t at = 0; at < entry_count(J); at++) {
        const size_t j = J->column[at];
        d->moved[j] = isfinite(J->value[at]) ? d->moved[j] : other_side[j];
    }
}

outcome odl_sample_moved(const differences *d, size_t count)
{
    alignas(LANE_ALIGNMENT) double X[LANES];
    d->st->kernel.gauss->spread(1, &d->at.x, X);
    return odl_sample(d->st->f, count, X, d->Y, d->F);
}

/* Columns j to j + count - 1, from as many lanes. Returns the sum of the entries, which is finite
 * if they all are. */
static double store_columns(const differences *d, size_t j, size_t count, double *full)
{
    const band shape = d->st->problem->shape;
    double sum = 0;
    for (size_t lane = 0; lane < count; lane++, j++) {
        const double reciprocal = 1 / (d->moved[j] - d->at.y[j]);
        for (size_t i = j - fewer(j, shape.upper); i < fewer(j + shape.lower + 1, shape.n); i++) {
            const double entry = (d->F[i * LANES + lane] - d->at.f[i]) * reciprocal;
            full[band_index(&shape, i, j)] = entry;
            sum += entry;
        }
    }
    return sum;
}

outcome odl_difference_band(differences *d, double *full)
{
    const size_t n = d->st->fr.n;
    const size_t groups = band_width(&d->st->problem->shape);
    double sum = 0;
    for (size_t first = 0; first < groups; first += LANES) {
        const size_t count = fewer(groups - first, LANES);
        d->st->kernel.gauss->spread(n, d->at.y, d->Y);
        for (size_t lane = 0; lane < count; lane++) {
            for (size_t j = first + lane; j < n; j += groups) {
                d->Y[j * LANES + lane] = d->moved[j];
            }
        }
        if (odl_sample_moved(d, count) == FAILED) {
            return FAILED;
        }
        for (size_t j = first; j < n; j += groups) {
            sum += store_columns(d, j, fewer(count, n - j), full);
        }
    }
    return isfinite(sum) ? GOING : UNDEFINED;
}

/* Each component goes another share of its increment, so that no column can stand in for another.
 */
static double checked_value(const differences *d, size_t j)
{
    return d->at.y[j] + (d->moved[j] - d->at.y[j]) * (uneven(j) - 1);
}

static void store_check(differences *d, size_t lane)
{
    for (size_t i = 0; i < d->st->fr.n; i++) {
        d->check.y[i] = d->Y[i * LANES + lane] - d->at.y[i];
        d->check.f[i] = d->F[i * LANES + lane] - d->at.f[i];
    }
}

static double store_entries(const differences *d, sparse_matrix *J, const uint32_t *colour,
                            size_t first)
{
    double sum = 0;
    for (size_t i = 0; i < J->n; i++) {
        for (size_t at = J->row_start[i]; at < J->row_start[i + 1]; at++) {
            const size_t j = J->column[at];
            const size_t lane = colour[j] - first;
            if (lane < LANES) {
                J->value[at] = (d->F[i * LANES + lane] - d->at.f[i]) / (d->moved[j] - d->at.y[j]);
                sum += J->value[at];
            }
        }
    }
    return sum;
}

/* The check takes the lane after the last colour. */
outcome odl_difference_pattern(differences *d, sparse_matrix *J, const uint32_t *colour,
                               size_t colours)
{
    double sum = 0;
    for (size_t first = 0; first <= colours; first += LANES) {
        const bool is_last = colours - first < LANES;
        d->st->kernel.gauss->spread(J->n, d->at.y, d->Y);
        for (size_t j = 0; j < J->n; j++) {
            if (colour[j] - first < LANES) {
                d->Y[j * LANES + colour[j] - first] = d->moved[j];
            }
            if (is_last) {
                d->Y[j * LANES + colours - first] = checked_value(d, j);
            }
        }
        if (odl_sample_moved(d, is_last ? colours - first + 1 : LANES) == FAILED) {
            return FAILED;
        }
        sum += store_entries(d, J, colour, first);
    }
    store_check(d, colours % LANES);
    return isfinite(sum) ? GOING : UNDEFINED;
}

outcome odl_difference_check(differences *d)
{
    d->st->kernel.gauss->spread(d->st->fr.n, d->at.y, d->Y);
    for (size_t j = 0; j < d->st->fr.n; j++) {
        d->Y[j * LANES] = checked_value(d, j);
    }
    const outcome result = odl_sample_moved(d, 1);
    store_check(d, 0);
    return result;
}
