/* Jumps in f, announced as stops or not. */
#include "support.h"

static const double pulse_start = 1, pulse_end = 1.05, pulse_height = 20;

/* data holds the forcing at the two edges themselves. */
static int pulse(double x, const double *y, double *dydx, void *data)
{
    const double *at_edge = data;
    double forcing = x > pulse_start && x < pulse_end ? pulse_height : 0;
    if (x == pulse_start || x == pulse_end)
        forcing = at_edge[x == pulse_end];
    dydx[0] = forcing - y[0];
    return 0;
}

static double pulse_response(double x)
{
    const double on_until = fmin(fmax(x, pulse_start), pulse_end);
    return exp(-x) * (1 + pulse_height * (exp(on_until) - exp(pulse_start)));
}

static int elements_ending_at(const odelet_solution *solution, double x)
{
    int count = 0;
    for (size_t e = 0; e < odelet_element_count(solution); e++)
        count += element_end(solution, e) == x;
    return count;
}

static void assert_pulse_passed(odelet_solver *s, double x0, double x1)
{
    double y = pulse_response(x0);
    odelet_solution *solution = solve_and_store(s, x0, &y, x1);
    assert_same(elements_ending_at(solution, pulse_start), 1);
    assert_same(elements_ending_at(solution, pulse_end), 1);
    for (int i = 0; i <= 400; i++) {
        const double x = grid_point(x0, x1, i, 400);
        assert_close(stored_y(solution, x), pulse_response(x), 1e-8, 0);
    }
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 1500);
    odelet_solution_free(solution);
}

START_TEST(each_side_of_a_stop_uses_its_own_limit)
{
    double at_edges[][2] = {{0, 0}, {0, 20}, {20, 0}, {20, 20}, {1e9, -1e9}, {NAN, INFINITY}};
    for (int i = 0; i < COUNT(at_edges); i++) {
        describe_case("forcing %g and %g at the stops", at_edges[i][0], at_edges[i][1]);
        odelet_solver *s = solver_for(1, pulse, at_edges[i], _i, 1e-9, 1e-12);
        assert_ok(s, odelet_set_stops(s, 2, (const double[]){pulse_start, pulse_end}));
        assert_pulse_passed(s, 0, 2);
        assert_pulse_passed(s, 2, 0);
        odelet_free(s);
    }
}
END_TEST

START_TEST(stops_may_be_unordered_repeated_or_outside)
{
    double at_edges[] = {0, 0}, stops[] = {pulse_end, 7, pulse_start, 2, pulse_end, -3, 0};
    odelet_solver *s = solver_for(1, pulse, at_edges, _i, 1e-9, 1e-12);
    assert_ok(s, odelet_set_stops(s, COUNT(stops), stops));
    stops[2] = 0.5; /* the solver has its own copy */
    assert_pulse_passed(s, 0, 2);
    assert_pulse_passed(s, 2, 0);
    odelet_free(s);
}
END_TEST

START_TEST(stops_may_be_neighbouring_doubles_and_can_be_withdrawn)
{
    const double stops[] = {0.3, nextafter(0.3, 1)};
    odelet_solver *s = solver_for(1, rhs_growth, NULL, _i, 1e-9, 1e-12);
    for (int set = 1; set >= 0; set--) {
        double y = 1;
        assert_ok(s, set ? odelet_set_stops(s, 2, stops) : odelet_set_stops(s, 0, NULL));
        odelet_solution *solution = solve_and_store(s, 0, &y, 1);
        assert_close(y, exp(1), 1e-8, 0);
        assert_same(elements_ending_at(solution, stops[0]), set);
        assert_same(elements_ending_at(solution, stops[1]), set);
        odelet_solution_free(solution);
    }
    odelet_free(s);
}
END_TEST

static double square_wave(double x)
{
    return fmod(floor(x), 2) == 0 ? 1 : -1;
}

static int driven_by_square_wave(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = square_wave(x) - y[0];
    return 0;
}

/* The periodic solution, which swings between -tanh(1/2) and tanh(1/2). */
static double square_wave_response(double x)
{
    return square_wave(x) * (1 - (1 + tanh(0.5)) * exp(floor(x) - x));
}

START_TEST(unannounced_jumps_are_passed_at_modest_cost)
{
    const int jumps = 20, evaluations_per_jump = 3000;
    for (int digits = 4; digits <= 12; digits += 2) {
        const double tolerance = pow(10, -digits), x0 = 0.25, x1 = jumps + 0.5;
        describe_case("tolerance %g", tolerance);
        double y = square_wave_response(x0);
        odelet_solver *s = solver_for(1, driven_by_square_wave, NULL, _i, tolerance, tolerance);
        odelet_solution *solution = solve_and_store(s, x0, &y, x1);
        for (int i = 0; i <= 2000; i++) {
            const double x = grid_point(x0, x1, i, 2000);
            assert_close(stored_y(solution, x), square_wave_response(x), 10 * tolerance,
                         10 * tolerance);
        }
        assert_at_most(odelet_count(s, ODELET_EVALUATIONS), jumps * evaluations_per_jump);
        odelet_solution_free(solution);
        odelet_free(s);
    }
}
END_TEST

static int switched_on_by_x(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    dydx[0] = x < *(const double *)data ? 1 : 3;
    return 0;
}

static int switched_on_by_y(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    return switched_on_by_x(y[0], y, dydx, data);
}

/* The first and last places lie outside the outermost nodes of an element that spans the range. */
START_TEST(a_single_jump_is_seen_wherever_it_lies)
{
    double places[] = {1e-5, 0.3, 0.5, 1 - 1e-5};
    for (int i = 0; i < COUNT(places); i++)
        for (int by_y = 0; by_y <= 1; by_y++) {
            describe_case("jump at %s = %g", by_y ? "y" : "x", places[i]);
            double y = 0;
            odelet_solver *s = solver_for(1, by_y ? switched_on_by_y : switched_on_by_x, &places[i],
                                          _i, 1e-9, 1e-12);
            assert_ok(s, odelet_set_first_step(s, 1));
            assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
            assert_close(y, 3 - 2 * places[i], 1e-8, 0);
            odelet_free(s);
        }
}
END_TEST

static int pulse_train(double x, const double *y, double *dydx, void *duty)
{
    (void)y;
    dydx[0] = fmod(x, 1) < *(const double *)duty;
    return 0;
}

/* Each pulse is far narrower than the spacing of the nodes in an eighth of the range. */
START_TEST(a_train_of_pulses_is_followed_once_seen)
{
    double duties[] = {0.3, 0.1, 0.03};
    for (int i = 0; i < COUNT(duties); i++)
        for (int periods = 20; periods <= 500; periods *= 5) {
            describe_case("duty %g, %d periods", duties[i], periods);
            double y = 0;
            odelet_solver *s = solver_for(1, pulse_train, &duties[i], _i, 1e-9, 1e-12);
            assert_ok(s, odelet_solve(s, 0, &y, periods, &y, NULL));
            assert_close(y, periods * duties[i], 1e-8, 0);
            assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 1000 * periods);
            odelet_free(s);
        }
}
END_TEST

static int rectified(double x, const double *y, double *dydx, void *period)
{
    (void)y;
    dydx[0] = fabs(sin(PI * x / *(const double *)period));
    return 0;
}

/* Where an element happens to meet a kink is luck, hence the many periods and tolerances. */
START_TEST(kinks_do_not_slip_past_the_error_estimate)
{
    for (int k = 0; k < 200; k++) {
        double period = 1 + 0.037 * k, y = 0;
        const double rtol = pow(10, -4 - 0.04 * k), x1 = (2 + k % 7) * period;
        describe_case("period %g, rtol %g", period, rtol);
        odelet_solver *s = solver_for(1, rectified, &period, _i, rtol, 1e-3 * rtol);
        assert_ok(s, odelet_solve(s, 0, &y, x1, &y, NULL));
        assert_close(y, 2 * x1 / PI, 10 * rtol, 0);
        odelet_free(s);
    }
}
END_TEST

static int follows_square_wave(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = 1e5 * ((fmod(x, 2) < 1) - y[0]);
    return 0;
}

START_TEST(a_stiff_system_follows_a_square_wave)
{
    for (int digits = 3; digits <= 12; digits += 3) {
        const double rtol = pow(10, -digits);
        describe_case("rtol %g", rtol);
        double y = 0;
        odelet_solver *s = solver_for(1, follows_square_wave, NULL, ODELET_AUTO, rtol, 1e-3 * rtol);
        assert_ok(s, odelet_solve(s, 0, &y, 20.5, &y, NULL));
        assert_close(y, 1, 10 * rtol, 0);
        odelet_free(s);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, a_train_of_pulses_is_followed_once_seen);
    add_for_each_method(tests, kinks_do_not_slip_past_the_error_estimate);
    tcase_add_test(tests, a_stiff_system_follows_a_square_wave);
    add_for_each_method(tests, each_side_of_a_stop_uses_its_own_limit);
    add_for_each_method(tests, stops_may_be_unordered_repeated_or_outside);
    add_for_each_method(tests, stops_may_be_neighbouring_doubles_and_can_be_withdrawn);
    add_for_each_method(tests, unannounced_jumps_are_passed_at_modest_cost);
    add_for_each_method(tests, a_single_jump_is_seen_wherever_it_lies);
}
