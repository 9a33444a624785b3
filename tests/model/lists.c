/* Lists, and the curves that lists of initial values and sweeps give. */
#include "loaded.h"

static const char plain[] = "y' = k; k = 2; m = 3*k; y(0) = 1";

static const struct {
    const char *text;
    size_t count;
    double values[8];
} lists[] = {
    {"7", 1, {7}},
    {"1,5", 2, {1, 5}},
    {"[k, m]", 2, {2, 6}},
    {"1..3", 3, {1, 2, 3}},
    {"3..1", 3, {3, 2, 1}},
    {"1..3.5", 3, {1, 2, 3}},
    {"2..2 by 5", 1, {2}},
    /* Each is the double nearest to the decimal, which 0.1 + 2*0.1 is not. */
    {"0.1..0.5 by 0.1", 5, {0.1, 0.2, 0.3, 0.4, 0.5}},
    {"0..0.7 by 0.1", 8, {0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}},
    {"-0.3..0.3 by 0.2", 4, {-0.3, -0.1, 0.1, 0.3}},
    {"1000000.1..1000000.3 by 0.1", 3, {1000000.1, 1000000.2, 1000000.3}},
    {"0..1 by 0.3", 4, {0, 0.3, 0.6, 0.9}},
    {"0..1 by 1/3", 4, {0, 1.0 / 3, 2.0 / 3, 1}},
    {"0..pi by pi/2", 3, {0, PI / 2, PI}},
    {"1..0 by -0.5", 3, {1, 0.5, 0}},
    {"1..0 by 0.5", 3, {1, 0.5, 0}},
    {"0..m by k, 9, 12..11", 7, {0, 2, 4, 6, 9, 12, 11}},
    {"[0..1 by\n 0.5,\n 4]", 4, {0, 0.5, 1, 4}},
};

START_TEST(a_list_has_its_values)
{
    odelet_solver *s = solver_from(TEXTS(MODEL(plain), TEXT(LIST, "list", lists[_i].text)));
    double values[8];
    size_t count = 8;
    assert_ok(s, odelet_derived(s, "list", 0, NULL, values, &count));
    assert_same(count, lists[_i].count);
    for (size_t i = 0; i < count; i++)
        assert_same(values[i], lists[_i].values[i]);
    odelet_free(s);
}
END_TEST

START_TEST(a_sweep_has_the_same_values)
{
    char sweep[80];
    snprintf(sweep, sizeof sweep, "y(0) = %s", lists[_i].text);
    odelet_solver *s = solver_from(TEXTS(MODEL(plain), TEXT(SWEEP, NULL, sweep)));
    assert_same(odelet_curve_count(s), lists[_i].count);
    for (size_t curve = 0; curve < lists[_i].count; curve++) {
        double y = NAN;
        assert_ok(s, odelet_set_curve(s, curve));
        assert_ok(s, odelet_initial_values(s, NULL, &y));
        assert_same(y, lists[_i].values[curve]);
        assert_same(derived(s, "y(0)", 0, NULL), y);
    }
    odelet_free(s);
}
END_TEST

static const char *const faults[][2] = {
    {"y' = 1; y(0) = @0..1 by 0", "step"},
    {"y' = 1; y(0) = @0..1 by inf", "step"},
    {"y' = 1; y(0) = @1..2 by 1e-17", "step"},
    {"y' = 1; y(0) = @0..1 by -1", "leads away from the end"},
    {"y' = 1; y(0) = @0..1 by 0/0", "no value"},
    {"y' = 1; y(0) = 1, @0..inf", "finite"},
    {"y' = 1; y(0) = @0..1 by 1e-7", "at most 2000000 values"},
    {"y' = 1; y(0) = 0..1 by@", "expected a number"},
    {"y' = 1; y(0) = 0..1 by 0@,5", "decimal comma"},
    {"y' = 1; y(0) = 1 @by 2", "expected an operator"},
    {"y' = 1; y(0) = 0..@t", "a constant is needed"},
    {"y'' = 1; y(0) = 1, 2; y'(0) = @0..y(0)", "cannot depend on another list"},
};

START_TEST(refuses_bad_lists)
{
    assert_fault(faults[_i][0], faults[_i][1]);
}
END_TEST

START_TEST(warns_of_a_range_that_has_only_its_first_value)
{
    const char *warning = warnings_of(TEXTS(TEXT(STATEMENTS, "a.ode", "y' = 1\ny(0) = 0.1..0.5")));
    assert_contains(warning, "a.ode, line 2: ");
    assert_contains(warning, " by ");
    ck_assert_ptr_null(strchr(warning, '\n'));

    warning = warnings_of(
        TEXTS(MODEL(plain), TEXT(SWEEP, "sweep", "k = 1..1.5"), TEXT(LIST, "at", "0.1..0.5")));
    assert_contains(warning, "sweep: ");
    assert_contains(warning, "\nat: ");
    assert_contains(warnings_of(TEXTS(MODEL(plain), MODEL("at 0..0.5: y = 0"))), " by ");
}
END_TEST

START_TEST(does_not_warn_of_other_lists)
{
    ck_assert_str_eq(warnings_of(TEXTS(MODEL("y' = 1; y(0) = 1..1, 0..1.5, 0..0.5 by 1, 3"))), "");
}
END_TEST

START_TEST(pairs_lists_of_initial_values)
{
    odelet_solver *s = solver_of("a''' = 0; a(1) = 0.1..2.1; a'(1) = 7; a''(1) = [6,5,2*2]");
    assert_same(odelet_curve_count(s), 3);
    for (size_t curve = 0; curve < 3; curve++) {
        double x0 = NAN, y[3];
        assert_ok(s, odelet_set_curve(s, curve));
        assert_ok(s, odelet_initial_values(s, &x0, y));
        assert_same(x0, 1);
        assert_same(y[0], 0.1 + (double)curve);
        assert_same(y[1], 7);
        assert_same(y[2], 6 - curve);
    }
    odelet_free(s);
}
END_TEST

START_TEST(three_values_without_blanks_are_no_decimal_comma)
{
    odelet_solver *s = solver_of("S' = 0; I' = 0; I(0) = 1,2,5; S(0) = 10 - I(0)");
    double y[2];
    assert_same(odelet_curve_count(s), 3);
    assert_ok(s, odelet_set_curve(s, 2));
    assert_ok(s, odelet_initial_values(s, NULL, y));
    assert_same(y[0], 5);
    assert_same(y[1], 5);
    odelet_free(s);
}
END_TEST

START_TEST(the_first_sweep_changes_slowest_and_the_starts_fastest)
{
    odelet_solver *s =
        solver_from(TEXTS(MODEL("y' = b - rate*y; b = 0; k = 0; rate = k/2; y(0) = 1, 2"),
                          TEXT(SWEEP, NULL, "k = 1..3"), TEXT(SWEEP, NULL, "b = 10, 20")));
    assert_same(odelet_curve_count(s), 12);
    size_t curve = 0;
    for (int k = 1; k <= 3; k++) {
        for (int b = 10; b <= 20; b += 10) {
            for (int y0 = 1; y0 <= 2; y0++) {
                const double rest = 2.0 * b / k;
                double y = NAN;
                assert_ok(s, odelet_set_curve(s, curve++));
                assert_same(derived(s, "k", 0, NULL), k);
                assert_ok(s, run_to(s, 2, &y));
                assert_close(y, rest + (y0 - rest) * exp(-k), 1e-8, 0);
            }
        }
    }
    odelet_free(s);
}
END_TEST

START_TEST(a_sweep_moves_starts_switches_and_resets)
{
    odelet_solver *s =
        solver_from(TEXTS(MODEL("y' = t > 2*T; T = 1; y(T) = 100*T; at 0..10 by T: y = y + 1000"),
                          TEXT(SWEEP, NULL, "T = 1, 2, 5")));
    static const double expected[] = {10108, 5206, 2500};
    for (size_t curve = 3; curve-- > 0;) {
        double y = NAN;
        assert_ok(s, odelet_set_curve(s, curve));
        assert_ok(s, run_to(s, 10, &y));
        assert_close(y, expected[curve], 1e-9, 0);
    }
    odelet_free(s);
}
END_TEST

START_TEST(a_bad_curve_leaves_the_others_usable)
{
    odelet_solver *s = solver_from(
        TEXTS(MODEL("y' = 1; k = 1; y(0) = sqrt(k)"), TEXT(SWEEP, NULL, "k = 1, -1, 9")));
    double y = NAN;
    assert_ok(s, odelet_set_curve(s, 1));
    assert_status(s, run_to(s, 1, &y), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "no value");
    assert_ok(s, odelet_set_curve(s, 2));
    assert_ok(s, run_to(s, 1, &y));
    assert_close(y, 4, 1e-9, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_constant_may_change_the_number_of_curves)
{
    odelet_solver *s = solver_of("y' = 1; n = 4; y(0) = 1..n");
    double y = NAN;
    assert_status(s, odelet_set_curve(s, 4), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_set_curve(s, 3));
    assert_ok(s, odelet_set_constant(s, "n", 2));
    assert_same(odelet_curve_count(s), 2);
    assert_status(s, odelet_initial_values(s, NULL, &y), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "no curve 3");
    assert_ok(s, odelet_set_constant(s, "n", 1e9));
    assert_same(odelet_curve_count(s), 0);
    assert_message_has_text(s, "at most 2000000");
    assert_ok(s, odelet_set_constant(s, "n", 6));
    assert_ok(s, odelet_initial_values(s, NULL, &y));
    assert_same(y, 4);
    odelet_free(s);
}
END_TEST

static const char *const bad_sweeps[][2] = {
    {"q = 1..3", "no q to replace"},
    {"y' = 1..3", "only a constant or an initial value"},
    {"at 1: y = 0", "only a constant or an initial value"},
    {"k = 1..3; k = 4", "already swept"},
    {"k = t, 2*t", "a constant is needed"},
    {"k = 1..2000; m = 1..2000", "at most 2000000 curves"},
};

START_TEST(refuses_bad_sweeps)
{
    assert_contains(refusal_of(TEXTS(MODEL(plain), TEXT(SWEEP, NULL, bad_sweeps[_i][0]))),
                    bad_sweeps[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, a_list_has_its_values, lists);
    add_for_each_row(tests, a_sweep_has_the_same_values, lists);
    add_for_each_row(tests, refuses_bad_lists, faults);
    tcase_add_test(tests, warns_of_a_range_that_has_only_its_first_value);
    tcase_add_test(tests, does_not_warn_of_other_lists);
    tcase_add_test(tests, pairs_lists_of_initial_values);
    tcase_add_test(tests, three_values_without_blanks_are_no_decimal_comma);
    tcase_add_test(tests, the_first_sweep_changes_slowest_and_the_starts_fastest);
    tcase_add_test(tests, a_sweep_moves_starts_switches_and_resets);
    tcase_add_test(tests, a_bad_curve_leaves_the_others_usable);
    tcase_add_test(tests, a_constant_may_change_the_number_of_curves);
    add_for_each_row(tests, refuses_bad_sweeps, bad_sweeps);
}
