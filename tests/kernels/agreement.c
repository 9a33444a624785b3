/* Every kernel that this processor runs agrees with the portable one. Their rounding differs, and
 * with it now and then the choice of elements, so they agree to the tolerance. */
#include "support.h"

#include <stdlib.h>

static void compare_kernels(const char *name, bool batch, int method, int nodes, double rtol)
{
    static const odelet_kernel others[] = {ODELET_KERNEL_BEST, ODELET_KERNEL_AVX2,
                                           ODELET_KERNEL_AVX512};
    const ivp *problem = ivp_named(name);
    odelet_solver *s = corpus_solver(problem, batch, method, rtol);
    assert_ok(s, odelet_set_nodes(s, (size_t)nodes));
    assert_ok(s, odelet_set_kernel(s, ODELET_KERNEL_PORTABLE));
    double *portable = corpus_answer(s, problem);
    const double elements = (double)odelet_count(s, ODELET_ELEMENTS);
    assert_at_most(ivp_error(problem, portable), 100 * rtol);

    for (int k = 0; k < COUNT(others); k++) {
        describe_case("%s, batch %d, %d nodes, kernel %d", name, batch, nodes, others[k]);
        const odelet_status status = odelet_set_kernel(s, others[k]);
        if (status == ODELET_BAD_ARGUMENT && others[k] != ODELET_KERNEL_BEST)
            continue;
        assert_ok(s, status);
        double *y = corpus_answer(s, problem);
        for (size_t i = 0; i < problem->n; i++)
            assert_close(y[i], portable[i], rtol, rtol * problem->atol_scale);
        /* With more nodes the error estimate is rounding here, which kernels do not share. */
        if (nodes <= 16)
            assert_close((double)odelet_count(s, ODELET_ELEMENTS), elements, 0.1, 2);
        free(y);
    }
    free(portable);
    odelet_free(s);
}

START_TEST(kernels_agree_at_every_node_count)
{
    for (int batch = 0; batch <= 1; batch++)
        compare_kernels("rigid_body", batch, ODELET_FIXED_POINT, _i, _i < 5 ? 1e-8 : 1e-12);
}
END_TEST

static const struct {
    const char *name;
    odelet_method method;
} runs[] = {
    {"bender1", ODELET_AUTO},   {"pleiades", ODELET_AUTO}, {"lotka_volterra", ODELET_NEWTON},
    {"robertson", ODELET_AUTO}, {"hires", ODELET_NEWTON},  {"pollution", ODELET_NEWTON},
};

START_TEST(kernels_agree_for_every_size_and_method)
{
    for (int batch = 0; batch <= 1; batch++)
        for (int digits = 4; digits <= 10; digits += 3)
            compare_kernels(runs[_i].name, batch, runs[_i].method, 0, pow(10, -digits));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, kernels_agree_at_every_node_count, 2, ODELET_MAX_NODES + 1);
    add_for_each_row(tests, kernels_agree_for_every_size_and_method, runs);
}
