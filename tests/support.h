/* The runner and the assertions that every Check suite shares. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>
#include <math.h>
#include <odelet.h>

#define PI 3.14159265358979323846
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Each suite defines this; support.c holds main. */
void add_tests(TCase *tests);

/* Describes the inputs of the running test; the assertions below print it when they fail. */
void describe_case(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* |actual - expected| <= atol + rtol |expected|. NaN is close to nothing. */
#define assert_close(actual, expected, rtol, atol)                                                 \
    check_close(actual, expected, rtol, atol, #actual, __FILE__, __LINE__)
#define assert_between(actual, low, high)                                                          \
    check_between((double)(actual), (double)(low), (double)(high), #actual, __FILE__, __LINE__)
#define assert_at_most(actual, bound) assert_between(actual, -INFINITY, bound)
#define assert_at_least(actual, bound) assert_between(actual, bound, INFINITY)
#define assert_same(actual, expected) assert_between(actual, expected, expected)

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

#endif
