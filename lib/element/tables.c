#include "tables.h"

#include "basis.h"
#include "scalar/scalar.h"
#include "spectrum.h"

#include <pthread.h>
#include <stdatomic.h>

/* Too large for a small thread's stack. Only the thread that builds a table uses them. */
static square members, to_B, product, inverse;

/* ---- Nodes ---- */

/* The root nearest to `tau` of P_M - lean P_(M-1): lean is 0 for Gauss and 1 for Radau IIA. */
static twofold polish_node(size_t M, double lean, twofold tau)
{
    enum { NEWTON_STEPS = 8 }; /* the first guess is good to two digits */
    for (int step = 0; step < NEWTON_STEPS; step++) {
        twofold P[MOST_NODES + 1];
        odl_basis_values(BASIS_P, M + 1, tau, P);
        /* P'_m is the sum of (2k + 1) P_k over k = m - 1, m - 3, ... */
        double slope = 0;
        for (size_t k = 0; k < M; k++) {
            slope += ((M - k) % 2 == 1 ? 1 : -lean) * (double)(2 * k + 1) * P[k].high;
        }
        tau = shifted(tau, -subtract(P[M], multiply(exactly(lean), P[M - 1])).high / slope);
    }
    return tau;
}

static void round_nodes(size_t count, const twofold *tau, node_set *nodes)
{
    nodes->count = count;
    nodes->blocks = (count + LANES - 1) / LANES;
    for (size_t k = 0; k < MOST_NODES; k++) {
        nodes->t[k] = shifted(tau[fewer(k, count - 1)], 1).high;
    }
}

static void find_nodes(size_t M, double lean, twofold *tau, node_set *nodes)
{
    for (size_t k = 0; k < M; k++) {
        const double turn = ((double)k + 0.75) / ((double)M + (1 - lean) / 2);
        tau[k] = polish_node(M, lean, exactly(-cos(PI * turn)));
    }
    round_nodes(M, tau, nodes);
}

/* Row k holds the members of a family at tau[k]. */
static void tabulate(basis family, size_t M, const twofold *tau, square *values)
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
            columns[j * height + i] = matrix->at[fewer(i, matrix->size - 1)][j].high;
        }
    }
}

/* ---- The paper's element ---- */

/* Eq. 9 acts on node slopes less the start's slope, which so gets minus each row's sum. */
static void store_start_column(const square *matrix, const twofold *direct, size_t height,
                               double *columns)
{
    for (size_t i = 0; i < height; i++) {
        const size_t row = fewer(i, matrix->size - 1);
        twofold sum = direct[row];
        for (size_t j = 0; j < matrix->size; j++) {
            sum = subtract(sum, matrix->at[row][j]);
        }
        columns[matrix->size * height + i] = sum.high;
    }
}

/* Interpolation through the nodes alone, by its barycentric weights. */
static void tabulate_interpolation(size_t M, const twofold *tau, gauss_table *table)
{
    twofold spread[MOST_NODES];
    twofold at_start = exactly(1);
    for (size_t k = 0; k < M; k++) {
        spread[k] = exactly(1);
        for (size_t j = 0; j < M; j++) {
            spread[k] = j == k ? spread[k] : multiply(spread[k], subtract(tau[k], tau[j]));
        }
        at_start = multiply(at_start, subtract(exactly(-1), tau[k]));
    }
    for (size_t k = 0; k < M; k++) {
        const twofold from_start = subtract(exactly(-1), tau[k]);
        table->to_start[k] = divide(at_start, multiply(from_start, spread[k])).high;
        for (size_t j = 0; j < M; j++) {
            const twofold slope =
                j == k ? divide(tau[k], multiply(from_start, shifted(tau[k], -1)))
                       : divide(spread[k], multiply(spread[j], subtract(tau[k], tau[j])));
            table->derivative[j][k] = slope.high;
        }
    }
}

static void tabulate_between(const twofold *nodes, gauss_table *table)
{
    twofold tau[LANES] = {[LANES - 1] = {1, 0}};
    for (size_t k = 0; k + 1 < LANES; k++) {
        tau[k] = exactly((nodes[k].high + nodes[k + 1].high) / 2);
    }
    round_nodes(LANES, tau, &table->between);
    tabulate(BASIS_U, LANES, tau, &members);
    store_columns(&members, LANES, table->u_between);
    tabulate(BASIS_S, LANES, tau, &members);
    store_columns(&members, LANES, table->s_between);
}

static void build_gauss(size_t M, void *storage)
{
    gauss_table *const table = storage;
    twofold tau[MOST_NODES];
    find_nodes(M, 0, tau, &table->nodes);
    const size_t height = table->nodes.blocks * LANES;

    tabulate(BASIS_S, M, tau, &members);
    odl_square_inverse(&members, &to_B);
    tabulate(BASIS_U, M, tau, &members);
    odl_square_product(&members, &to_B, &product);

    const twofold none[MOST_NODES] = {0};
    twofold s_0[MOST_NODES] = {0};
    for (size_t k = 0; k < M; k++) {
        s_0[k] = shifted(tau[k], 1);
        /* Eq. 10 */
        table->weight[k] = 2 * subtract(to_B.at[0][k], times_ratio(to_B.at[1][k], 1, 3)).high;
    }
    store_columns(&to_B, height, table->to_B);
    store_start_column(&to_B, none, height, table->to_B);
    store_columns(&product, height, table->to_values);
    store_start_column(&product, s_0, height, table->to_values);
    tabulate_interpolation(M, tau, table);
    if (M == LANES) {
        tabulate_between(tau, table);
    }
    /* The slope's error is residual (tau + 1) P_M / 2, and |s_M| stays below M^-1.5. */
    table->residual_to_error = 1 / ((double)M * sqrt((double)M));
}

/* ---- Radau IIA ---- */

/* The solution has degree M: M - 1 members of u, and s_0 in the last column. */
static void tabulate_radau(basis family, size_t M, const twofold *tau, square *values)
{
    tabulate(family, M, tau, values);
    for (size_t k = 0; k < M; k++) {
        values->at[k][M - 1] = family == BASIS_U ? shifted(tau[k], 1) : exactly(1);
    }
}

static void split_into_pairs(const square *to_slopes, radau_table *table)
{
    const size_t M = to_slopes->size;
    double real[PAIRS];
    double imaginary[PAIRS];
    odl_radau_eigenpairs(to_slopes, real, imaginary, &members);
    store_columns(&members, LANES, table->from_pairs);
    odl_square_inverse(&members, &inverse);

    for (size_t lane = 0; lane < PAIRS; lane++) {
        const size_t pair = fewer(lane, M / 2 - 1);
        /* a Re(v) + b Im(v) = Re((a + ib) conj(v)), so a + ib goes with the conjugate. */
        table->shift[lane] = real[pair];
        table->shift[PAIRS + lane] = -imaginary[pair];
        for (size_t j = 0; j < M; j++) {
            table->to_pairs[j * LANES + lane] = inverse.at[2 * pair][j].high;
            table->to_pairs[j * LANES + PAIRS + lane] = inverse.at[2 * pair + 1][j].high;
        }
    }
}

static void tabulate_checks(const twofold *tau, radau_table *table)
{
    const size_t M = to_B.size;
    /* In the gaps on either side of the middle one, so that neither parity can hide. */
    twofold checks[LANES];
    for (size_t k = 0; k < LANES; k++) {
        const size_t gap = M / 2 - 2 + 2 * k;
        checks[k] = k < 2 ? times_ratio(add(tau[gap], tau[gap + 1]), 1, 2) : exactly(1);
    }
    round_nodes(3, checks, &table->checks);

    tabulate_radau(BASIS_U, M, checks, &members);
    odl_square_product(&members, &to_B, &product);
    store_columns(&product, LANES, table->to_check_values);
    tabulate_radau(BASIS_S, M, checks, &members);
    odl_square_product(&members, &to_B, &product);
    store_columns(&product, LANES, table->to_check_slopes);
}

/* The product of t less the start and each node but one, or but none if that is M. */
static double node_product(const node_set *nodes, double t, size_t left_out)
{
    double product_so_far = t;
    for (size_t k = 0; k < nodes->count; k++) {
        product_so_far *= k == left_out ? 1 : t - nodes->t[k];
    }
    return product_so_far;
}

static void tabulate_radau_interpolation(radau_table *table)
{
    const node_set *const nodes = &table->nodes;
    for (size_t k = 0; k < nodes->count; k++) {
        const double gap_middle = (nodes->t[k] + (k > 0 ? nodes->t[k - 1] : 0)) / 2;
        table->barycentric[k] = 1 / node_product(nodes, nodes->t[k], k);
        table->largest_swing =
            larger(table->largest_swing, fabs(node_product(nodes, gap_middle, nodes->count)));
    }
}

static void build_radau(size_t M, void *storage)
{
    radau_table *const table = storage;
    twofold tau[LANES] = {0};
    find_nodes(M, 1, tau, &table->nodes);

    tabulate_radau(BASIS_U, M, tau, &members);
    odl_square_inverse(&members, &to_B);
    tabulate_radau(BASIS_S, M, tau, &members);
    odl_square_product(&members, &to_B, &product);

    store_columns(&to_B, LANES, table->to_B);
    store_columns(&product, LANES, table->to_slopes);
    for (size_t k = 0; k < M; k++) {
        table->is_node[k] = 1;
    }
    split_into_pairs(&product, table);
    tabulate_checks(tau, table);
    tabulate_radau_interpolation(table);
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
