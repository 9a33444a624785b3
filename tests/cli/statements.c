/* Statements become the right first-order system. */
#include "loaded.h"
#include "support.h"

#include <dependencies.h>
#include <stdlib.h>

static loaded *load_valid(const char *text)
{
    describe_case("%s", text);
    loaded *subject = load(text);
    ck_assert_msg(subject->is_valid, "%s: %s", text, subject->input.cause);
    return subject;
}

/* All are y'' = -4 y - y' + t from y = 1, y' = 2. */
static const char *const oscillators[] = {
    "y'' = -4*y - y' + t; y(0) = 1; y'(0) = 2",
    "y'(0) = v; y(t0) = v/2; y'' = -spring - y' + t; spring = k*y; k = v^2; v = 2; t0 = 0",
    "d2y/dt2 = -4*y - dy/dt + t; y(0) = 1; dy/dt(0) = 2",
    "d^2y/dt^2 = -4*y - y' + t; y(0) = 1; y'(0) = 2",
    "d²y/ds² = -4*y - dy/ds + s; y(0) = 1; y'(0) = 2",
    "y''(t) = -4*y(t) - y'(t) + f(t); f(t) = t; y(0) = 1; y'(0) = 2",
    "θ″ = −4·θ − θ′ + t; θ(0) = 1; θ’(0) = 2",
    "y\" = -4*y - y' + t; y(0) = 1; y'(0) = 2",
    "y' = v; v' = -4*y - y' + t; v(0) = 2; y(0) = 1",
    "y0' = y1; y1' = -e*y0 - y1 + t; e = 4; y0(0) = 1; y1(0) = 2",
    "y'' = -dy/dt*y - y' + t; dy = 8; dt = 2; y(0) = 1; y'(0) = 2",
    "\n# comment\n\n\t位置'' = -4*位置 - 位置' + t # comment\n位置(0) = 1;\n位置'(0) = 2\n\n",
};

START_TEST(reads_every_spelling)
{
    loaded *subject = load_valid(oscillators[_i]);
    assert_same(subject->system.state_count, 2);
    double y[2], dydx[2];
    model_initial_state(&subject->system, 0, y);
    slopes_at(subject, 100, y, dydx);
    assert_same(dydx[0], 2);
    assert_same(dydx[1], 94);
    unload(subject);
}
END_TEST

static const char *const variables[][2] = {
    {"y' = -y; y(0) = 1", "x"},       {"y' = x; y(0) = 1", "x"},
    {"y' = t; y(0) = 1", "t"},        {"x' = -x; x(0) = 1", "t"},
    {"y' = x; x = 2; y(0) = 1", "t"}, {"t' = x; t(0) = 1", "x"},
    {"dy/dt = 1; y(0) = 1", "t"},     {"dx/dr = t; t = r; x(0) = 1", "r"},
    {"x' = t; t = 1; x(0) = 1", ""},
};

START_TEST(chooses_the_independent_variable)
{
    loaded *subject = load_valid(variables[_i][0]);
    byte_list name = {0};
    model_variable_name(&subject->system, &name);
    ck_assert_str_eq(name.items, variables[_i][1]);
    free(name.items);
    unload(subject);
}
END_TEST

START_TEST(pairs_lists_of_initial_values)
{
    loaded *subject = load_valid("a''' = 0; a(1) = 0.1..2.1; a'(1) = 7; a''(1) = [6,5,2*2]");
    assert_same(subject->system.curve_count, 3);
    assert_same(subject->system.start, 1);
    for (size_t curve = 0; curve < 3; curve++) {
        double y[3];
        model_initial_state(&subject->system, curve, y);
        assert_same(y[0], 0.1 + (double)curve);
        assert_same(y[1], 7);
        assert_same(y[2], 6 - curve);
    }
    unload(subject);
}
END_TEST

static const struct {
    const char *equations;
    band widths;
} bands[] = {
    {"a' = a; b' = x; c' = c", {0, 0}},
    {"a' = b; b' = a + c; c' = b", {1, 1}},
    {"a' = 1; b' = 1; c' = flux; flux = 2*a", {2, 0}},
    {"a' = b'; b' = c; c' = 0", {0, 2}},
    {"a'' = 0; a'(0) = 0; b' = 0; c' = a'", {2, 1}},
};

START_TEST(finds_the_band)
{
    char text[256];
    snprintf(text, sizeof text, "%s; a(0) = 0; b(0) = 0; c(0) = 0", bands[_i].equations);
    loaded *subject = load_valid(text);
    assert_same(jacobian_band(&subject->system).lower, bands[_i].widths.lower);
    assert_same(jacobian_band(&subject->system).upper, bands[_i].widths.upper);
    unload(subject);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, reads_every_spelling, oscillators);
    add_for_each_row(tests, chooses_the_independent_variable, variables);
    tcase_add_test(tests, pairs_lists_of_initial_values);
    add_for_each_row(tests, finds_the_band, bands);
}
