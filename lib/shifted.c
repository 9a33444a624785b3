#include "shifted.h"

#include "lapack.h"

/* Widest row of the factors for which the in-lane LU is used. docs/stiff.md has the measurement. */
#ifndef WIDEST_IN_LANES
#define WIDEST_IN_LANES 64
#endif

band odl_dense_shape(size_t n)
{
    return (band){.n = n, .lower = n - 1, .upper = n - 1, .first = 0, .step = n};
}

band odl_banded_shape(size_t n, size_t lower, size_t upper)
{
    return (band){.n = n, .lower = lower, .upper = upper, .first = lower, .step = lower + upper};
}

static bool is_dense(const band *shape)
{
    return shape->first == 0 && shape->step == shape->n;
}

static size_t row_length(const band *shape)
{
    return is_dense(shape) ? shape->n : shape->lower + shape->upper + 1;
}

size_t odl_band_entries(const band *shape)
{
    return shape->n * row_length(shape);
}

void odl_shifted_lay_out(shifted_systems *m, band shape, size_t systems, arena *memory)
{
    const size_t n = shape.n;
    m->shape = shape;
    m->banded = !is_dense(&shape);
    /* Row exchanges widen the upper band by the lower one. */
    m->lu_shape = m->banded ? odl_banded_shape(n, shape.lower, shape.lower + shape.upper) : shape;
    m->in_lanes = fewer(m->lu_shape.upper + 1, n) <= WIDEST_IN_LANES;
    m->systems = systems;
    m->lu_size = 2 * odl_band_entries(&m->lu_shape);

    m->J = arena_doubles(memory, odl_band_entries(&shape));
    m->lu = arena_doubles(memory, m->lu_size * (m->in_lanes ? PAIRS : systems));
    m->pivots = arena_take(memory, m->in_lanes ? n : n * systems, sizeof(int));
    m->column = arena_doubles(memory, m->in_lanes ? 0 : 2 * n);
}

/* LAPACK stores columns, and in a band puts the diagonal in row lower + upper. */
static size_t lapack_index(const shifted_systems *m, size_t i, size_t j)
{
    const size_t top = j * row_length(&m->lu_shape);
    return 2 * (m->banded ? top + m->lu_shape.upper + i - j : top + i);
}

static void assemble(const shifted_systems *m, const double *shift, double q, double *matrix)
{
    zero_values(matrix, m->lu_size);
    for (size_t i = 0; i < m->shape.n; i++) {
        for (size_t j = band_begin(&m->shape, i); j < band_end(&m->shape, i); j++) {
            matrix[lapack_index(m, i, j)] = -q * m->J[band_index(&m->shape, i, j)];
        }
        matrix[lapack_index(m, i, i)] += shift[0];
        matrix[lapack_index(m, i, i) + 1] = shift[PAIRS];
    }
}

typedef struct {
    int n, lower, upper, height;
    double *matrix;
    int *pivots;
} lapack_system;

static lapack_system system_of(const shifted_systems *m, size_t p)
{
    return (lapack_system){(int)m->shape.n,        (int)m->shape.lower,
                           (int)m->shape.upper,    (int)row_length(&m->lu_shape),
                           m->lu + p * m->lu_size, m->pivots + p * m->shape.n};
}

bool odl_shifted_factor(shifted_systems *m, const radau_kernels *k, const double *shift, double q)
{
    if (m->in_lanes) {
        return k->factor(&m->shape, m->J, shift, q, &m->lu_shape, m->lu, m->pivots);
    }
    int info = 0;
    for (size_t p = 0; p < m->systems && info == 0; p++) {
        const lapack_system a = system_of(m, p);
        assemble(m, shift + p, q, a.matrix);
        if (m->banded) {
            zgbtrf_(&a.n, &a.n, &a.lower, &a.upper, a.matrix, &a.height, a.pivots, &info);
        } else {
            zgetrf_(&a.n, &a.n, a.matrix, &a.height, a.pivots, &info);
        }
    }
    return info == 0;
}

static void solve_by_lapack(const shifted_systems *m, size_t p, double *W)
{
    const lapack_system a = system_of(m, p);
    const int one = 1;
    int info = 0;
    for (size_t i = 0; i < m->shape.n; i++) {
        m->column[2 * i] = W[i * LANES + p];
        m->column[2 * i + 1] = W[i * LANES + PAIRS + p];
    }
    if (m->banded) {
        zgbtrs_("N", &a.n, &a.lower, &a.upper, &one, a.matrix, &a.height, a.pivots, m->column, &a.n,
                &info, 1);
    } else {
        zgetrs_("N", &a.n, &one, a.matrix, &a.height, a.pivots, m->column, &a.n, &info, 1);
    }
    for (size_t i = 0; i < m->shape.n; i++) {
        W[i * LANES + p] = m->column[2 * i];
        W[i * LANES + PAIRS + p] = m->column[2 * i + 1];
    }
}

void odl_shifted_solve(const shifted_systems *m, const radau_kernels *k, size_t systems, double *W)
{
    if (m->in_lanes) {
        k->solve(&m->lu_shape, m->lu, m->pivots, W);
        return;
    }
    for (size_t p = 0; p < systems; p++) {
        solve_by_lapack(m, p, W);
    }
}
