/* Tolerances, step limits and statistics do what the header says. */
#include "support.h"

/* Frees the solver of an oscillator, and returns a number that differs between unlike runs. */
static double fingerprint(odelet_solver *s)
{
    double y[] = {0, 1};
    odelet_solution *solution = solve_and_store(s, 0, y, 20);
    const double mixed = y[0] + element_end(solution, odelet_element_count(solution) / 2);
    odelet_solution_free(solution);
    odelet_free(s);
    return mixed;
}

static odelet_solver *oscillator_at(double rtol, double atol)
{
    return solver_for(2, rhs_oscillator, NULL, ODELET_AUTO, rtol, atol);
}

START_TEST(the_defaults_are_as_documented)
{
    const double by_default = fingerprint(odelet_new(2, rhs_oscillator, NULL));
    assert_same(by_default, fingerprint(oscillator_at(1e-9, 1e-12)));
    ck_assert(by_default != fingerprint(oscillator_at(1e-8, 1e-12)));
}
END_TEST

START_TEST(zero_restores_the_automatic_choices)
{
    odelet_solver *s = oscillator_at(1e-9, 1e-12);
    for (int value = 3; value >= 0; value -= 3) {
        assert_ok(s, odelet_set_nodes(s, (size_t)value));
        assert_ok(s, odelet_set_first_step(s, 1e-3 * value));
        assert_ok(s, odelet_set_max_step(s, 1e-2 * value));
        assert_ok(s, odelet_set_work_limit(s, (uint64_t)value));
    }
    assert_same(fingerprint(s), fingerprint(oscillator_at(1e-9, 1e-12)));
}
END_TEST

START_TEST(a_tolerance_beyond_double_precision_is_raised)
{
    const double at_floor = fingerprint(oscillator_at(1e-15, 0));
    assert_same(fingerprint(oscillator_at(1e-30, 0)), at_floor);
    assert_same(fingerprint(oscillator_at(0, 0)), at_floor);
}
END_TEST

START_TEST(either_tolerance_may_be_zero)
{
    static const double pairs[][2] = {{1e-9, 0}, {0, 1e-9}, {0, 0}};
    for (int i = 0; i < COUNT(pairs); i++) {
        const double rtol = pairs[i][0], atol = pairs[i][1];
        describe_case("rtol %g, atol %g", rtol, atol);
        double y[] = {0, 1};
        odelet_solver *s = solver_for(2, rhs_oscillator, NULL, _i, rtol, atol);
        assert_ok(s, odelet_solve(s, 0, y, 8, y, NULL));
        assert_close(y[0], sin(8), 10 * fmax(rtol, 1e-15), 10 * atol);
        odelet_free(s);
    }
}
END_TEST

static int large_slow_and_tiny_fast(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = -y[0];
    dydx[1] = 1e-20 * 50 * cos(50 * x);
    return 0;
}

START_TEST(each_component_has_its_own_tolerance)
{
    double atol[] = {1e-6, 1e-29}, y[] = {1, 0};
    odelet_solver *s = solver_for(2, large_slow_and_tiny_fast, NULL, _i, 1e-6, 1e-6);
    assert_ok(s, odelet_set_component_tolerance(s, 0, atol));
    atol[1] = 1; /* the solver has its own copy */
    assert_ok(s, odelet_solve(s, 0, y, 5, y, NULL));
    assert_close(y[0], exp(-5), 0, 1e-5);
    assert_close(y[1], 1e-20 * sin(250), 0, 1e-28);

    const uint64_t resolved = odelet_count(s, ODELET_ELEMENTS);
    assert_ok(s, odelet_set_tolerance(s, 0, 1e-6));
    assert_ok(s, odelet_solve(s, 0, y, 5, y, NULL));
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), (double)resolved / 2);
    odelet_free(s);
}
END_TEST

START_TEST(steps_obey_their_limits_in_both_directions)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        double y = 1, previous = 0;
        odelet_solver *s = solver_for(1, rhs_growth, NULL, _i, 1e-6, 1e-6);
        assert_ok(s, odelet_set_first_step(s, 1e-3));
        assert_ok(s, odelet_set_max_step(s, 0.07));
        odelet_solution *solution = solve_and_store(s, 0, &y, 2 * sign);
        assert_close(element_end(solution, 0), 1e-3 * sign, 1e-15, 0);
        for (size_t e = 0; e < odelet_element_count(solution); e++) {
            assert_at_most(fabs(element_end(solution, e) - previous), 0.07 + 1e-15);
            previous = element_end(solution, e);
        }
        odelet_solution_free(solution);
        odelet_free(s);
    }
}
END_TEST

static int counted_oscillator(double x, const double *y, double *dydx, void *data)
{
    ++*(uint64_t *)data;
    return rhs_oscillator(x, y, dydx, NULL);
}

START_TEST(statistics_describe_the_latest_run)
{
    uint64_t calls = 0;
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, counted_oscillator, &calls, _i, 1e-9, 1e-9);
    assert_ok(s, odelet_solve(s, 0, y, 100, y, NULL));
    calls = 0;
    assert_ok(s, odelet_set_first_step(s, 30)); /* far too long to pass */
    assert_ok(s, odelet_solve(s, 0, y, 30, y, NULL));

    const uint64_t elements = odelet_count(s, ODELET_ELEMENTS);
    assert_same(odelet_count(s, ODELET_EVALUATIONS), calls);
    assert_between(odelet_count(s, ODELET_SWEEPS), elements, calls);
    assert_at_least(odelet_count(s, ODELET_REJECTIONS), 1);
    assert_same(odelet_count(s, ODELET_NEWTON_ELEMENTS), _i == ODELET_NEWTON ? elements : 0);
    ck_assert((odelet_count(s, ODELET_FACTORISATIONS) > 0) == (_i == ODELET_NEWTON));
    assert_same(odelet_count(s, ODELET_SWITCHES), 0);
    assert_same(odelet_count(s, ODELET_EVENT_HITS), 0);
    ck_assert(isnan(odelet_error_estimate(s, 0)));
    odelet_free(s);
}
END_TEST

START_TEST(a_change_of_setting_ends_the_run)
{
    double y = 1;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_ok(s, odelet_start(s, 0, &y, 10));
    assert_ok(s, odelet_set_work_limit(s, 1000000));
    assert_ok(s, odelet_set_progress(s, NULL));
    assert_ok(s, odelet_advance(s, 1, &y));
    assert_ok(s, odelet_set_nodes(s, ODELET_MAX_NODES));
    assert_status(s, odelet_advance(s, 10, &y), ODELET_BAD_ARGUMENT);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_defaults_are_as_documented);
    tcase_add_test(tests, zero_restores_the_automatic_choices);
    tcase_add_test(tests, a_tolerance_beyond_double_precision_is_raised);
    add_for_each_method(tests, either_tolerance_may_be_zero);
    add_for_each_method(tests, each_component_has_its_own_tolerance);
    add_for_each_method(tests, steps_obey_their_limits_in_both_directions);
    add_for_each_method(tests, statistics_describe_the_latest_run);
    tcase_add_test(tests, a_change_of_setting_ends_the_run);
}
