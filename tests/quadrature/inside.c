/* Jumps, kinks, peaks and singularities between the limits, with and without stops. */
#include "probe.h"

static double peak(double x, double centre, double width)
{
    const double t = (x - centre) / width;
    return exp(-t * t) / (width * ROOT_PI);
}

// clang-format off
INTEGRAND(faster_above_one, x < 1 ? exp(x) : exp(2 * x))
INTEGRAND(faster_from_above_one, x <= 1 ? exp(x) : exp(2 * x))
INTEGRAND(staircase, floor(x))
INTEGRAND(square_wave, fmod(x, 1) < 0.3 ? 1 : 0)
INTEGRAND(kink, fabs(x - 0.3))
INTEGRAND(rectified_sine, fabs(sin(x)))
INTEGRAND(cusp, sqrt(fabs(x - 0.25)))
INTEGRAND(sinc, sin(x) / x) /* NaN at the very middle */
INTEGRAND(lorentzian, 1e-6 / (1e-12 + (x - 0.3) * (x - 0.3)))
INTEGRAND(lone_peak, peak(x, 0.37, 1e-4))
INTEGRAND(lone_box, x > 0.615 && x < 0.62 ? 200 : 0)
INTEGRAND(root_at_zero, 1 / sqrt(fabs(x)))
INTEGRAND(root_inside, 1 / sqrt(fabs(x - 0.3)))
INTEGRAND(one_sided_root, x > 0.3 ? 1 / sqrt(x - 0.3) : 0)
INTEGRAND(log_inside, log(fabs(x - 0.25)))
INTEGRAND(two_roots, 1 / sqrt(fabs(1 - x * x)))
INTEGRAND(hidden_peak, 1 + peak(x, 0.37, 1e-6))
INTEGRAND(hidden_box, x >= 0.5 && x < 0.5 + 0x1p-30 ? 0x1p30 : 0)
INTEGRAND(remote_peak, peak(x, 1e6, 1))
// clang-format on

static const integral_problem troubled[] = {
    INTEGRAL(faster_above_one, 0.999, 2, 23.607263890247273),    /* e - e^0.999 + (e^4 - e^2)/2 */
    INTEGRAL(faster_above_one, 0, 1.001, 1.7256782785425754043), /* e - 1 + (e^2.002 - e^2)/2 */
    INTEGRAL(staircase, 0.5, 10.5, 50),
    INTEGRAL(square_wave, 0, 10, 3),
    INTEGRAL(kink, 0, 1, 0.29),
    INTEGRAL(rectified_sine, 0, 10 * PI, 20),
    INTEGRAL(cusp, 0, 1.25, 0.75),
    INTEGRAL(sinc, -PI, PI, 3.7038741039649323407),   /* 2 Si(pi) */
    INTEGRAL(lorentzian, 0, 1, 3.141587891685031347), /* atan(7e5) + atan(3e5) */
    INTEGRAL(lone_peak, 0, 1, 1),
    INTEGRAL(lone_box, 0, 1, 200 * (0.62 - 0.615)),
    INTEGRAL(root_at_zero, -1, 1, 4),
    INTEGRAL(root_at_zero, -1, 4, 6),
    INTEGRAL(root_at_zero, -1e-8, 1, 2.0002),
    INTEGRAL(root_inside, 0, 1, 2.7687651680784833159),    /* 2 sqrt(0.3) + 2 sqrt(0.7) */
    INTEGRAL(one_sided_root, 0, 1, 1.6733200530681511092), /* 2 sqrt(0.7) */
    INTEGRAL(log_inside, 0, 1.25, -1.25 - LN2 / 2),
    INTEGRAL(two_roots, -2, 2, 5.7755084474394266557), /* pi + 2 acosh(2) */
};

START_TEST(trouble_needs_no_hint)
{
    assert_solves_down_to(troubled[_i], 1e-9);
    assert_honest((probe){.problem = troubled[_i], .rtol = 1e-13});
}
END_TEST

static double jump_at(double x, void *position)
{
    return x < *(const double *)position ? 1 : 3;
}

static double kink_at(double x, void *position)
{
    return 1 + fmax(0, x - *(const double *)position);
}

/* Element edges are the solver's secret, but halving puts them on dyadic fractions. */
START_TEST(jump_and_kink_beside_a_limit_or_an_edge)
{
    const double edge = _i / 16.0;
    for (int digits = 2; digits <= 10; digits++)
        for (int side = -1; side <= 1; side += 2) {
            double c = edge + side * pow(10, -digits);
            if (c <= 0 || c >= 1)
                continue;
            const integral_problem jump = INTEGRAL(jump_at, 0, 1, 3 - 2 * c);
            const integral_problem bend = INTEGRAL(kink_at, 0, 1, 1 + (1 - c) * (1 - c) / 2);
            assert_solves((probe){.problem = jump, .data = &c, .rtol = 1e-12});
            assert_solves((probe){.problem = bend, .data = &c, .rtol = 1e-12});
        }
}
END_TEST

static const struct {
    integral_problem problem;
    size_t count;
    double stops[6];
} announced[] = {
    {INTEGRAL(faster_above_one, 0, 2, 25.322828795565839661), 1, {1}}, /* e - 1 + (e^4 - e^2)/2 */
    {INTEGRAL(faster_from_above_one, 0, 2, 25.322828795565839661), 1, {1}},
    {INTEGRAL(root_inside, 0, 1, 2.7687651680784833159), 1, {0.3}},
    {INTEGRAL(two_roots, -2, 2, 5.7755084474394266557), 2, {1, -1}},
    {INTEGRAL(hidden_peak, 0, 1, 2), 1, {0.37}},
    {INTEGRAL(hidden_box, 0, 1, 1), 2, {0.5, 0.5 + 0x1p-30}},
    {INTEGRAL(remote_peak, 0, INFINITY, 1), 1, {1e6}},
    {INTEGRAL(remote_peak, -INFINITY, INFINITY, 1), 1, {1e6}},
    /* Out of order, repeated, on a limit and outside the range. */
    {INTEGRAL(staircase, 0, 3, 3), 6, {2, 7, 1, 2, 0, -1}},
};

static probe with_stops(int row)
{
    return (probe){.problem = announced[row].problem,
                   .rtol = 1e-9,
                   .stop_count = announced[row].count,
                   .stops = announced[row].stops};
}

START_TEST(stops_reveal_trouble)
{
    probe p = with_stops(_i);
    assert_solves(p);
    p.problem = reversed(p.problem);
    assert_solves(p);
}
END_TEST

START_TEST(announced_jump_is_cheap_whichever_side_holds_it)
{
    assert_at_most(assert_solves(with_stops(_i)).evaluations, 200);
}
END_TEST

START_TEST(an_element_ends_at_the_stop)
{
    odelet_solution *solution = NULL;
    assert_ok(NULL, probe_run(with_stops(0), &solution).status);
    int ends_at_stop = 0;
    for (size_t i = 0; i < odelet_element_count(solution); i++) {
        double from, to;
        assert_ok(NULL, odelet_element_bounds(solution, i, &from, &to));
        ends_at_stop += to == 1;
    }
    assert_at_least(ends_at_stop, 1);
    odelet_solution_free(solution);
}
END_TEST

static double pulse_train(double x, void *data)
{
    (void)data;
    return fmod(x, 1) < 0.1;
}

START_TEST(a_train_of_pulses_is_followed_once_seen)
{
    const integral_problem train = INTEGRAL(pulse_train, 0, 10.0 * _i, _i);
    assert_solves((probe){.problem = train, .rtol = 1e-9});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_train_of_pulses_is_followed_once_seen, 1, 11);
    add_for_each_row(tests, trouble_needs_no_hint, troubled);
    tcase_add_loop_test(tests, jump_and_kink_beside_a_limit_or_an_edge, 0, 17);
    add_for_each_row(tests, stops_reveal_trouble, announced);
    tcase_add_loop_test(tests, announced_jump_is_cheap_whichever_side_holds_it, 0, 2);
    tcase_add_test(tests, an_element_ends_at_the_stop);
}
