#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Only there to end a hang, with room for sanitizers on a busy machine. */
enum { TIMEOUT_SECONDS = 600 };

static char current_case[512];

void describe_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(current_case, sizeof current_case, format, arguments);
    va_end(arguments);
}

/* These call Check only on failure: its own assertions write to a file whenever they pass. */

void check_close(double actual, double expected, double rtol, double atol, const char *what,
                 const char *file, int line)
{
    const double error = fabs(actual - expected);
    const double allowed = atol + rtol * fabs(expected);
    if (!(error <= allowed))
        ck_abort_msg("%s:%d: %s is %.17g, not %.17g: off by %.3g, allowed %.3g [%s]", file, line,
                     what, actual, expected, error, allowed, current_case);
}

void check_between(double actual, double low, double high, const char *what, const char *file,
                   int line)
{
    if (!(low <= actual && actual <= high))
        ck_abort_msg("%s:%d: %s is %.17g, outside [%.17g, %.17g] [%s]", file, line, what, actual,
                     low, high, current_case);
}

void check_status(const odelet_solver *solver, odelet_status actual, odelet_status expected,
                  const char *what, const char *file, int line)
{
    if (actual != expected)
        ck_abort_msg("%s:%d: %s gave \"%s\", not \"%s\": %s [%s]", file, line, what,
                     odelet_status_text(actual), odelet_status_text(expected),
                     solver ? odelet_message(solver) : "no message", current_case);
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "odelet");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
