/* A locale with a decimal comma changes nothing. The build makes one, and names it in LOCPATH. */
#include "loaded.h"

#include <locale.h>

static void use_decimal_comma(void)
{
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

START_TEST(numbers_are_read_with_a_point)
{
    odelet_solver *s =
        solver_of("y' = 0.1; a = .25E+1; b = 12.5e-3; c = 7.; y(0.5) = 1.5..2 by 0.25");
    double x0 = NAN, y0 = NAN;
    assert_ok(s, odelet_set_curve(s, 1));
    assert_ok(s, odelet_initial_values(s, &x0, &y0));
    assert_same(x0, 0.5);
    assert_same(y0, 1.75);
    assert_same(derived(s, "y'", 0, NULL), 0.1);
    assert_same(derived(s, "a", 0, NULL), 2.5);
    assert_same(derived(s, "b", 0, NULL), 0.0125);
    assert_same(derived(s, "c", 0, NULL), 7);
    odelet_free(s);
    assert_fault("y' = 0@,5", "decimal comma");
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}
END_TEST

static const char *const tables[] = {"0,0.1\n1.5,2.5\n", "0;0,1\n1,5;2,5\n"};

START_TEST(a_table_has_its_own_decimal_mark)
{
    write_text("a.csv", tables[_i]);
    odelet_solver *s = solver_of("y' = table(\"a.csv\"); y(0) = 0");
    assert_same(derived(s, "y'", 0, NULL), 0.1);
    assert_same(derived(s, "y'", 1.5, NULL), 2.5);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_directory(tests);
    tcase_add_checked_fixture(tests, use_decimal_comma, NULL);
    tcase_add_test(tests, numbers_are_read_with_a_point);
    add_for_each_row(tests, a_table_has_its_own_decimal_mark, tables);
}
