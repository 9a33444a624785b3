/* Infinite ranges: tails of every kind, at any scale and behind stretches of zeros. */
#include "probe.h"

static double normal_density(double x, double mean, double deviation)
{
    const double t = (x - mean) / deviation;
    return exp(-t * t / 2) / (deviation * sqrt(2 * PI));
}

// clang-format off
INTEGRAND(decay, exp(-fabs(x)))
INTEGRAND(gaussian, exp(-x * x))
INTEGRAND(lorentzian, 1 / (1 + x * x))
INTEGRAND(inverse_square, 1 / (x * x))
INTEGRAND(slow_power, pow(x, -1.1))
INTEGRAND(singular_and_slow, 1 / (sqrt(x) * (1 + x)))
INTEGRAND(log_times_power, log(x) / (x * x))
INTEGRAND(gamma_of_six, pow(x, 5) * exp(-x)) /* inf * 0 far out */
INTEGRAND(planck, x * x * x / expm1(x))
INTEGRAND(logistic, exp(x) / ((1 + exp(x)) * (1 + exp(x)))) /* inf / inf past 710 */
INTEGRAND(harmonic_for_long, 1 / ((1 + x) * (1 + x / 1e10)))
INTEGRAND(two_scales, exp(-x) + 1e-8 * exp(-1e-8 * x))
INTEGRAND(damped_sine, exp(-x / 20) * sin(x))
INTEGRAND(distant_normal, normal_density(x, 116, 3.81))
INTEGRAND(glimpsed_normal, normal_density(x, 1000, 0.7)) /* only its far flank is sampled */
INTEGRAND(two_normals, normal_density(x, 0, 1) + normal_density(x, 300, 4))
INTEGRAND(late_start, x < 1000 ? 0 : exp(1 - x / 1000))
INTEGRAND(box, fabs(x) < 3 ? 1 : 0)
INTEGRAND(sinc, sin(x) / x)
INTEGRAND(sine_over_root, sin(x) / sqrt(x))
INTEGRAND(cosine_over_square, cos(x) / (1 + x * x))
INTEGRAND(rational_sine, x * sin(3 * x) / (1 + x * x))
INTEGRAND(swelling_wave, cos(x) / (1 + (x - 1000) * (x - 1000)))
INTEGRAND(sinc_squared, pow(sin(x) / x, 2))
INTEGRAND(fresnel, sin(x * x))
INTEGRAND(log_squared_tail, 1 / (x * log(x) * log(x)))
// clang-format on

static const integral_problem tails[] = {
    INTEGRAL(decay, 0, INFINITY, 1),
    INTEGRAL(decay, -INFINITY, 0, 1),
    INTEGRAL(decay, -INFINITY, INFINITY, 2),
    INTEGRAL(decay, 100, INFINITY, 3.7200759760208359630e-44), /* e^-100 */
    INTEGRAL(gaussian, -INFINITY, INFINITY, ROOT_PI),
    INTEGRAL(gaussian, -INFINITY, 38, ROOT_PI),
    INTEGRAL(lorentzian, -INFINITY, INFINITY, PI),
    INTEGRAL(lorentzian, -INFINITY, -1, PI / 4),
    INTEGRAL(inverse_square, 1e-30, INFINITY, 1e30),
    INTEGRAL(inverse_square, 1e30, INFINITY, 1e-30),
    INTEGRAL(slow_power, 1, INFINITY, 1 / (1.1 - 1)),
    INTEGRAL(singular_and_slow, 0, INFINITY, PI),
    INTEGRAL(log_times_power, 1, INFINITY, 1),
    INTEGRAL(gamma_of_six, 0, INFINITY, 120),
    INTEGRAL(planck, 0, INFINITY, 6.4939394022668291491), /* pi^4 / 15 */
    INTEGRAL(logistic, -INFINITY, INFINITY, 1),
    INTEGRAL(harmonic_for_long, 0, INFINITY, 23.025850929940456840 / (1 - 1e-10)), /* log(1e10) */
    INTEGRAL(two_scales, 0, INFINITY, 2),
    INTEGRAL(damped_sine, 0, INFINITY, 400.0 / 401),
    /* Zeros before, between and after. */
    INTEGRAL(distant_normal, 0, INFINITY, 1),
    INTEGRAL(distant_normal, -INFINITY, INFINITY, 1),
    INTEGRAL(glimpsed_normal, -INFINITY, INFINITY, 1),
    INTEGRAL(two_normals, 0, INFINITY, 1.5),
    INTEGRAL(late_start, 0, INFINITY, 1000),
    INTEGRAL(box, -INFINITY, INFINITY, 6),
};

static const integral_problem oscillating_tails[] = {
    INTEGRAL(sinc, 0, INFINITY, PI / 2),
    INTEGRAL(sinc, -INFINITY, INFINITY, PI),
    INTEGRAL(sinc, 100, INFINITY, 0.0085708599058403258790),      /* pi/2 - Si(100) */
    INTEGRAL(sine_over_root, 0, INFINITY, 1.2533141373155002512), /* sqrt(pi/2) */
    INTEGRAL(cosine_over_square, -INFINITY, INFINITY, PI / E),
    INTEGRAL(rational_sine, 0, INFINITY, PI / (2 * E * E * E)),
    INTEGRAL(swelling_wave, -INFINITY, INFINITY, PI / E * 0.56237907629070299108), /* cos 1000 */
    INTEGRAL(sinc_squared, 0, INFINITY, PI / 2),
    INTEGRAL(fresnel, 0, INFINITY, 0.62665706865775012560), /* sqrt(pi/8) */
};

START_TEST(tail)
{
    assert_solves_down_to(tails[_i], 1e-12);
}
END_TEST

START_TEST(oscillating_tail)
{
    assert_solves_down_to(oscillating_tails[_i], 1e-9);
}
END_TEST

/* It converges too slowly for a promise of success: beyond 1e150 there is still 1/345. */
START_TEST(awkward_tail_is_not_silently_wrong)
{
    for (int digits = 3; digits <= 12; digits += 3) {
        const probe p = {.problem = INTEGRAL(log_squared_tail, 2, INFINITY, 1 / LN2),
                         .rtol = pow(10, -digits)};
        assert_at_most(assert_honest(p).estimate, 0.01);
    }
}
END_TEST

/* An absolute tolerance must not pass for convergence while the mass is still to come. */
START_TEST(tail_with_an_absolute_tolerance)
{
    assert_solves((probe){.problem = tails[_i], .rtol = 1e-9, .atol = 1e-12});
}
END_TEST

typedef struct stretch {
    double (*f)(double x, void *data);
    double scale;
} stretch;

static double stretched(double x, void *data)
{
    const stretch *by = data;
    return by->f(x / by->scale, NULL);
}

static const integral_problem unit_scale[] = {
    INTEGRAL(decay, 0, INFINITY, 1),
    INTEGRAL(gaussian, -INFINITY, INFINITY, ROOT_PI),
    INTEGRAL(lorentzian, -INFINITY, 0, PI / 2),
    INTEGRAL(gamma_of_six, 0, INFINITY, 120),
    INTEGRAL(singular_and_slow, 0, INFINITY, PI),
    INTEGRAL(distant_normal, 0, INFINITY, 1),
    INTEGRAL(damped_sine, 0, INFINITY, 400.0 / 401),
    INTEGRAL(sinc, 0, INFINITY, PI / 2),
};

START_TEST(scale_is_found)
{
    for (int decade = -30; decade <= 30; decade += 5) {
        stretch by = {unit_scale[_i].f, pow(10, decade)};
        probe p = {.problem = unit_scale[_i], .data = &by, .rtol = 1e-10};
        p.problem.f = stretched;
        p.problem.exact *= by.scale;
        assert_solves(p);
    }
}
END_TEST

START_TEST(points_in_an_oscillating_tail_get_the_running_integral)
{
    probe p = {.problem = oscillating_tails[0], .rtol = 1e-9};
    odelet_solver *s = probe_solver(&p);
    double y = 0;
    assert_ok(s, odelet_start(s, 0, &y, INFINITY));
    assert_ok(s, odelet_advance(s, 1000, &y));
    assert_close(y, 1.5702331219687712181, 1e-9, 0); /* Si(1000) */
    assert_ok(s, odelet_advance(s, INFINITY, &y));
    assert_close(y, PI / 2, 1e-9, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, points_in_an_oscillating_tail_get_the_running_integral);
    add_for_each_row(tests, tail, tails);
    add_for_each_row(tests, tail_with_an_absolute_tolerance, tails);
    add_for_each_row(tests, oscillating_tail, oscillating_tails);
    tcase_add_test(tests, awkward_tail_is_not_silently_wrong);
    add_for_each_row(tests, scale_is_found, unit_scale);
}
