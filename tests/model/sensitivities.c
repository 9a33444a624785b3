/* A model's sensitivities against closed forms, and else against differences of whole runs. */
#include "loaded.h"

#include <models.h>

static odelet_solver *with_parameters(const char *text, const char *names, int method, double rtol)
{
    describe_case("%s by %s, method %d, rtol %g", text, names, method, rtol);
    odelet_solver *s = solver_from(TEXTS(MODEL(text), TEXT(PARAMETERS, NULL, names)));
    assert_ok(s, odelet_set_method(s, (odelet_method)method));
    assert_ok(s, odelet_set_tolerance(s, rtol, rtol));
    return s;
}

typedef struct {
    const char *text, *parameter;
    double end, value; /* the derivative of the first state there */
} closed_form;

static closed_form closed_form_number(int i)
{
    const double fall = sqrt(2 / 9.0);
    const closed_form all[] = {
        {"y' = -k*y; k = 2; y(0) = 3", "k", 1, -3 * exp(-2)},
        {"y' = -k*y; k = 2; y(0) = 3", "y(0)", 1, exp(-2)},
        {"y' = -r*y; r = k^2; k = 2; y(0) = 1/k", "k", 1, -2.25 * exp(-4)},
        {"y' = -y; s = 1; y(s) = 3", "s", 2, 3 * exp(-1)},
        {"y'' = -w^2*y; w = 3; y(0) = 0; y'(0) = 1", "w", 10, 10 * cos(30) / 3 - sin(30) / 9},
        /* y is at rest, or hardly moved, and its derivative is not. */
        {"y' = -y + a*sin(20*t); a = 0; y(0) = 0", "a", 5,
         (sin(100) - 20 * cos(100) + 20 * exp(-5)) / 401},
        {"y' = 1 - y + a*sin(20*t); a = 1e-14; y(0) = 1", "a", 5,
         (sin(100) - 20 * cos(100) + 20 * exp(-5)) / 401},
        {"y' = k*(c - y); k = 1e3; c = 2; y(0) = 2", "c", 3, 1},
        /* The exponential overflows all the way. */
        {"y' = -k*y + 1/(1 + exp(-(y + 60)/0.024)); k = 0.1; y(0) = -90", "k", 1, 90 * exp(-0.1)},
        /* z is the integral of v/(exp(v) - 1) from a - 1 to a + 1, with a guard at 0. */
        {"z' = v == 0 ? 1 : v/(exp(v) - 1); v' = 1; v(0) = a - 1; z(0) = 0; a = 0", "a", 2, -1},
        /* Switches in x */
        {"y' = (t > a && t < a + w) - y; a = 1; w = 0.5; y(0) = 0", "a", 3, exp(-1.5) - exp(-2)},
        {"y' = (t > a && t < a + w) - y; a = 1; w = 1e-9; y(0) = 0", "w", 3, exp(-2 + 1e-9)},
        {"y' = fmod(t, T) < 0.25 ? t : 0; T = 1; y(0) = 0", "T", 3.5, 0.25 * (1 + 2 + 3)},
        {"y' = floor(t/T); T = 1; y(0) = 0", "T", 3.5, -(1 + 2 + 3)},
        {"y' = max(t, a); a = 1; y(0) = 0", "a", 3, 1},
        {"y' = (t >= a) - y; a = 0; y(0) = 0", "a", 1, -exp(-1)},
        /* Switches in y */
        {"y' = y < c ? k : 1; k = 4; c = 2; y(0) = 0", "k", 2, 2.0 / 16},
        {"y' = y < c ? k : 1; k = 4; c = 2; y(0) = 0", "c", 2, 0.75},
        {"y' = y < 2 ? y : 3*y; y(0) = 1", "y(0)", 1, 3 * exp(3) / 4},
        /* A gate that decays to nothing, and whose error then flips its switch. */
        {"z' = g; g' = -k*g*(g < 0 ? 10 : 1); k = 100; g(0) = 1; z(0) = 0", "g(0)", 5, 0.01},
        {"y' = min(y, c); c = 2; y(0) = 1", "c", 2, 2 - log(2)},
        /* Resets */
        {"A' = -A; A(0) = 0; at 0..2: A = A + D; D = 5", "D", 3, exp(-1) + exp(-2) + exp(-3)},
        {"A' = -A; A(0) = 0; at 0..inf by T: A = A + 1; T = 1", "T", 2.5,
         exp(-1.5) + 2 * exp(-0.5)},
        {"A' = -A; A(0) = 1; at L: A = A*A + t; L = 1", "L", 2, 2 * exp(-1) - exp(-3)},
        {"y' = k; y(0) = 0; when y > 1: y = 0; k = 2", "k", 2.25, 2.25},
        {"y' = 1; y(0) = 0; when y > c: y = 0; c = 1", "c", 2.5, -2},
        {"z' = n; n' = 0; y' = k; z(0) = 0; n(0) = 0; y(0) = 0; k = 2; when y > 1: n = 1; when n > "
         "0.5: z = z + t",
         "k", 1, 0},
        {"h'' = -9; h(0) = 1; h'(0) = 0; when h < 0: h' = -r*h'; r = 0.9", "r", 1,
         9 * fall * (1 - fall)},
        {"h'' = -g; h(0) = 1; h'(0) = 0; when h < 0: h' = -h'; g = 9", "g", 1, sqrt(2 / 9.0) - 0.5},
    };
    return i < COUNT(all) ? all[i] : (closed_form){0};
}

START_TEST(closed_forms_hold)
{
    for (int i = 0; closed_form_number(i).text; i++) {
        for (int digits = 4; digits <= 12; digits += 2) {
            const closed_form c = closed_form_number(i);
            const double rtol = pow(10, -digits);
            odelet_solver *s = with_parameters(c.text, c.parameter, _i, rtol);
            double y[3], dydp[3];
            assert_ok(s, run_to(s, c.end, y));
            assert_ok(s, odelet_sensitivities(s, dydp));
            assert_close(dydp[0], c.value, 30 * rtol, 30 * rtol);
            odelet_free(s);
        }
    }
}
END_TEST

/* Which side of 0 the level comes to rest on is a matter of rounding, so many rates are tried. */
START_TEST(a_tank_runs_dry)
{
    for (int i = 0; i < 120; i++) {
        const double k = 0.21 + 0.037 * i;
        odelet_solver *s = with_parameters("z' = y; y' = -k*(y > 0); k = 1; y(0) = 1; z(0) = 0",
                                           i % 2 ? "k" : "y(0)", _i, 1e-9);
        double y[2], dydp[2];
        assert_ok(s, odelet_set_tolerance(s, 1e-9, 1e-12));
        assert_ok(s, odelet_set_constant(s, "k", k));
        assert_ok(s, run_to(s, 5, y));
        assert_ok(s, odelet_sensitivities(s, dydp));
        assert_close(y[0], 0.5 / k, 3e-8, 0);
        assert_close(dydp[0], i % 2 ? -0.5 / (k * k) : 1 / k, 3e-8, 0);
        odelet_free(s);
    }
}
END_TEST

START_TEST(they_hold_between_the_ends_of_elements_and_backward)
{
    for (int sense = -1; sense <= 1; sense += 2) {
        odelet_solver *s = with_parameters("y' = -k*y + (abs(t) > a); k = 0.5; a = 1; y(0) = 2",
                                           "k, a, y(0)", _i, 1e-9);
        double y, dydp[3];
        start_toward(s, 3 * sense, &y);
        for (int k = 0; k <= 40; k++) {
            const double t = grid_point(0, 3 * sense, k, 40);
            const double since = fabs(t) > 1 ? t - sense : 0;
            assert_ok(s, odelet_advance(s, t, &y));
            assert_ok(s, odelet_sensitivities(s, dydp));
            assert_close(dydp[0],
                         -2 * t * exp(-t / 2) + 4 * expm1(-since / 2) + 2 * since * exp(-since / 2),
                         1e-8, 1e-8);
            assert_close(dydp[1], since != 0 ? -sense * exp(-since / 2) : 0, 1e-8, 1e-8);
            assert_close(dydp[2], exp(-t / 2), 1e-8, 1e-8);
        }
        odelet_free(s);
    }
}
END_TEST

START_TEST(a_floor_holds_them_too)
{
    static const closed_form floors[] = {
        {"y' = a*t - k; y(0) = 1; k = 2; a = 0.7", "k", 5, 2 / 0.7 - 5},
        {"y' = a*t - k; y(0) = 1; k = 2; a = 0.7", "k", 2, 0},
        {"y' = -y; y(0) = 1; at 1: y = y - k; k = 2", "k", 2, 0}};
    for (int i = 0; i < COUNT(floors); i++) {
        odelet_solver *s = with_parameters(floors[i].text, "k", _i, 1e-9);
        double y, dydp;
        assert_ok(s, odelet_set_non_negative(s, (bool[]){true}));
        assert_ok(s, run_to(s, floors[i].end, &y));
        assert_ok(s, odelet_sensitivities(s, &dydp));
        assert_close(dydp, floors[i].value, 0, 1e-7);
        odelet_free(s);
    }
}
END_TEST

START_TEST(a_constant_that_was_set_follows_nothing)
{
    odelet_solver *s =
        with_parameters("y' = -r*y; r = 2*k; k = 1; y(0) = k", "k, r", ODELET_AUTO, 1e-10);
    double y, dydp[2];
    assert_ok(s, odelet_set_constant(s, "r", 3));
    assert_ok(s, run_to(s, 1, &y));
    assert_ok(s, odelet_sensitivities(s, dydp));
    assert_close(dydp[0], exp(-3), 1e-8, 0);
    assert_close(dydp[1], -exp(-3), 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_stiff_pathway_agrees_with_central_differences)
{
    enum { N = 25 };
    static const char *const names[] = {"r(0)", "shp(0)", "stat(0)"};
    static const double values[] = {3.97622, 26.7251, 79.7536};
    odelet_solver *s =
        with_parameters(pathway_model.formulas, "r(0), shp(0), stat(0)", ODELET_AUTO, 1e-9);
    double y[N], dydp[3][N], ahead[N], behind[N];
    assert_ok(s, run_to(s, 100, y));
    assert_ok(s, odelet_sensitivities(s, dydp[0]));
    odelet_free(s);
    for (int j = 0; j < 3; j++) {
        s = solver_of(pathway_model.formulas);
        assert_ok(s, odelet_set_tolerance(s, 1e-13, 1e-15));
        assert_ok(s, odelet_set_constant(s, names[j], values[j] * (1 + 1e-4)));
        assert_ok(s, run_to(s, 100, ahead));
        assert_ok(s, odelet_set_constant(s, names[j], values[j] * (1 - 1e-4)));
        assert_ok(s, run_to(s, 100, behind));
        for (int i = 0; i < N; i++)
            assert_close(dydp[j][i] * values[j], (ahead[i] - behind[i]) / 2e-4, 0,
                         1e-7 * (fabs(y[i]) + 0.1));
        odelet_free(s);
    }
}
END_TEST

static const char *const without_derivative[][2] = {
    {"y' = (t > p)*(t > 1); p = 1; y(0) = 0", "coincide"},
    {"y' = 0; y(0) = 0; p = 1; when floor(t/p) > 0.5: y = 1", "jumps to true"},
    {"y' = sqrt(p - 1); p = 1; y(0) = 0", "infinite"},
};

START_TEST(what_has_no_derivative_is_refused)
{
    odelet_solver *s = with_parameters(without_derivative[_i][0], "p", ODELET_AUTO, 1e-9);
    double y;
    assert_status(s, run_to(s, 2, &y), ODELET_NO_SENSITIVITY);
    assert_message_has_text(s, without_derivative[_i][1]);
    odelet_free(s);
}
END_TEST

static const char *const bad_names[][2] = {
    {"q", "unknown name"},       {"y", "y(0)"},
    {"E", "not a constant"},     {"y(1)", "not an initial value"},
    {"2", "name of a constant"}, {"k", "list"}};

START_TEST(bad_names_are_refused)
{
    assert_contains(refusal_of(TEXTS(MODEL("y' = -y; E = y^2; k = 1; y(0) = k, 2*k"),
                                     TEXT(PARAMETERS, NULL, bad_names[_i][0]))),
                    bad_names[_i][1]);
}
END_TEST

START_TEST(a_constant_that_was_set_forgets_its_formula)
{
    odelet_solver *s = with_parameters("y' = 1/d; y(0) = 0; d = exp(1) - 1", "d", 0, 1e-9);
    double y = 0, by_d = NAN;
    assert_ok(s, odelet_set_constant(s, "d", 10));
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_ok(s, odelet_sensitivities(s, &by_d));
    assert_close(by_d, -0.01, 1e-9, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_constant_that_was_set_forgets_its_formula);
    add_for_each_method(tests, closed_forms_hold);
    add_for_each_method(tests, they_hold_between_the_ends_of_elements_and_backward);
    add_for_each_method(tests, a_tank_runs_dry);
    add_for_each_method(tests, a_floor_holds_them_too);
    tcase_add_test(tests, a_constant_that_was_set_follows_nothing);
    tcase_add_test(tests, a_stiff_pathway_agrees_with_central_differences);
    add_for_each_row(tests, what_has_no_derivative_is_refused, without_derivative);
    add_for_each_row(tests, bad_names_are_refused, bad_names);
}
