#include "tables.h"

#include "basis.h"
#include "scalar/scalar.h"
#include "square.h"

#include <pthread.h>
#include <stdatomic.h>

/* ---- Nodes ---- */

/* The root nearest to `tau` of P_M - lean P_(M-1): lean is 0 for Gauss and 1 for Radau IIA. */
static long double polish_node(size_t M, long double lean, long double tau)
{
    enum { NEWTON_STEPS = 8 }; /* the first guess is good to two digits */
    for (int step = 0; step < NEWTON_STEPS; step++) {
        long double P[MOST_NODES + 1];
        odl_basis_values(BASIS_P, M + 1, tau, P);
        /* P'_m is the sum of (2k + 1) P_k over k = m - 1, m - 3, ... */
        long double slope = 0;
        for (size_t k = 0; k < M; k++) {
            slope += ((M - k) % 2 == 1 ? 1 : -lean) * (long double)(2 * k + 1) * P[k];
        }
        tau -= (P[M] - lean * P[M - 1]) / slope;
    }
    return tau;
}

static void round_nodes(size_t count, const long double *tau, node_set *nodes)
{
    nodes->count = count;
    nodes->blocks = (count + LANES - 1) / LANES;
    for (size_t k = 0; k < MOST_NODES; k++) {
        nodes->t[k] = (double)(tau[fewer(k, count - 1)] + 1);
    }
}

static void find_nodes(size_t M, long double lean, long double *tau, node_set *nodes)
{
    for (size_t k = 0; k < M; k++) {
        const long double turn = ((long double)k + 0.75L) / ((long double)M + (1 - lean) / 2);
        tau[k] = polish_node(M, lean, -cosl(PI_LONG * turn));
    }
    round_nodes(M, tau, nodes);
}

/* Row k holds the members of a family at tau[k]. */
static void tabulate(basis family, size_t M, const long double *tau, square *values)
{
    values->size = M;
    for (size_t k = 0; k < M; k++) {
        odl_basis_values(family, M, tau[k], values->at[k]);
    }
}

static void store_columns(const square *matrix, size_t height, double *columns)
{
    for (size_t j = 0; j < matrix->size; j++) {
        for (size_t i = 0; i < height; i++) {
            columns[j * height + i] = (double)matrix->at[fewer(i, matrix->size - 1)][j];
        }
    }
}

/* ---- The paper's element ---- */

/* Eq. 9 acts on node slopes less the start's slope, which so gets minus each row's sum. */
static void store_start_column(const square *matrix, const long double *direct, size_t height,
                               double *columns)
{
    for (size_t i = 0; i < height; i++) {
        const size_t row = fewer(i, matrix->size - 1);
        long double sum = direct[row];
        for (size_t j = 0; j < matrix->size; j++) {
            sum -= matrix->at[row][j];
        }
        columns[matrix->size * height + i] = (double)sum;
    }
}

/* Interpolation through the nodes alone, by its barycentric weights. */
static void tabulate_interpolation(size_t M, const long double *tau, gauss_table *table)
{
    long double spread[MOST_NODES];
    long double at_start = 1;
    for (size_t k = 0; k < M; k++) {
        spread[k] = 1;
        for (size_t j = 0; j < M; j++) {
            spread[k] *= j == k ? 1 : tau[k] - tau[j];
        }
        at_start *= -1 - tau[k];
    }
    for (size_t k = 0; k < M; k++) {
        table->to_start[k] = (double)(at_start / ((-1 - tau[k]) * spread[k]));
        for (size_t j = 0; j < M; j++) {
            table->derivative[k][j] = (double)(j == k ? tau[k] / (1 - tau[k] * tau[k])
                                                      : spread[k] / spread[j] / (tau[k] - tau[j]));
        }
    }
}

static void build_gauss(size_t M, void *storage)
{
    gauss_table *const table = storage;
    long double tau[MOST_NODES];
    find_nodes(M, 0, tau, &table->nodes);
    const size_t height = table->nodes.blocks * LANES;

    square members;
    square to_B;
    square to_values;
    tabulate(BASIS_S, M, tau, &members);
    odl_square_inverse(&members, &to_B);
    tabulate(BASIS_U, M, tau, &members);
    odl_square_product(&members, &to_B, &to_values);

    const long double none[MOST_NODES] = {0};
    long double s_0[MOST_NODES] = {0};
    for (size_t k = 0; k < M; k++) {
        s_0[k] = tau[k] + 1;
        table->weight[k] = (double)(2 * to_B.at[0][k] - 2 * to_B.at[1][k] / 3); /* eq. 10 */
    }
    store_columns(&to_B, height, table->to_B);
    store_start_column(&to_B, none, height, table->to_B);
    store_columns(&to_values, height, table->to_values);
    store_start_column(&to_values, s_0, height, table->to_values);
    tabulate_interpolation(M, tau, table);
    /* The slope's error is residual (tau + 1) P_M / 2, and |s_M| stays below M^-1.5. */
    table->residual_to_error = pow((double)M, -1.5);
}

/* ---- Radau IIA ---- */

/* The solution has degree M: M - 1 members of u, and s_0 in the last column. */
static void tabulate_radau(basis family, size_t M, const long double *tau, square *values)
{
    tabulate(family, M, tau, values);
    for (size_t k = 0; k < M; k++) {
        values->at[k][M - 1] = family == BASIS_U ? tau[k] + 1 : 1;
    }
}

static void split_into_pairs(const square *to_slopes, radau_table *table)
{
    const size_t M = to_slopes->size;
    double real[LANES];
    double imaginary[LANES];
    square vectors;
    square inverse;
    odl_square_eigenpairs(to_slopes, real, imaginary, &vectors);
    odl_square_inverse(&vectors, &inverse);
    store_columns(&vectors, LANES, table->from_pairs);

    for (size_t lane = 0; lane < PAIRS; lane++) {
        const size_t pair = 2 * fewer(lane, M / 2 - 1);
        /* a Re(v) + b Im(v) = Re((a + ib) conj(v)), so a + ib goes with the conjugate. */
        table->shift[lane] = real[pair];
        table->shift[PAIRS + lane] = -imaginary[pair];
        for (size_t j = 0; j < M; j++) {
            table->to_pairs[j * LANES + lane] = (double)inverse.at[pair][j];
            table->to_pairs[j * LANES + PAIRS + lane] = (double)inverse.at[pair + 1][j];
        }
    }
}

static void tabulate_checks(const long double *tau, const square *to_B, radau_table *table)
{
    const size_t M = to_B->size;
    /* In the gaps on either side of the middle one, so that neither parity can hide. */
    long double checks[LANES] = {
        (tau[M / 2 - 2] + tau[M / 2 - 1]) / 2, (tau[M / 2] + tau[M / 2 + 1]) / 2, 1, 1, 1, 1, 1, 1};
    round_nodes(3, checks, &table->checks);

    square members;
    square product;
    tabulate_radau(BASIS_U, M, checks, &members);
    odl_square_product(&members, to_B, &product);
    store_columns(&product, LANES, table->to_check_values);
    tabulate_radau(BASIS_S, M, checks, &members);
    odl_square_product(&members, to_B, &product);
    store_columns(&product, LANES, table->to_check_slopes);
}

static void build_radau(size_t M, void *storage)
{
    radau_table *const table = storage;
    long double tau[LANES] = {0};
    find_nodes(M, 1, tau, &table->nodes);

    square members;
    square to_B;
    square to_slopes;
    tabulate_radau(BASIS_U, M, tau, &members);
    odl_square_inverse(&members, &to_B);
    tabulate_radau(BASIS_S, M, tau, &members);
    odl_square_product(&members, &to_B, &to_slopes);

    store_columns(&to_B, LANES, table->to_B);
    store_columns(&to_slopes, LANES, table->to_slopes);
    for (size_t k = 0; k < M; k++) {
        table->is_node[k] = 1;
    }
    split_into_pairs(&to_slopes, table);
    tabulate_checks(tau, &to_B, table);
}

/* ---- Building once ---- */

static const void *once(atomic_bool *built, void (*build)(size_t, void *), size_t M, void *table)
{
    static pthread_mutex_t building = PTHREAD_MUTEX_INITIALIZER;
    if (!atomic_load_explicit(built, memory_order_acquire)) {
        pthread_mutex_lock(&building);
        if (!atomic_load_explicit(built, memory_order_relaxed)) {
            build(M, table);
            atomic_store_explicit(built, true, memory_order_release);
        }
        pthread_mutex_unlock(&building);
    }
    return table;
}

const gauss_table *odl_gauss_table(size_t nodes)
{
    static gauss_table tables[MOST_NODES + 1];
    static atomic_bool built[MOST_NODES + 1];
    return once(&built[nodes], build_gauss, nodes, &tables[nodes]);
}

const radau_table *odl_radau_table(size_t nodes)
{
    static radau_table tables[PAIRS + 1];
    static atomic_bool built[PAIRS + 1];
    return once(&built[nodes / 2], build_radau, nodes, &tables[nodes / 2]);
}
