/* The runner, assertions and fixtures that the Check suites share. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>
#include <float.h>
#include <ivp.h>
#include <math.h>
#include <odelet.h>

#define PI 3.14159265358979323846
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A failing run ends within some 100,000 evaluations of the trouble; the rest is to get there. */
enum { TROUBLE_BUDGET = 120000 };

/* Each suite defines this; support.c holds main. */
void add_tests(TCase *tests);

enum { METHOD_COUNT = ODELET_NEWTON + 1 };

/* The test finds its odelet_method in _i. */
#define add_for_each_method(tests, test) tcase_add_loop_test(tests, test, 0, METHOD_COUNT)
#define add_for_each_row(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT(table))

/* ---- Assertions ---- */

/* Describes the inputs of the running test; the assertions below print it when they fail. */
void describe_case(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* |actual - expected| <= atol + rtol |expected|. NaN is close to nothing. */
#define assert_close(actual, expected, rtol, atol)                                                 \
    check_close(actual, expected, rtol, atol, #actual, __FILE__, __LINE__)
#define assert_between(actual, low, high)                                                          \
    check_between((double)(actual), (double)(low), (double)(high), #actual, __FILE__, __LINE__)
#define assert_at_most(actual, bound) assert_between(actual, -INFINITY, bound)
#define assert_at_least(actual, bound) assert_between(actual, bound, INFINITY)
#define assert_same(actual, expected) assert_close((double)(actual), (double)(expected), 0, 0)

/* The solver, which may be NULL, supplies the message. */
#define assert_status(solver, call, expected)                                                      \
    check_status(solver, call, expected, #call, __FILE__, __LINE__)
#define assert_ok(solver, call) assert_status(solver, call, ODELET_OK)

void check_close(double actual, double expected, double rtol, double atol, const char *what,
                 const char *file, int line);
void check_between(double actual, double low, double high, const char *what, const char *file,
                   int line);
void check_status(const odelet_solver *solver, odelet_status actual, odelet_status expected,
                  const char *what, const char *file, int line);

void assert_message_has_text(const odelet_solver *solver, const char *text);
/* The message names that status, and goes on to a cause. */
void assert_message_explains(const char *message, odelet_status status);
void assert_message_has_number(const odelet_solver *solver, double number);

/* ---- Fixtures. They fail the test rather than return an error. ---- */

odelet_solver *solver_for(size_t n, odelet_rhs f, void *data, int method, double rtol, double atol);
odelet_solver *corpus_solver(const ivp *problem, bool batch, int method, double rtol);
/* The caller frees y(x1). */
double *corpus_answer(odelet_solver *solver, const ivp *problem);

/* y holds y(x0) before and y(x1) after. */
odelet_solution *solve_and_store(odelet_solver *solver, double x0, double *y, double x1);
/* The first component of a solution that has at most two. */
double stored_y(const odelet_solution *solution, double x);
double element_end(const odelet_solution *solution, size_t element);
/* Point i of `intervals` + 1 evenly spaced ones, exact at both ends. */
double grid_point(double from, double to, int i, int intervals);

/* y' = y */
int rhs_growth(double x, const double *y, double *dydx, void *data);
/* y'' = -y as two components */
int rhs_oscillator(double x, const double *y, double *dydx, void *data);
/* y' = cos x - rate (y - sin x), with data pointing to the rate: Prothero and Robinson's problem */
int rhs_pulled_to_sine(double x, const double *y, double *dydx, void *data);
double event_first_component(double x, const double *y, void *data);

/* Serves a batch callback from a point callback; `scratch` has room for 2 n values. */
int evaluate_lanes(odelet_rhs f, size_t n, const double *x, const double y[][ODELET_BATCH],
                   double dydx[][ODELET_BATCH], void *data, double *scratch);

#endif
