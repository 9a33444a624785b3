/* Cancellation, divergence, tolerances out of reach and integrands that are not numbers. */
#include "probe.h"

// clang-format off
INTEGRAND(zero, 0 * x)
INTEGRAND(one, 1 + 0 * x)
INTEGRAND(reciprocal, 1 / x)
INTEGRAND(inverse_square, 1 / (x * x))
INTEGRAND(just_past_a_pole, pow(x, -1.01))
INTEGRAND(faint_pole, 1 + 1e-6 / x)
INTEGRAND(pole_at_one, 1 / (1 - x))
INTEGRAND(power_at_one, pow(1 - x, -1.5))
INTEGRAND(pole_inside, 1 / (x - 0.3))
INTEGRAND(even_pole_inside, 1 / fabs(x - 0.3))
INTEGRAND(double_pole_inside, 1 / ((x - 0.3) * (x - 0.3)))
INTEGRAND(tangent, tan(x))
INTEGRAND(log_harmonic, 1 / (x * log(x)))
INTEGRAND(heavy_tail, pow(x, -0.9))
INTEGRAND(odd_tails, x / (1 + x * x))
INTEGRAND(essential_singularity, exp(1 / x))
INTEGRAND(overflowing_root, 1 / sqrt(1 + x * x)) /* 0 once x * x overflows */
INTEGRAND(growth, exp(x))
INTEGRAND(sine, sin(x))
INTEGRAND(cosine, cos(x))
INTEGRAND(growing_wave, x * sin(x))
INTEGRAND(wave_that_stays, (1 + 1 / x) * sin(x))
INTEGRAND(biased_wave, (0.5 + sin(x)) / x)
INTEGRAND(lifted_cubic, x * x * x + 1e-5)
INTEGRAND(lifted_odd_gaussian, (x + 1e-5) * exp(-x * x))
INTEGRAND(rapid_damped_wave, exp(-x) * cos(100 * x))
INTEGRAND(single_precision, (double)(float)exp(x))
INTEGRAND(noisy, 1 + 1e-8 * sin(1e15 * x))
INTEGRAND(not_a_number, NAN * x)
INTEGRAND(root, sqrt(x))
INTEGRAND(undefined_stretch, fabs(x - 0.5) < 0.2 ? NAN : 1)
INTEGRAND(undefined_midway, x < 3 ? exp(-x) : NAN)
// clang-format on

static const integral_problem divergent[] = {
    INTEGRAL(inverse_square, 0, 1, NAN), /* extrapolation alone gives -1 */
    INTEGRAL(reciprocal, 0, 1, NAN),
    INTEGRAL(just_past_a_pole, 0, 1, NAN),
    INTEGRAL(faint_pole, 0, 1, NAN),
    INTEGRAL(log_harmonic, 0, 0.5, NAN),
    INTEGRAL(pole_at_one, 0, 1, NAN),
    INTEGRAL(power_at_one, 0, 1, NAN),
    INTEGRAL(reciprocal, -1, 1, NAN), /* symmetric sampling gives 0 */
    INTEGRAL(pole_inside, 0, 1, NAN),
    INTEGRAL(even_pole_inside, 0, 1, NAN),
    INTEGRAL(double_pole_inside, 0, 1, NAN),
    INTEGRAL(tangent, 0, 2, NAN),
    INTEGRAL(reciprocal, 1, INFINITY, NAN),
    INTEGRAL(log_harmonic, 2, INFINITY, NAN),
    INTEGRAL(heavy_tail, 1, INFINITY, NAN),
    INTEGRAL(odd_tails, -INFINITY, INFINITY, NAN),
    INTEGRAL(one, -INFINITY, 0, NAN),
    INTEGRAL(growth, 0, INFINITY, NAN),
    INTEGRAL(essential_singularity, 0, 1, NAN),
    INTEGRAL(overflowing_root, 0, INFINITY, NAN),
    INTEGRAL(sine, 0, INFINITY, NAN), /* extrapolation alone gives 1 */
    INTEGRAL(cosine, -INFINITY, INFINITY, NAN),
    INTEGRAL(growing_wave, 0, INFINITY, NAN),
    INTEGRAL(wave_that_stays, 1, INFINITY, NAN),
    INTEGRAL(biased_wave, 1, INFINITY, NAN),
};

START_TEST(divergence_has_its_own_status)
{
    for (int digits = 6; digits <= 12; digits += 3) {
        const double rtol = pow(10, -digits);
        assert_fails((probe){.problem = divergent[_i], .rtol = rtol}, ODELET_DIVERGENT);
        assert_fails((probe){.problem = reversed(divergent[_i]), .rtol = rtol}, ODELET_DIVERGENT);
    }
}
END_TEST

/* The running integral is 1e4 to 1e5 times the final value, or the area under |f| is. */
static const integral_problem cancelling[] = {
    INTEGRAL(cosine, 0, 355, -3.0144353359488449214e-5), /* sin(355) */
    INTEGRAL(lifted_cubic, -1, 1, 2e-5),
    INTEGRAL(lifted_odd_gaussian, -INFINITY, INFINITY, 1e-5 * ROOT_PI),
    INTEGRAL(rapid_damped_wave, 0, INFINITY, 1.0 / 10001),
};

START_TEST(tolerance_applies_after_cancellation)
{
    assert_solves_down_to(cancelling[_i], 1e-6);
}
END_TEST

static const integral_problem out_of_reach[] = {
    INTEGRAL(cosine, 0, 355, -3.0144353359488449214e-5),
    INTEGRAL(lifted_cubic, -1, 1, 2e-5),
    INTEGRAL(sine, -1, 1, 0),
    INTEGRAL(single_precision, 0, 1, E - 1),
    INTEGRAL(noisy, 0, 1, 1),
};

START_TEST(unreachable_tolerance_still_gives_the_best_value)
{
    const probe p = {.problem = out_of_reach[_i], .rtol = 1e-14};
    const outcome result = assert_fails(p, ODELET_TOLERANCE_UNREACHABLE);
    assert_estimate_covers(&result, p.problem.exact);
    assert_between(result.estimate, p.rtol * fabs(result.value), 1e-6);
}
END_TEST

START_TEST(absolute_tolerance_alone_serves_a_zero_value)
{
    assert_solves((probe){.problem = INTEGRAL(sine, -50, 50, 0), .atol = 1e-11});
}
END_TEST

START_TEST(tolerance_beyond_double_precision_is_raised)
{
    const probe p = {.problem = INTEGRAL(growth, 0, 1, E - 1), .rtol = 1e-30};
    const outcome result = probe_run(p, NULL);
    assert_ok(NULL, result.status);
    assert_close(result.value, p.problem.exact, 1e-14, 0);
}
END_TEST

static const integral_problem all_zero[] = {
    INTEGRAL(zero, 0, 1, 0),
    INTEGRAL(zero, 0, INFINITY, 0),
    INTEGRAL(zero, -INFINITY, INFINITY, 0),
};

START_TEST(zero_is_reported_only_after_a_search)
{
    const probe constant = {.problem = INTEGRAL(one, 0, 1, 1), .rtol = 1e-9};
    const uint64_t plain_cost = assert_solves(constant).evaluations;
    const outcome result = assert_solves((probe){.problem = all_zero[_i], .rtol = 1e-9});
    assert_same(result.value, 0);
    assert_between(result.evaluations, 5 * plain_cost, BOUNDED_WORK);
}
END_TEST

static const integral_problem undefined[] = {
    INTEGRAL(not_a_number, 0, 1, NAN),
    INTEGRAL(not_a_number, 0, INFINITY, NAN),
    INTEGRAL(root, -1, 1, NAN),
    INTEGRAL(root, 1, -1e-3, NAN),
    INTEGRAL(undefined_stretch, 0, 1, NAN),
    INTEGRAL(undefined_midway, 0, INFINITY, NAN),
};

START_TEST(undefined_stretch_is_not_skipped)
{
    assert_fails((probe){.problem = undefined[_i], .rtol = 1e-9}, ODELET_NOT_FINITE);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, divergence_has_its_own_status, divergent);
    add_for_each_row(tests, tolerance_applies_after_cancellation, cancelling);
    add_for_each_row(tests, unreachable_tolerance_still_gives_the_best_value, out_of_reach);
    tcase_add_test(tests, absolute_tolerance_alone_serves_a_zero_value);
    tcase_add_test(tests, tolerance_beyond_double_precision_is_raised);
    add_for_each_row(tests, zero_is_reported_only_after_a_search, all_zero);
    add_for_each_row(tests, undefined_stretch_is_not_skipped, undefined);
}
