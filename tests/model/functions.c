/* Functions that a model defines. */
#include "inside.h"
#include "loaded.h"

/* At t = 3 and y = 2. */
static const struct {
    const char *text;
    double slope;
} calls[] = {
    {"y' = hill(y, 1); hill(a, K) = a^2/(K^2 + a^2)", 0.8},
    {"y' = f(t, y) + 10*f(y, t); f(a, b) = a - b", -9},
    {"y' = f(f(f(y))); f(a) = 2*a + 1", 23},
    {"y' = f(t, y); f(a, b) = g(b, a)*a; g(a, b) = a - 2*b", -12},
    {"y' = 2*f(1 + 1); f(a) = a*a + 1", 10},
    {"y' = f(1); f(a) = a + k*y + t; k = 10", 24},
    {"y' = f(5) + k; f(k) = 2*k; k = 100", 110},
    {"y' = f(7); f(y) = y", 7},
    {"y' = f(7); f(e) = e + g(1); g(pi) = pi", 8},
    /* A definition does not see the arguments of its caller. */
    {"y' = f(5); f(k) = k + d; d = k; k = 100", 105},
    {"y' = sin(y); sin(a) = 3*a", 6},
    {"y' = max(1, 2, 3); max(a, b, c) = b", 2},
    {"y' = f(1,5); f(a, b) = 10*a + b", 15},
    {"y' = k*y; k = square(3); square(a) = a*a", 18},
    {"y' = y; unused(a) = a", 2},
    {"y' = u(t - 1); u(t) = t^2", 4},
    {"y' = u(t) - u(t - 1) + u; u(t) = t^2", 14},
    {"y' = u(u(t)); u(t) = t + 1", 5},
    {"y' = u(y) + u(10); u(t) = t^2", 104},
    {"y' = w(t - 1); w(t) = u(2*t) + u; u(t) = t^2", 20},
    {"y' = u(t - 1); u(t) = 10*d; d = t", 20},
    {"y' = f(y) + t; f(x) = x^2", 7},
    {"y' = f(t); f(x) = x^2 + t", 12},
    {"y' = f(y); f(x) = x*y + t", 7},
    {"y' = f(y); f(x) = x^2", 4},
    {"y' = f(y, 1) + t; f(t, x) = 10*t + x", 24},
    {"dy/ds = f(y) + g(s); f(x) = 10*x; g(t) = t", 23},
};

START_TEST(a_call_stands_for_its_formula)
{
    odelet_solver *s = solver_from(TEXTS(MODEL("y(0) = 0"), MODEL(calls[_i].text)));
    const double y = 2;
    double slope = NAN;
    ck_assert(slopes_at(s, 3, &y, &slope));
    assert_same(slope, calls[_i].slope);
    assert_same(derived(s, "y'", 3, &y), calls[_i].slope);
    odelet_free(s);
}
END_TEST

START_TEST(a_state_may_be_named_as_an_argument_is)
{
    odelet_solver *s = solver_of("x' = f(x + 1); f(x) = -x; x(0) = 1");
    double x = NAN;
    assert_ok(s, run_to(s, 1, &x));
    assert_close(x, 2 * exp(-1) - 1, 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_delayed_input_acts_later)
{
    odelet_solver *s = solver_of("y' = u(t - 5) - y; u(t) = heaviside(t); y(0) = 0");
    double y = NAN;
    assert_ok(s, run_to(s, 7, &y));
    assert_close(y, 1 - exp(-2), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const char *const faults[][2] = {
    {"y' = f(y); f(a) = @f(a - 1)", "circular definition: f -> f"},
    {"y' = f(y); f(a) = a < 1 ? 1 : a*@f(a - 1)", "circular definition"},
    {"y' = f(y); f(a) = g(a); g(a) = @f(a)", "circular definition: f -> g -> f"},
    {"y' = u(t); u(t) = @u(t - 1)", "circular definition: u -> u"},
    {"y' = k; k = f(1); f(a) = a*@k", "circular definition"},
    {"y' = @f(y); f(a, b) = a", "f takes 2 arguments, not 1"},
    {"y' = @f(y, 1); f(a) = a", "f takes 1 argument, not 2"},
    {"y' = f(1@,5); f(a) = a", "decimal comma"},
    {"y' = @f; f(a) = a", "parentheses"},
    {"y' = f(y) + @a; f(a) = a", "unknown name 'a'"},
    {"y' = y; f(a) = @b", "unknown name 'b'"},
    {"y' = f(y); f(a) = @a'", "no derivative"},
    {"y' = f(y); f(a) = a; @f(b) = b", "already defined"},
    {"y' = f(1, 2); f(a, @a) = a; y(0) = 1", "twice"},
    /* That would be a delay equation. */
    {"y' = @u(t - 1); u(t) = y; y(0) = 1", "only at the current point"},
    {"y' = E@(t - 1); E = y^2; y(0) = 1", "only at the current point"},
};

START_TEST(refuses_what_has_no_meaning)
{
    assert_fault(faults[_i][0], faults[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, a_call_stands_for_its_formula, calls);
    tcase_add_test(tests, a_state_may_be_named_as_an_argument_is);
    tcase_add_test(tests, a_delayed_input_acts_later);
    add_for_each_row(tests, refuses_what_has_no_meaning, faults);
}
