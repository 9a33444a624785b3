/* The complex systems of Newton's method, in the lanes and through LAPACK, by their residuals. */
#include "support.h"

#include <families.h>
#include <linear/shifted.h>
#include <stdlib.h>

enum { LARGEST = 300 };

static const struct {
    size_t n, lower, upper; /* dense if lower is n */
    bool in_lanes;
    double share_of_zeros;
} shapes[] = {
    {1, 1, 1, true, 0},    {7, 7, 7, true, 0},        {30, 30, 30, true, 0.8},
    {64, 64, 64, true, 0}, {130, 130, 130, false, 0}, {300, 300, 300, true, 0.993},
    {50, 0, 0, true, 0},   {50, 2, 1, true, 0},       {50, 0, 3, true, 0},
    {9, 8, 8, true, 0.5},  {200, 20, 30, true, 0.5},  {300, 60, 70, false, 0},
};

static const double q = 50; /* large, so that the diagonal does not dominate */
static double full[LARGEST * LARGEST];

static band shape_of(int row)
{
    const size_t n = shapes[row].n;
    return shapes[row].lower == n ? dense_shape(n)
                                  : banded_shape(n, shapes[row].lower, shapes[row].upper);
}

static const work_limit any_cost = {.work = INFINITY};

static sparse_matrix drawn(const band *shape, double share_of_zeros, random_stream *stream)
{
    sparse_matrix J = {0};
    for (size_t k = 0; k < band_storage(shape); k++)
        full[k] = random_uniform(stream, 0, 1) < share_of_zeros ? 0 : random_uniform(stream, -1, 1);
    /* Long chains with nothing on the diagonal need row exchanges, which have their own test. */
    for (size_t i = 0; share_of_zeros > 0.99 && i < shape->n; i++)
        full[band_index(shape, i, i)] = -1;
    ck_assert(odl_sparse_absorb(&J, shape, full) == PATTERN_GROWN);
    return J;
}

static linear_solver *best_solver(const sparse_matrix *J, const band *shape)
{
    kernels k;
    odl_find_kernels(ODELET_KERNEL_BEST, &k);
    return odl_linear_solver_for(J, shape, k.lu, any_cost);
}

static void assert_solves(linear_solver *solver, const band *shape, random_stream *stream)
{
    const double *shift = odl_radau_table(LANES)->shift;
    alignas(LANE_ALIGNMENT) double W[LARGEST * LANES] = {0}, right[LARGEST * LANES] = {0};
    for (size_t at = 0; at < shape->n * LANES; at++)
        W[at] = right[at] = random_uniform(stream, -1, 1);
    ck_assert(solver->factor(solver, shift, PAIRS, q));
    solver->solve(solver, PAIRS, W);
    for (size_t i = 0; i < shape->n; i++)
        for (size_t lane = 0; lane < LANES; lane++) {
            const size_t p = lane % PAIRS, other = i * LANES + (lane + PAIRS) % LANES;
            double sum = shift[p] * W[i * LANES + lane] +
                         (lane < PAIRS ? -1 : 1) * shift[PAIRS + p] * W[other];
            double size = 1;
            for (size_t j = band_begin(shape, i); j < band_end(shape, i); j++) {
                const double term = q * full[band_index(shape, i, j)] * W[j * LANES + lane];
                sum -= term;
                size += fabs(term) + fabs(W[j * LANES + lane]);
            }
            assert_close(sum, right[i * LANES + lane], 0, 1e-10 * size);
        }
    solver->release(solver);
}

START_TEST(every_kernel_solves_every_shape)
{
    const band shape = shape_of(_i);
    random_stream stream = {_i};
    sparse_matrix J = drawn(&shape, shapes[_i].share_of_zeros, &stream);
    for (int which = ODELET_KERNEL_PORTABLE; which <= ODELET_KERNEL_AVX512; which++) {
        kernels k;
        if (!odl_find_kernels(which, &k))
            continue;
        describe_case("shape %d, kernel %d", _i, which);
        linear_solver *solver = odl_linear_solver_for(&J, &shape, k.lu, any_cost);
        ck_assert(solver->pivots != shapes[_i].in_lanes);
        assert_solves(solver, &shape, &stream);
    }
    assert_solves(odl_pivoting_solver(&J, any_cost), &shape, &stream);
    odl_sparse_release(&J);
}
END_TEST

START_TEST(a_singular_system_is_reported)
{
    alignas(LANE_ALIGNMENT) const double shift[LANES] = {1, 2, 3, 4, 1, 1, 0, 1};
    const band shape = shape_of(_i);
    sparse_matrix J = {0};
    zero_values(full, band_storage(&shape));
    full[band_index(&shape, shape.n / 2, shape.n / 2)] = 1;
    odl_sparse_absorb(&J, &shape, full);
    linear_solver *solvers[] = {best_solver(&J, &shape), odl_pivoting_solver(&J, any_cost)};
    for (int k = 0; k < COUNT(solvers); k++) {
        ck_assert(solvers[k]->factor(solvers[k], shift, PAIRS, 2));
        ck_assert(!solvers[k]->factor(solvers[k], shift, PAIRS, 3));
        solvers[k]->release(solvers[k]);
    }
    odl_sparse_release(&J);
}
END_TEST

/* In the order given, a full first row and column would fill everything. */
START_TEST(the_order_keeps_the_zeros_of_an_arrow)
{
    const band shape = dense_shape(LARGEST);
    sparse_matrix J = {0};
    zero_values(full, band_storage(&shape));
    for (size_t i = 0; i < LARGEST; i++)
        full[i] = full[i * LARGEST] = 1;
    odl_sparse_absorb(&J, &shape, full);
    linear_solver *solver = best_solver(&J, &shape);
    assert_same(solver->solve_work, 3 * LARGEST - 2);
    ck_assert(solver->covers(solver));

    full[band_index(&shape, 5, 9)] = 1;
    ck_assert(odl_sparse_absorb(&J, &shape, full) == PATTERN_GROWN);
    ck_assert(!solver->covers(solver));
    full[band_index(&shape, 5, 9)] = 0;
    ck_assert(odl_sparse_absorb(&J, &shape, full) == PATTERN_KEPT);
    solver->release(solver);
    odl_sparse_release(&J);
}
END_TEST

START_TEST(columns_of_one_colour_share_no_row)
{
    const band shape = shape_of(_i);
    random_stream stream = {_i};
    sparse_matrix J = drawn(&shape, shapes[_i].share_of_zeros, &stream);
    uint32_t colour[LARGEST];
    const size_t colours = odl_colour_columns(&J, colour);
    assert_between(colours, 1, shapes[_i].share_of_zeros > 0.99 ? 20 : band_width(&shape));
    for (size_t i = 0; i < J.n; i++) {
        bool taken[LARGEST] = {false};
        for (size_t at = J.row_start[i]; at < J.row_start[i + 1]; at++) {
            const uint32_t c = colour[J.column[at]];
            assert_same(c < colours && !taken[c], true);
            taken[c] = true;
        }
    }
    odl_sparse_release(&J);
}
END_TEST

/* The first pivot is tiny beside its row and column, and wipes out the rest of the matrix. */
START_TEST(an_unstable_pivot_is_noticed)
{
    const double *shift = odl_radau_table(LANES)->shift, weight[] = {1, 1, 1};
    const double matrix[] = {0, 1e18, 1e18, 1e18, -1e18, 3e18, 1e18, 2e18, -5e18};
    alignas(LANE_ALIGNMENT) double W[3 * LANES];
    const band shape = dense_shape(3);
    sparse_matrix J = {0};
    odl_sparse_absorb(&J, &shape, matrix);
    linear_solver *solvers[] = {best_solver(&J, &shape), odl_pivoting_solver(&J, any_cost)};
    for (int k = 0; k < COUNT(solvers); k++) {
        const bool works = solvers[k]->factor(solvers[k], shift, PAIRS, 1) &&
                           odl_solves_accurately(solvers[k], &J, shift, 1, weight, W);
        ck_assert(works == solvers[k]->pivots);
        solvers[k]->release(solvers[k]);
    }
    odl_sparse_release(&J);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, every_kernel_solves_every_shape, shapes);
    add_for_each_row(tests, a_singular_system_is_reported, shapes);
    tcase_add_test(tests, the_order_keeps_the_zeros_of_an_arrow);
    add_for_each_row(tests, columns_of_one_colour_share_no_row, shapes);
    tcase_add_test(tests, an_unstable_pivot_is_noticed);
}
