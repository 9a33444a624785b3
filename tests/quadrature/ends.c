/* Singularities at the limits, with no hint. The probe checks that no limit is ever sampled. */
#include "probe.h"

#include <float.h>

// clang-format off
INTEGRAND(one, 1 + 0 * x)
INTEGRAND(tiny, 1e-300 + 0 * x)
INTEGRAND(inverse_root, 1 / sqrt(fabs(x)))
INTEGRAND(strong_power, pow(x, -0.9))
INTEGRAND(almost_a_pole, pow(x, -0.99))
INTEGRAND(two_powers, pow(x, -0.75) + pow(x, -1.0 / 3))
INTEGRAND(log_cubed, pow(log(x), 3))
INTEGRAND(log_over_root, log(x) / sqrt(x))
INTEGRAND(faint_singularity, 1 + 1e-8 * pow(x, -0.9))
INTEGRAND(shifted_root, 1 / sqrt(x + 1e-14))
INTEGRAND(shifted_pole, 1 / (x + 1e-12))
INTEGRAND(shifted_double_pole, 1 / ((x + 1e-12) * (x + 1e-12)))
INTEGRAND(boundary_layer, 1 + 1e6 * exp(-1e6 * x))
INTEGRAND(arcsine, 1 / sqrt(1 - x * x))
INTEGRAND(root_at_one, 1 / sqrt(fabs(1 - x)))
INTEGRAND(root_at_a_third, 1 / sqrt(x - 1.0 / 3))
INTEGRAND(log_at_one, log(fabs(1 - x)))
INTEGRAND(logs_at_both_ends, log(x) * log1p(-x))
INTEGRAND(beta, pow(x, -0.25) * pow(1 - x, -0.75))
INTEGRAND(exp_over_root, exp(x) / sqrt(2 - x))
INTEGRAND(log_over_root_at_one, log(1 - x) / sqrt(1 - x))
INTEGRAND(strong_power_at_one, pow(1 - x, -0.9))
INTEGRAND(root_at_a_million, 1 / sqrt(x - 1e6))
// clang-format on

static const integral_problem at_zero[] = {
    INTEGRAL(inverse_root, 0, 1, 2),
    INTEGRAL(inverse_root, -4, 0, 4),
    INTEGRAL(inverse_root, 0, 1e-30, 2e-15),
    INTEGRAL(inverse_root, 0, 1e30, 2e15),
    INTEGRAL(strong_power, 0, 1, 10),
    INTEGRAL(two_powers, 0, 1, 5.5),
    INTEGRAL(log_cubed, 0, 1, -6),
    INTEGRAL(log_over_root, 0, 1, -4),
    INTEGRAL(faint_singularity, 0, 1, 1 + 1e-7),
    /* These look singular until very near the limit, which misleads extrapolation. */
    INTEGRAL(shifted_root, 0, 1, 2 + 1e-14 - 2e-7),
    INTEGRAL(shifted_pole, 0, 1, 27.631021115929548208), /* log(1 + 1e12) */
    INTEGRAL(shifted_double_pole, 0, 1, 1e12 - 1),
    INTEGRAL(boundary_layer, 0, 1, 2),
};

static const integral_problem away_from_zero[] = {
    INTEGRAL(arcsine, 0, 1, PI / 2),
    INTEGRAL(arcsine, -1, 1, PI),
    INTEGRAL(root_at_one, 0, 1, 2),
    INTEGRAL(root_at_one, 1, 5, 4),
    INTEGRAL(root_at_a_third, 1.0 / 3, 1, 1.6329931618554520655), /* 2 sqrt(2/3) */
    INTEGRAL(log_at_one, 0, 1, -1),
    INTEGRAL(log_at_one, 1, 3, 2 * LN2 - 2),
    INTEGRAL(logs_at_both_ends, 0, 1, 0.35506593315177356353), /* 2 - pi^2/6 */
    INTEGRAL(beta, 0, 1, 4.4428829381583662470),               /* pi sqrt(2) */
    INTEGRAL(exp_over_root, 1, 2, 11.036650826772515702),      /* e^2 sqrt(pi) erf(1) */
};

/* Much of each lies closer to the limit than any double. */
static const integral_problem beyond_the_last_double[] = {
    INTEGRAL(almost_a_pole, 0, 1, 1 / (1 - 0.99)),
    INTEGRAL(strong_power_at_one, 0, 1, 1 / (1 - 0.9)),
    INTEGRAL(log_over_root_at_one, 0, 1, -4),
    INTEGRAL(root_at_a_million, 1e6, 1e6 + 1, 2),
};

static const integral_problem extreme_ranges[] = {
    INTEGRAL(one, 1, 1 + 1024 * DBL_EPSILON, 1024 * DBL_EPSILON),
    INTEGRAL(one, 1.7e9, 1.7e9 + 1, 1), INTEGRAL(one, 0, 1e-300, 1e-300),
    INTEGRAL(tiny, -1.5e308, 1.5e308, 3e8), /* b - a overflows */
};

START_TEST(singular_at_zero)
{
    assert_solves_down_to(at_zero[_i], 1e-12);
}
END_TEST

START_TEST(singular_away_from_zero)
{
    const integral_problem problem = away_from_zero[_i];
    assert_solves_down_to(problem, 1e-9);
    assert_close(assert_honest((probe){.problem = problem, .rtol = 1e-14}).value, problem.exact,
                 1e-12, 0);
}
END_TEST

START_TEST(arcsine_succeeds_at_twelve_digits)
{
    assert_solves((probe){.problem = away_from_zero[0], .rtol = 1e-12});
}
END_TEST

START_TEST(mass_beyond_the_last_double)
{
    assert_solves_down_to(beyond_the_last_double[_i], 1e-6);
    assert_honest((probe){.problem = beyond_the_last_double[_i], .rtol = 1e-13});
}
END_TEST

START_TEST(extreme_range)
{
    assert_solves_down_to(extreme_ranges[_i], 1e-12);
}
END_TEST

START_TEST(range_of_a_few_doubles)
{
    const double length = _i * DBL_EPSILON;
    assert_honest((probe){.problem = INTEGRAL(one, 1, 1 + length, length), .rtol = 1e-9});
}
END_TEST

START_TEST(empty_range_is_zero_without_sampling)
{
    const probe p = {.problem = INTEGRAL(root_at_one, 1, 1, 0), .rtol = 1e-9};
    assert_same(assert_solves(p).value, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, singular_at_zero, at_zero);
    add_for_each_row(tests, singular_away_from_zero, away_from_zero);
    tcase_add_test(tests, arcsine_succeeds_at_twelve_digits);
    add_for_each_row(tests, mass_beyond_the_last_double, beyond_the_last_double);
    add_for_each_row(tests, extreme_range, extreme_ranges);
    tcase_add_loop_test(tests, range_of_a_few_doubles, 1, 6);
    tcase_add_test(tests, empty_range_is_zero_without_sampling);
}
