/* No switch is missed, however narrow or many. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static odelet_solver *solver_of(odelet_text_kind kind, const char *text)
{
    char message[400];
    odelet_model *model = NULL;
    const odelet_text whole = {kind, NULL, text, strlen(text)};
    ck_assert_msg(odelet_model_read(1, &whole, false, &model, message, sizeof message) == ODELET_OK,
                  "%s", message);
    odelet_solver *s = odelet_new_from_model(model);
    odelet_model_free(model);
    return s;
}

static double integral_of(const char *formula, double from, double to)
{
    describe_case("%s from %g to %g", formula, from, to);
    odelet_solver *s = solver_of(ODELET_TEXT_INTEGRAND, formula);
    double value = 0;
    assert_ok(s, odelet_set_tolerance(s, 1e-9, 0));
    assert_ok(s, odelet_solve(s, from, &value, to, &value, NULL));
    odelet_free(s);
    return value;
}

/* The first state at the end. */
static double solution_of(const char *text, int method, double from, double to)
{
    describe_case("%s from %g to %g, method %d", text, from, to, method);
    odelet_solver *s = solver_of(ODELET_TEXT_STATEMENTS, text);
    double y[4];
    assert_ok(s, odelet_set_method(s, method));
    assert_ok(s, odelet_initial_values(s, NULL, y));
    assert_ok(s, odelet_solve(s, from, y, to, y, NULL));
    odelet_free(s);
    return y[0];
}

typedef struct {
    const char *formula;
    double area;
} pulse;

/* All lie within (0, 1000), and are a thousandth or so wide. */
static pulse pulse_number(int i)
{
    const pulse pulses[] = {{"x > 8 && x < 8.001", 1e-3},
                            {"if(x <= 8, 0, x >= 8.001 ? 0 : 1)", 1e-3},
                            {"abs(x - 500) < 1e-3", 2e-3},
                            {"heaviside(x - 3) - heaviside(x - 3.001)", 1e-3},
                            {"sign(x - 3) - sign(x - 3.001)", 2e-3},
                            {"copysign(1, x - 3) - copysign(1, x - 3.001)", 2e-3},
                            {"max(0, 1 - 1000*abs(x - 77))", 1e-3},
                            {"-min(0, (x - 77)^2*1e6 - 1)", 4e-3 / 3},
                            {"fdim(1, 1000*abs(x - 77))", 1e-3},
                            {"max(0, sqrt(1 - 1e6*(x - 77)^2))", PI / 2 * 1e-3},
                            {"floor(x + 0.001) - floor(x)", 1},
                            {"ceil(x) - ceil(x - 0.001)", 1},
                            {"round(x + 0.001) - round(x)", 1},
                            {"trunc(x - 0.001) != trunc(x)", 0.999},
                            {"fmod(x, 24) < 1e-3", 42e-3},
                            {"mod(x - 500, 100) > 99.999", 1e-2},
                            {"abs(remainder(x - 50, 100)) < 1e-3", 2e-2},
                            {"sin(x) > 1 - 1e-6", 159 * 2 * acos(1 - 1e-6)},
                            {"cos(x/100) < -1 + 1e-8", 2 * 200 * acos(1 - 1e-8)},
                            {"tan(x/100) > 1e5", 3 * 100 * atan(1e-5)},
                            {"exp(-1e6*(x - 5)^2) > 0.5", 2e-3 * sqrt(log(2))},
                            {"1/(x - 5) > 1000", 1e-3},
                            {"x*x - 10*x + 25 < 1e-6", 2e-3},
                            {"cosh(x - 9) < 1 + 1e-6", 2 * acosh(1 + 1e-6)},
                            {"hypot(x - 9, 1) < 1 + 1e-6", 2 * sqrt(2e-6 + 1e-12)},
                            {"j0(x - 30) > 1 - 1e-6", 4e-3 * (1 + 1e-6 / 8)}};
    return i < COUNT(pulses) ? pulses[i] : (pulse){NULL, 0};
}

START_TEST(finds_every_kind_of_switch)
{
    for (int i = 0; pulse_number(i).formula; i++) {
        const pulse p = pulse_number(i);
        char text[200];
        snprintf(text, sizeof text, "y' = %s; y(0) = 0", p.formula);
        assert_close(solution_of(text, _i, 0, 1000), p.area, 1e-7, 0);
        assert_close(solution_of(text, _i, 1000, 0), -p.area, 1e-7, 0);
    }
}
END_TEST

START_TEST(finds_them_in_integrals)
{
    for (int i = 0; pulse_number(i).formula; i++) {
        const pulse p = pulse_number(i);
        assert_close(integral_of(p.formula, 0, 1000), p.area, 1e-7, 0);
        assert_close(integral_of(p.formula, 1000, 0), -p.area, 1e-7, 0);
    }
}
END_TEST

START_TEST(finds_them_on_infinite_ranges)
{
    const double ratio = exp(-1);
    assert_close(integral_of("(x > 1e6 && x < 1e6 + 1)/x", 1, INFINITY), log1p(1e-6), 1e-9, 0);
    assert_close(integral_of("abs(x + 40) < 0.125", -INFINITY, INFINITY), 0.25, 1e-9, 0);
    assert_close(integral_of("exp(-x)*(fmod(x, 1) < 1e-3)", 0, INFINITY),
                 -expm1(-1e-3) / (1 - ratio), 1e-9, 0);
    assert_close(integral_of("floor(x)*exp(-x)", 0, INFINITY), ratio / (1 - ratio), 1e-9, 0);
    assert_close(integral_of("(x < 1e30)*exp(-x)", 0, INFINITY), 1, 1e-9, 0);
    assert_close(integral_of("abs(x^-4)", 1, INFINITY), 1.0 / 3, 1e-9, 0);
}
END_TEST

START_TEST(has_no_scale_of_its_own)
{
    for (int power = -200; power <= 200; power += 50) {
        char formula[100];
        snprintf(formula, sizeof formula, "x > 3e%d && x < 3.0001e%d", power, power);
        assert_close(integral_of(formula, 0, pow(10, power + 2)), pow(10, power - 4), 1e-9, 0);
    }
}
END_TEST

START_TEST(a_singularity_at_a_switch_is_an_end)
{
    assert_close(integral_of("1/sqrt(abs(x - 0.3))", 0, 1), 2 * (sqrt(0.3) + sqrt(0.7)), 1e-9, 0);
    assert_close(integral_of("log(abs(x))", -1, 1), -2, 1e-9, 0);
}
END_TEST

/* Each has a margin that is 0 but for rounding, or that bounds cannot show to be clear of 0. */
START_TEST(rounding_is_no_switch)
{
    assert_close(integral_of("1 + abs(sin(x)^2 + cos(x)^2 - 1)", 0, 100), 100, 1e-9, 0);
    assert_close(integral_of("1 + abs((x + 0.1) - x - 0.1)", 0, 100), 100, 1e-9, 0);
    assert_close(integral_of("min(x, max(x, 3))", 0, 100), 5000, 1e-9, 0);
    assert_close(integral_of("abs(sin(x)*cos(x) - 0.6)", 0, 20 * PI), 12 * PI, 1e-9, 0);
}
END_TEST

START_TEST(an_endless_even_train_is_sampled)
{
    odelet_solver *s =
        solver_of(ODELET_TEXT_STATEMENTS, "y' = -y + 1e-20*sign(sin(1e12*t)); y(0) = 1");
    double y = 1;
    assert_ok(s, odelet_set_work_limit(s, 10000));
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_close(y, exp(-1), 1e-9, 0);
    odelet_free(s);
}
END_TEST

START_TEST(switches_follow_the_constants)
{
    odelet_solver *s = solver_of(ODELET_TEXT_STATEMENTS,
                                 "y' = t > on && t < on + width; y(0) = 0; on = 1; width = 1");
    uint32_t seed = 1;
    for (int trial = 0; trial < 50; trial++) {
        seed = seed * 1664525 + 1013904223;
        const double on = 900 * (seed / 0x1p32);
        const double width = pow(10, -(trial % 8));
        double y = 0;
        describe_case("on %.17g, width %g", on, width);
        assert_ok(s, odelet_set_constant(s, "on", on));
        assert_ok(s, odelet_set_constant(s, "width", width));
        assert_ok(s, odelet_solve(s, 0, &y, 1000, &y, NULL));
        assert_close(y, (on + width) - on, 1e-9, 0);
    }
    odelet_free(s);
}
END_TEST

START_TEST(an_event_sees_a_narrow_condition)
{
    assert_same(solution_of("n' = 0; n(0) = 0; when fmod(t + 1, 24) < 1e-6: n = n + 1", _i, 0, 240),
                10);
}
END_TEST

START_TEST(finds_a_branch_in_y_between_the_nodes)
{
    const double peak = 2 * acos(0.9999);
    assert_close(solution_of("z' = mod(y - 3, 24) < 0.01; y' = 1; y(0) = 0; z(0) = 0", _i, 0, 1344),
                 0.56, 1e-6, 0);
    assert_close(solution_of("z' = y > 1 && y < 1.0001; y' = 1; y(0) = 0; z(0) = 0", _i, 0, 100),
                 1e-4, 1e-6, 0);
    assert_close(solution_of("z' = abs(y - 1) < 1e-4; y' = 1; y(0) = 0; z(0) = 0", _i, 0, 100),
                 2e-4, 1e-6, 0);
    assert_close(
        solution_of("z' = y > 0.9999; y'' = -y; y(0) = 0; y'(0) = 1; z(0) = 0", _i, 0, 100),
        16 * peak, 1e-4, 0);
    assert_close(
        solution_of("z' = max(0, y - 0.9999); y'' = -y; y(0) = 0; y'(0) = 1; z(0) = 0", _i, 0, 100),
        16 * (2 * sin(peak / 2) - 0.9999 * peak), 1e-4, 0);
}
END_TEST

START_TEST(a_product_is_no_way_to_switch_off_infinity)
{
    odelet_solver *s =
        solver_of(ODELET_TEXT_STATEMENTS, "y' = (t > 50)*exp(20*(50 - t)); y(0) = 0");
    double y = 0;
    assert_status(s, odelet_solve(s, 0, &y, 60, &y, NULL), ODELET_NOT_FINITE);
    assert_message_has_text(s, "0 by infinity");
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_product_is_no_way_to_switch_off_infinity);
    add_for_each_method(tests, finds_every_kind_of_switch);
    tcase_add_test(tests, finds_them_in_integrals);
    tcase_add_test(tests, finds_them_on_infinite_ranges);
    tcase_add_test(tests, has_no_scale_of_its_own);
    tcase_add_test(tests, a_singularity_at_a_switch_is_an_end);
    tcase_add_test(tests, rounding_is_no_switch);
    tcase_add_test(tests, an_endless_even_train_is_sampled);
    tcase_add_test(tests, switches_follow_the_constants);
    add_for_each_method(tests, an_event_sees_a_narrow_condition);
    add_for_each_method(tests, finds_a_branch_in_y_between_the_nodes);
}
