/* Statements become the right first-order system. */
#include "inside.h"
#include "loaded.h"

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
    "y'' = -4*y -\n  y' +\n  t\ny(0) =\n  1\ny'(0) = (\n2\n)",
    "y'' = -4*y - y' + u; u(t) = t; y(0) = 1; y'(0) = 2",
    "y'' = u(t); u(t) = -4*y - y' + t; y(0) = 1; y'(0) = 2",
    "d2y/ds2 = -4*y(s) - y'(s) + s; y(0) = 1; y'(0) = 2",
    "d2y/ds2 = u(s); u(s) = -4*y - y' + s; y(0) = 1; y'(0) = 2",
    /* The micro sign and mu are one letter, unless a model defines both. */
    "y'' = -\u00B5*y - y' + t; \u03BC = 4; y(0) = 1; y'(0) = 2",
    "y'' = -k_\u03BC1*y - y' + t; k_\u00B51 = 4; y(0) = 1; y'(0) = 2",
    "\u00B5'' = -4*\u03BC - \u03BC' + t; \u03BC(0) = 1; \u00B5'(0) = 2",
    "y'' = -\u00B5*y - \u03BC*y' + t; \u00B5 = 4; \u03BC = 1; y(0) = 1; y'(0) = 2",
};

static void assert_is_the_oscillator(const char *text)
{
    odelet_solver *s = solver_of(text);
    assert_same(system_of(s)->n, 2);
    double y[2], dydx[2];
    assert_ok(s, odelet_initial_values(s, NULL, y));
    ck_assert(slopes_at(s, 100, y, dydx));
    assert_same(dydx[0], 2);
    assert_same(dydx[1], 94);
    odelet_free(s);
}

START_TEST(reads_every_spelling)
{
    assert_is_the_oscillator(oscillators[_i]);
}
END_TEST

static const char *const words[] = {"when", "at", "by",    "table", "not",
                                    "and",  "or", "gamma", "mod",   "heaviside"};

/* The word goes where the @ is. */
static const char *const uses_of_a_word[] = {
    "@ = 4\ny'' = -y' + t - y*@\ny(0) = 1; y'(0) = 2",
    "y'' = @ - y' + t\n@ = t > 0 ? -4*y : 0\ny(0) = 1; y'(0) = 2",
    "@'' = t - @' - 4*@\n@(0) = 1\n@'(0) = 2",
    "@''(t) = t > 0 ? t - @'(t) - 4*@(t) : 0\n@(0) = 1; @'(0) = 2",
    "@(t) = t > 0 ? t : 0\ny'' = -4*y - y' + @(t); y(0) = 1; y'(0) = 2",
    "@ = 1; y'' = -4*y - y' + t; y(@) = @..@\ny'(@) = 2*@",
    "d2y/d@2 = -4*y - y' + @\ny(0) = 1; y'(0) = 2",
    "d2y/d@2 = @ - 4*y - y'\ny(0) = 1; y'(0) = 2",
};

START_TEST(the_words_of_the_language_may_be_names)
{
    for (int use = 0; use < COUNT(uses_of_a_word); use++) {
        char text[256];
        size_t length = 0;
        for (const char *next = uses_of_a_word[use]; *next; next++)
            length += (size_t)snprintf(text + length, sizeof text - length, "%.*s",
                                       *next == '@' ? 20 : 1, *next == '@' ? words[_i] : next);
        assert_is_the_oscillator(text);
    }
}
END_TEST

static const char *const variables[][2] = {
    {"y' = -y; y(0) = 1", "x"},
    {"y' = x; y(0) = 1", "x"},
    {"y' = t; y(0) = 1", "t"},
    {"x' = -x; x(0) = 1", "t"},
    {"y' = x; x = 2; y(0) = 1", "t"},
    {"t' = x; t(0) = 1", "x"},
    {"dy/dt = 1; y(0) = 1", "t"},
    {"dx/dr = t; t = r; x(0) = 1", "r"},
    {"x' = t; t = 1; x(0) = 1", ""},
    {"y' = u; u(t) = 1; y(0) = 1", "t"},
    {"y'(t) = 1; y(0) = 1", "t"},
    {"y' = f(t); f(x) = x; y(0) = 1", "t"},
    {"y' = f(y); f(a) = a; y(0) = 1", "x"},
};

START_TEST(chooses_the_independent_variable)
{
    odelet_model *model = model_from(TEXTS(MODEL(variables[_i][0])));
    assert_same(odelet_model_count(model, ODELET_NAME_VARIABLE), 1);
    assert_names(model, ODELET_NAME_VARIABLE, variables[_i][1]);
    odelet_model_free(model);
}
END_TEST

/* For each equation, the states that it depends on, and itself. */
static const char *const patterns[][2] = {
    {"a' = a; b' = x; c' = c", "0 1 2 "},
    {"a' = b; b' = a + c; c' = b", "01 012 12 "},
    {"a' = 1; b' = 1; c' = flux; flux = 2*a", "0 1 02 "},
    {"a' = b'; b' = c; c' = 0", "02 12 2 "},
    {"a'' = 0; a'(0) = 0; b' = 0; c' = a'", "01 1 2 13 "},
};

START_TEST(finds_what_each_equation_depends_on)
{
    char text[256], found[64] = "", *next = found;
    snprintf(text, sizeof text, "%s; a(0) = 0; b(0) = 0; c(0) = 0", patterns[_i][0]);
    odelet_solver *s = solver_of(text);
    const odl_system *const equations = system_of(s);
    for (size_t i = 0; i < equations->n; i++) {
        for (size_t at = equations->row_start[i]; at < equations->row_start[i + 1]; at++)
            *next++ = (char)('0' + equations->column[at]);
        *next++ = ' ';
    }
    ck_assert_str_eq(found, patterns[_i][1]);
    odelet_free(s);
}
END_TEST

static const struct {
    const char *text;
    double x0, y0[2];
} starts[] = {
    {"S' = -I; I' = S; S(0) = N - I(0); I(0) = 3; N = 1000", 0, {997, 3}},
    {"S' = -I; I' = S; S(0) = 10 - I; I(0) = 3", 0, {7, 3}},
    {"m' = m_inf - m; V' = 1; m_inf = 1/(1 + V^2); m(0) = m_inf; V(0) = 3", 0, {0.1, 3}},
    {"m' = -m; V' = 1; gate(v) = 2*v; m(0) = gate(V(0)); V(0) = 3", 0, {6, 3}},
    {"y'' = -y; y(t0) = 2; y'(t0) = -3*y(t0); t0 = 5", 5, {2, -6}},
    {"a' = 1; b' = 1; u(t) = t^2; a(3) = u(3); b(3) = u(4) + u", 3, {9, 25}},
    {"a' = 2*b; b' = 1; a(1) = E(1); E = b + t; b(1) = 4", 1, {5, 4}},
    {"a' = 1; b' = 7*a; a(0) = 2; b(0) = b'(0)", 0, {2, 14}},
};

START_TEST(a_start_may_depend_on_other_starts)
{
    odelet_solver *s = solver_of(starts[_i].text);
    double x0 = NAN, y0[2];
    assert_ok(s, odelet_initial_values(s, &x0, y0));
    assert_same(x0, starts[_i].x0);
    assert_same(y0[0], starts[_i].y0[0]);
    assert_same(y0[1], starts[_i].y0[1]);
    odelet_free(s);
}
END_TEST

START_TEST(an_equation_may_use_a_start)
{
    odelet_solver *s = solver_of("y' = total - y; total = 3*y(0); y(0) = 2");
    double y = NAN;
    assert_ok(s, run_to(s, 1, &y));
    assert_close(y, 6 - 4 * exp(-1), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const char *const bad_starts[][2] = {
    {"a' = 1; b' = 1; a(0) = b(0); b(0) = a@(0)", "circular definition"},
    {"m' = 1; m(0) = m_inf; m_inf = 2*@m", "circular definition"},
    {"a' = 1; b' = 1; a(0) = 1; b(0) = a@(1)", "only at the current point and at the start"},
    {"a' = 1; @b' = 1; a(0) = b(0)", "missing initial value: add b(0)"},
    {"a' = 1; b' = 1; a(0) = 0; b(0) = @1/a(0)", "must be finite"},
    {"a' = 1; a(2*@t) = 1", "a constant is needed"},
};

START_TEST(refuses_starts_that_have_no_value)
{
    assert_fault(bad_starts[_i][0], bad_starts[_i][1]);
}
END_TEST

static const struct {
    const char *integrand, *definitions, *variable;
    double from_0_to_1;
} integrals[] = {
    {"3*x^2", "", "x", 1},
    {"3*t^2", "", "t", 1},
    {"u*u + u", "", "u", 5.0 / 6},
    {"sin(pi*θ)", "", "θ", 2 / PI},
    {"k*speed", "k = 4", "speed", 2},
    {"x*r", "x = 6", "r", 3},
    {"g", "g = 8*w^3", "w", 2},
    {"f(z)", "f(a) = 4*a", "z", 2},
    {"gamma^2", "", "gamma", 1.0 / 3},
    {"7", "", "x", 7},
};

START_TEST(an_integrand_may_use_any_variable)
{
    odelet_model *model = model_from(
        TEXTS(MODEL(integrals[_i].definitions), TEXT(INTEGRAND, NULL, integrals[_i].integrand)));
    assert_names(model, ODELET_NAME_VARIABLE, integrals[_i].variable);
    assert_same(odelet_model_count(model, ODELET_NAME_STATE), 1);
    odelet_solver *s = odelet_new_from_model(model);
    double value = NAN;
    assert_ok(s, run_to(s, 1, &value));
    assert_close(value, integrals[_i].from_0_to_1, 1e-9, 0);
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

START_TEST(an_integrand_may_be_singular_on_an_infinite_range)
{
    odelet_solver *s = solver_from(TEXTS(TEXT(INTEGRAND, NULL, "exp(-u)/sqrt(u)")));
    double value = NAN;
    assert_ok(s, run_to(s, INFINITY, &value));
    assert_close(value, sqrt(PI), 1e-9, 0);
    odelet_free(s);
}
END_TEST

static const char *const bad_integrals[][3] = {
    {"k*x", "", "unknown name 'k'"},
    {"x*k", "", "unknown name 'k'"},
    {"a*b", "", "cannot both be the variable"},
    {"sin(πx)", "", "needs a *"},
    {"sin", "", "parentheses"},
    {"x, 1", "", "expected an operator"},
    {"x", "y' = 1; y(0) = 0", "does not go with an integrand"},
};

START_TEST(an_integrand_has_only_one_variable)
{
    assert_contains(
        refusal_of(TEXTS(MODEL(bad_integrals[_i][1]), TEXT(INTEGRAND, NULL, bad_integrals[_i][0]))),
        bad_integrals[_i][2]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, reads_every_spelling, oscillators);
    add_for_each_row(tests, the_words_of_the_language_may_be_names, words);
    add_for_each_row(tests, chooses_the_independent_variable, variables);
    add_for_each_row(tests, finds_what_each_equation_depends_on, patterns);
    add_for_each_row(tests, a_start_may_depend_on_other_starts, starts);
    tcase_add_test(tests, an_equation_may_use_a_start);
    add_for_each_row(tests, refuses_starts_that_have_no_value, bad_starts);
    add_for_each_row(tests, an_integrand_may_use_any_variable, integrals);
    tcase_add_test(tests, an_integrand_may_be_singular_on_an_infinite_range);
    add_for_each_row(tests, an_integrand_has_only_one_variable, bad_integrals);
}
