/* The complex systems of Newton's method, in the lanes and through LAPACK, by their residuals. */
#include "support.h"

#include <families.h>
#include <linear/shifted.h>

static const struct {
    size_t n, lower, upper; /* dense if lower is n */
    bool in_lanes;
    double share_of_zeros;
} shapes[] = {
    {1, 1, 1, true, 0},       {7, 7, 7, true, 0},      {30, 30, 30, true, 0.8},
    {64, 64, 64, true, 0},    {90, 90, 90, false, 0},  {50, 0, 0, true, 0},
    {50, 2, 1, true, 0},      {50, 0, 3, true, 0},     {9, 8, 8, true, 0.5},
    {200, 20, 30, true, 0.5}, {200, 40, 50, false, 0},
};

static const double q = 50; /* large, so that rows must be exchanged */

static void build(shifted_systems *m, arena *memory, int row)
{
    const size_t n = shapes[row].n;
    const band shape = shapes[row].lower == n
                           ? odl_dense_shape(n)
                           : odl_banded_shape(n, shapes[row].lower, shapes[row].upper);
    odl_shifted_lay_out(m, shape, PAIRS, memory);
    ck_assert(arena_allocate(memory));
    odl_shifted_lay_out(m, shape, PAIRS, memory);
    zero_values(m->J, odl_band_entries(&shape));
    ck_assert(m->in_lanes == shapes[row].in_lanes);
}

static void assert_solves(const shifted_systems *m, const double *shift, const double *W,
                          const double *right)
{
    for (size_t i = 0; i < m->shape.n; i++)
        for (size_t lane = 0; lane < LANES; lane++) {
            const size_t p = lane % PAIRS, other = i * LANES + (lane + PAIRS) % LANES;
            double sum = shift[p] * W[i * LANES + lane] +
                         (lane < PAIRS ? -1 : 1) * shift[PAIRS + p] * W[other];
            double size = 1;
            for (size_t j = band_begin(&m->shape, i); j < band_end(&m->shape, i); j++) {
                const double term = q * m->J[band_index(&m->shape, i, j)] * W[j * LANES + lane];
                sum -= term;
                size += fabs(term) + fabs(W[j * LANES + lane]);
            }
            assert_close(sum, right[i * LANES + lane], 0, 1e-10 * size);
        }
}

START_TEST(every_kernel_solves_every_shape)
{
    const double *shift = odl_radau_table(LANES)->shift;
    alignas(LANE_ALIGNMENT) double W[200 * LANES] = {0}, right[200 * LANES] = {0};
    random_stream stream = {_i};
    shifted_systems m;
    arena memory = {0};
    build(&m, &memory, _i);
    for (size_t k = 0; k < odl_band_entries(&m.shape); k++)
        m.J[k] = random_uniform(&stream, 0, 1) < shapes[_i].share_of_zeros
                     ? 0
                     : random_uniform(&stream, -1, 1);
    odl_shifted_analyse(&m, true);

    for (int which = ODELET_KERNEL_PORTABLE; which <= ODELET_KERNEL_AVX512; which++) {
        kernels k;
        if (!odl_find_kernels(which, &k))
            continue;
        describe_case("shape %d, kernel %d", _i, which);
        for (size_t at = 0; at < m.shape.n * LANES; at++)
            W[at] = right[at] = random_uniform(&stream, -1, 1);
        ck_assert(odl_shifted_factor(&m, k.lu, shift, q));
        odl_shifted_solve(&m, k.lu, PAIRS, W);
        assert_solves(&m, shift, W, right);
    }
    free(memory.memory);
}
END_TEST

START_TEST(a_singular_system_is_reported)
{
    alignas(LANE_ALIGNMENT) const double shift[LANES] = {1, 2, 3, 4, 1, 1, 0, 1};
    shifted_systems m;
    arena memory = {0};
    kernels k;
    build(&m, &memory, _i);
    odl_find_kernels(ODELET_KERNEL_BEST, &k);
    m.J[band_index(&m.shape, m.shape.n / 2, m.shape.n / 2)] = 1;
    odl_shifted_analyse(&m, true);
    ck_assert(odl_shifted_factor(&m, k.lu, shift, 2));
    ck_assert(!odl_shifted_factor(&m, k.lu, shift, 3));
    free(memory.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, every_kernel_solves_every_shape, shapes);
    add_for_each_row(tests, a_singular_system_is_reported, shapes);
}
