/* Bad models get their line, a caret and the cause. */
#include "loaded.h"

/* The caret belongs where the @ is, which is taken out before reading. */
static const char *const faults[][2] = {
    {"y' = 1@,5*y", "decimal comma"},
    {"y' = (1@,5)", "decimal comma"},
    {"y' = sin(1@,5)", "decimal comma"},
    {"y' = max(0@,5, y)", "decimal comma"},
    {"y' = y; y(0) = 1@,5", "decimal comma"},
    {"y' = y; y(0@,5) = 1", "decimal comma"},
    {"y' = y; y(0) = [1@,5, 2,5]", "decimal comma"},
    {"y' = 2@x", "needs a *"},
    {"y' = 2@π", "needs a *"},
    {"y' = 1 @000", "needs a *"},
    {"y' = (x + 1)@(x - 1)", "needs a *"},
    {"k = 2; y' = k@(x)", "needs a *"},
    {"y' = cos(@πxy)", "needs a *"},
    {"y' = y@(x - 1)", "only at the current point"},
    {"y' = -@k*y", "unknown name 'k'"},
    {"y' = @sine(x)", "unknown function 'sine'"},
    {"y' = @sin x", "parentheses"},
    {"y' = @atan2(x)", "takes 2 arguments, not 1"},
    {"y' = x + @t", "independent variable is already x"},
    {"dy/dt = 1; dz/d@s = 1", "independent variable is already t"},
    {"dx/d@x = 1", "cannot be the independent variable"},
    {"y' = @y''", "no equation defines y''"},
    {"@y' = y", "missing initial value: add y(0) ="},
    {"@y'' = y; y(2) = 1", "missing initial value: add y'(2) ="},
    {"y' = y; y(0) = 1; @y(0) = 1", "repeated initial value"},
    {"y' = y; y(0) = 1; @y'(0) = 1", "takes no initial value"},
    {"y' = y; y(0) = 1; @z(0) = 1", "no equation"},
    {"y'' = y; y(0) = 1; y'(@1) = 1", "at one point"},
    {"y' = y; y(0) = 2*@x", "a constant is needed"},
    {"y' = y; y(0) = @inf", "finite"},
    {"y' = y; y(0) = @0/0", "no value"},
    {"y'' = y; y(0) = 1, 2; y'(0) = @1..3", "has 3 values, but an earlier one has 2"},
    {"y' = y; @y = 1", "already defined"},
    {"a = b; @b = sqrt(-1)", "b has no value"},
    {"y' = a; a = 2*b; b = 1 + @a", "circular definition: a -> b -> a"},
    {"y' = @y' + 1", "circular definition: y' -> y'"},
    {"y'' @+ y = 0", "expected '='"},
    {"@2*y' = 1", "expected a statement"},
    {"y' =@", "expected a number"},
    {"y' = (1 + y@ # comment", "expected ')'"},
    {"y' = y@)", "expected an operator"},
    {"y' = x ? 1@", "expected ':'"},
    {"y' = 0 < x @< 1", "do not chain"},
    {"y' = x @% 2", "unexpected character '%'"},
    {"y' = @1e999", "beyond"},
    {"y' = x@⁻", "no digits"},
    {"y' = @max(y)", "takes 2 or more arguments, not 1"},
    {"y' = @atan2(y, 1, 2)", "takes 2 arguments, not 3"},
    {"y' = y; y(0) = 1@,000,000", "decimal comma"},
    {"y' = y; y(0) = 0; @y(1) = 1", "boundary value problem"},
    {"y'' = -y; y(0) = 0; @y(pi/2) = 1", "boundary value problem"},
    {"y'' = -y; y(0) = 0; y'(@1) = 1", "boundary value problem"},
    {"y' = -@gamma*y; y(0) = 1", "unknown name 'gamma'"},
    {"y' = x > 1 and@", "expected a number"},
    {"y' = not@", "expected a number"},
    /* A line that is a statement does not continue the one before. */
    {"y' = (1 + y@\ny(0) = 1", "expected ')'"},
    {"y' = 1 +@\ny(0) = 1", "expected a number"},
    {"y' = 1 +@\n\n# the end\n", "expected a number"},
    {"y(0) = 1\ny' = 1 +\n  2*@q", "line 3: unknown name 'q'"},
    {"y(0) = 1\ny' = 1\n  @+ y", "line 3: expected a statement"},
};

START_TEST(names_the_place_and_the_cause)
{
    assert_fault(faults[_i][0], faults[_i][1]);
}
END_TEST

static const char *const reports[][2] = {
    {"# one\r\n\r\n\tθ′ = −μ·θ\r\n", "model.ode, line 3: unknown name 'μ'\n"
                                     "   θ′ = −μ·θ\n"
                                     "         ^"},
    {"位置' = q", "model.ode: unknown name 'q'\n"
                  "  位置' = q\n"
                  "          ^"},
    {"k = 1\nk = 2 # \033[2J", "model.ode, line 2: k is already defined (model.ode, line 1)\n"
                               "  k = 2 # ?[2J\n"
                               "  ^"},
};

START_TEST(puts_the_caret_under_the_fault)
{
    const char *const report = refusal_of(TEXTS(TEXT(STATEMENTS, "model.ode", reports[_i][0])));
    ck_assert_str_eq(report, reports[_i][1]);
}
END_TEST

START_TEST(shows_only_part_of_a_long_line)
{
    char text[1024];
    snprintf(text, sizeof text, "y' = 1%400s+ $%400s# end", "", "");
    const char *line = strchr(refusal_of(TEXTS(MODEL(text))), '\n') + 1;
    const char *caret_line = strchr(line, '\n') + 1;
    assert_at_most(caret_line - line, 132);
    ck_assert_int_eq(line[strcspn(caret_line, "^")], '$');
}
END_TEST

START_TEST(counts_lines_within_the_text_at_fault)
{
    assert_contains(refusal_of(TEXTS(TEXT(STATEMENTS, "first", "y' = k\n\n\ny(0) = 1"),
                                     TEXT(STATEMENTS, "second", "\nk = q"))),
                    "second, line 2: unknown name 'q'");
}
END_TEST

START_TEST(a_statement_does_not_continue_into_the_next_text)
{
    assert_contains(refusal_of(TEXTS(TEXT(STATEMENTS, "first", "y(0) = 1; y' = 1 +"),
                                     TEXT(FORMULAS, "second", "y"))),
                    "first: expected a number");
}
END_TEST

static const char *const xppaut_files[] = {
    "# Lorenz\nx'=s*(y-x)\ny'=-y\npar s=10\ninit x=1\ndone\n",
    "dv/dt=-a*v\nparam a=1, b=2\nv(0)=1\n",
    "v'=-v\nv(0)=1\naux w=2*v\n",
    "v'=-v\nv(0)=1\n@ total=100, dt=.01\n",
    "v'=-v\r\nv(0)=1\r\ndone\r\n",
};

START_TEST(names_an_xppaut_file)
{
    assert_contains(refusal_of(TEXTS(MODEL(xppaut_files[_i]))), "XPPAUT");
}
END_TEST

START_TEST(names_that_xppaut_reserves_do_not_hide_the_cause)
{
    assert_fault("p = 1\npar = 2\ninit = 3\ndone = 4\ny' = @q", "unknown name 'q'");
    assert_fault("y' = y > 0 and\n  p and y < 1\np = @q", "unknown name 'q'");
}
END_TEST

static const char *const without_equations[] = {"", "\n\n", "# nothing", "k = 1", "f(a) = a"};

START_TEST(a_model_needs_an_equation)
{
    assert_contains(refusal_of(TEXTS(MODEL(without_equations[_i]))), "no equation");
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, names_the_place_and_the_cause, faults);
    add_for_each_row(tests, puts_the_caret_under_the_fault, reports);
    tcase_add_test(tests, shows_only_part_of_a_long_line);
    tcase_add_test(tests, counts_lines_within_the_text_at_fault);
    tcase_add_test(tests, a_statement_does_not_continue_into_the_next_text);
    add_for_each_row(tests, names_an_xppaut_file, xppaut_files);
    tcase_add_test(tests, names_that_xppaut_reserves_do_not_hide_the_cause);
    add_for_each_row(tests, a_model_needs_an_equation, without_equations);
}
