#include "shifted.h"

#include "lapack.h"

/* The widest row that the in-lane LU's bit sets hold. It still beats LAPACK there: see
 * docs/stiff.md. */
#define WIDEST_IN_LANES 64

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

static void lay_out_lanes(lane_factors *lu, bool banded, arena *memory)
{
    const band *const shape = &lu->shape;
    const size_t n = shape->n;
    size_t rows = 1;
    while (rows <= shape->lower) {
        rows *= 2;
    }
    lu->row_mask = rows - 1;
    lu->steps = arena_take(memory, n, sizeof(lu_step));
    lu->rows = arena_doubles(memory, fewer(rows, n) * row_length(shape) * LANES);
    lu->lower = arena_doubles(memory, (banded ? n * shape->lower : n * (n - 1) / 2) * LANES);
    lu->upper = arena_doubles(memory, (banded ? n * (shape->upper + 1) : n * (n + 1) / 2) * LANES);
}

void odl_shifted_lay_out(shifted_systems *m, band shape, size_t systems, arena *memory)
{
    const size_t n = shape.n;
    m->shape = shape;
    m->banded = !is_dense(&shape);
    /* Row exchanges widen the upper band by the lower one. */
    m->lu.shape = m->banded ? odl_banded_shape(n, shape.lower, shape.lower + shape.upper) : shape;
    m->in_lanes = fewer(m->lu.shape.upper + 1, n) <= WIDEST_IN_LANES;
    m->systems = systems;
    m->J = arena_doubles(memory, odl_band_entries(&shape));
    if (m->in_lanes) {
        lay_out_lanes(&m->lu, m->banded, memory);
        return;
    }
    m->lu_size = 2 * odl_band_entries(&m->lu.shape);
    m->factors = arena_doubles(memory, m->lu_size * systems);
    m->pivots = arena_take(memory, n * systems, sizeof(int));
    m->column = arena_doubles(memory, 2 * n);
}

/* Markowitz's rule, applied once: unknowns with few entries in their row and column go first.
 * A band keeps its order. */
static void order_unknowns(const shifted_systems *m)
{
    const size_t n = m->shape.n;
    lu_step *const steps = m->lu.steps;
    unsigned cost[WIDEST_IN_LANES];
    for (size_t i = 0; i < n; i++) {
        size_t place = i;
        if (!m->banded) {
            unsigned in_row = 0;
            unsigned in_column = 0;
            for (size_t j = 0; j < n; j++) {
                in_row += j != i && m->J[i * n + j] != 0;
                in_column += j != i && m->J[j * n + i] != 0;
            }
            cost[i] = in_row * in_column;
            for (; place > 0 && cost[steps[place - 1].unknown] > cost[i]; place--) {
                steps[place].unknown = steps[place - 1].unknown;
            }
        }
        steps[place].unknown = (uint32_t)i;
    }
}

void odl_shifted_analyse(shifted_systems *m, bool reorder)
{
    if (!m->in_lanes) {
        return;
    }
    if (reorder) {
        order_unknowns(m);
    }
    lu_step *const steps = m->lu.steps;
    for (size_t i = 0; i < m->shape.n; i++) {
        const double *const row = m->J + band_index(&m->shape, steps[i].unknown, 0);
        const size_t begin = band_begin(&m->shape, i);
        uint64_t pattern = UINT64_C(1) << (i - begin);
        for (size_t j = begin; j < band_end(&m->shape, i); j++) {
            pattern |= (uint64_t)(row[steps[j].unknown] != 0) << (j - begin);
        }
        steps[i].pattern = pattern;
    }
}

/* LAPACK stores columns, and in a band puts the diagonal in row lower + upper. */
static size_t lapack_index(const shifted_systems *m, size_t i, size_t j)
{
    const size_t top = j * row_length(&m->lu.shape);
    return 2 * (m->banded ? top + m->lu.shape.upper + i - j : top + i);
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
    return (lapack_system){(int)m->shape.n,
                           (int)m->shape.lower,
                           (int)m->shape.upper,
                           (int)row_length(&m->lu.shape),
                           m->factors + p * m->lu_size,
                           m->pivots + p * m->shape.n};
}

bool odl_shifted_factor(shifted_systems *m, const lu_kernels *k, const double *shift, double q)
{
    if (m->in_lanes) {
        return k->factor(&m->shape, m->J, shift, q, &m->lu);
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

void odl_shifted_solve(const shifted_systems *m, const lu_kernels *k, size_t systems, double *W)
{
    if (m->in_lanes) {
        k->solve(&m->lu, W);
        return;
    }
    for (size_t p = 0; p < systems; p++) {
        solve_by_lapack(m, p, W);
    }
}
