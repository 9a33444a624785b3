#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__SSE2__)
#include <pmmintrin.h>
#endif

/* Only there to end a hang, with room for sanitizers on a busy machine. */
enum { TIMEOUT_SECONDS = 600, EXIT_SKIPPED = 77 };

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

void assert_message_has_text(const odelet_solver *solver, const char *text)
{
    const char *message = odelet_message(solver);
    if (!strstr(message, text))
        ck_abort_msg("\"%s\" does not mention %s [%s]", message, text, current_case);
}

void assert_message_explains(const char *message, odelet_status status)
{
    const char *name = odelet_status_text(status);
    if (strncmp(message, name, strlen(name)) != 0 || !strstr(message, ": "))
        ck_abort_msg("\"%s\" is not \"%s\" with a cause [%s]", message, name, current_case);
}

void assert_message_has_number(const odelet_solver *solver, double number)
{
    const char *message = odelet_message(solver);
    for (const char *next = message; *next;) {
        char *end;
        const double found = strtod(next, &end);
        if (end != next && fabs(found - number) <= 1e-3 * fabs(number))
            return;
        next = end == next ? next + 1 : end;
    }
    ck_abort_msg("\"%s\" does not mention %g [%s]", message, number, current_case);
}

static odelet_solver *configured(odelet_solver *solver, int method, double rtol, double atol)
{
    assert_ok(solver, odelet_set_method(solver, (odelet_method)method));
    assert_ok(solver, odelet_set_tolerance(solver, rtol, atol));
    return solver;
}

odelet_solver *solver_for(size_t n, odelet_rhs f, void *data, int method, double rtol, double atol)
{
    return configured(odelet_new(n, f, data), method, rtol, atol);
}

odelet_solver *corpus_solver(const ivp *problem, bool batch, int method, double rtol)
{
    describe_case("%s, %s callback, method %d, rtol %g", problem->name, batch ? "batch" : "point",
                  method, rtol);
    odelet_solver *solver = batch ? odelet_new_batch(problem->n, problem->batch, NULL)
                                  : odelet_new(problem->n, problem->point, NULL);
    return configured(solver, method, rtol, problem->atol_scale * rtol);
}

double *corpus_answer(odelet_solver *solver, const ivp *problem)
{
    double *y = calloc(problem->n, sizeof *y);
    assert_ok(solver, odelet_solve(solver, problem->x0, problem->y0, problem->x1, y, NULL));
    return y;
}

odelet_solution *solve_and_store(odelet_solver *solver, double x0, double *y, double x1)
{
    odelet_solution *solution = NULL;
    assert_ok(solver, odelet_solve(solver, x0, y, x1, y, &solution));
    return solution;
}

double stored_y(const odelet_solution *solution, double x)
{
    double y[2] = {NAN, NAN};
    assert_ok(NULL, odelet_eval(solution, x, y, NULL));
    return y[0];
}

double element_end(const odelet_solution *solution, size_t element)
{
    double from = NAN, to = NAN;
    assert_ok(NULL, odelet_element_bounds(solution, element, &from, &to));
    return to;
}

double grid_point(double from, double to, int i, int intervals)
{
    return i == intervals ? to : from + (to - from) * i / intervals;
}

int rhs_growth(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = y[0];
    return 0;
}

int rhs_oscillator(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = y[1];
    dydx[1] = -y[0];
    return 0;
}

int rhs_pulled_to_sine(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = cos(x) - *(const double *)data * (y[0] - sin(x));
    return 0;
}

double event_first_component(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0];
}

int evaluate_lanes(odelet_rhs f, size_t n, const double *x, const double y[][ODELET_BATCH],
                   double dydx[][ODELET_BATCH], void *data, double *scratch)
{
    for (int k = 0; k < ODELET_BATCH; k++) {
        for (size_t i = 0; i < n; i++)
            scratch[i] = y[i][k];
        const int result = f(x[k], scratch, scratch + n, data);
        if (result != 0)
            return result;
        for (size_t i = 0; i < n; i++)
            dydx[i][k] = scratch[n + i];
    }
    return 0;
}

static bool flushes_to_zero(void)
{
    volatile double tiny = DBL_MIN;
    tiny /= 2;
    return tiny == 0;
}

static void flush_to_zero(void)
{
#if defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#elif defined(__aarch64__)
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1U << 24));
#endif
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "--flush-to-zero") == 0) {
        flush_to_zero();
        if (!flushes_to_zero())
            return EXIT_SKIPPED;
    }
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
