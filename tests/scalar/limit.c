/* Limits of partial integrals whose closed forms are known. Term k stops 2^-k short of the end. */
#include "support.h"

#include <scalar/limit.h>

static double two_powers(double d)
{
    return 1 - sqrt(d) + 0.5 * pow(d, 0.1);
}

static double power_times_log(double d)
{
    return 1 - sqrt(d) * log(d);
}

static double near_miss(double d)
{
    return 1 + 1e-4 - sqrt(d + 1e-8); /* looks like 1 + 1e-4 - sqrt(d) for twenty terms */
}

static double inverse_log(double d)
{
    return 1 + 1 / log(d / 8);
}

static double pole(double d)
{
    return -log(d);
}

static double double_pole(double d)
{
    return 1 / d;
}

static double log_of_log(double d)
{
    return log(-log(d / 8));
}

static limit limit_of(double (*partial)(double d))
{
    sequence q = {.count = 48, .noise = DBL_EPSILON};
    for (size_t k = 0; k < q.count; k++)
        q.sum[k] = partial(ldexp(1, -(int)k));
    return odl_find_limit(&q);
}

static const struct {
    double (*partial)(double d);
    double largest_estimate;
} convergent[] = {
    {two_powers, 1e-11}, {power_times_log, 1e-13}, {near_miss, 1e-13}, {inverse_log, 0.2}};

START_TEST(the_limit_is_within_its_estimate)
{
    const limit found = limit_of(convergent[_i].partial);
    ck_assert(!found.divergent);
    assert_close(found.value, 1, DBL_EPSILON, found.error);
    assert_at_most(found.error, convergent[_i].largest_estimate);
}
END_TEST

static double (*const divergent[])(double d) = {pole, double_pole, log_of_log};

START_TEST(divergence_is_not_extrapolated)
{
    ck_assert(limit_of(divergent[_i]).divergent);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, the_limit_is_within_its_estimate, convergent);
    add_for_each_row(tests, divergence_is_not_extrapolated, divergent);
}
