/* Bad models get their line, a caret and the cause. */
#include "loaded.h"
#include "support.h"

#include <stdlib.h>
#include <string.h>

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
};

START_TEST(names_the_place_and_the_cause)
{
    const char *marked = faults[_i][0];
    const size_t at = strcspn(marked, "@");
    char text[256];
    snprintf(text, sizeof text, "%.*s%s", (int)at, marked, marked + at + 1);
    loaded *subject = load(text);
    ck_assert_msg(!subject->is_valid && strstr(subject->input.cause, faults[_i][1]), "%s: '%s'",
                  marked, subject->input.cause);
    describe_case("%s", marked);
    assert_same(subject->input.fault_at, at);
    unload(subject);
}
END_TEST

static const char *const reports[][2] = {
    {"# one\r\n\r\n\tθ′ = −μ·θ\r\n", "odelet: model.ode, line 3: unknown name 'μ'\n"
                                     "   θ′ = −μ·θ\n"
                                     "         ^\n"},
    {"位置' = q", "odelet: model.ode: unknown name 'q'\n"
                  "  位置' = q\n"
                  "          ^\n"},
    {"k = 1\nk = 2 # \033[2J",
     "odelet: model.ode, line 2: k is already defined (model.ode, line 1)\n"
     "  k = 2 # ?[2J\n"
     "  ^\n"},
};

START_TEST(puts_the_caret_under_the_fault)
{
    loaded *subject = load(reports[_i][0]);
    char *report = report_of(subject);
    ck_assert_str_eq(report, reports[_i][1]);
    free(report);
    unload(subject);
}
END_TEST

START_TEST(shows_only_part_of_a_long_line)
{
    char text[1024];
    snprintf(text, sizeof text, "y' = 1%400s+ $%400s# end", "", "");
    loaded *subject = load(text);
    char *report = report_of(subject);
    const char *line = strchr(report, '\n') + 1;
    const char *caret_line = strchr(line, '\n') + 1;
    assert_at_most(caret_line - line, 132);
    ck_assert_int_eq(line[strcspn(caret_line, "^")], '$');
    free(report);
    unload(subject);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, names_the_place_and_the_cause, faults);
    add_for_each_row(tests, puts_the_caret_under_the_fault, reports);
    tcase_add_test(tests, shows_only_part_of_a_long_line);
}
