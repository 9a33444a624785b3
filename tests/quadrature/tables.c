/* The paper's first table and the Kahaner-Gander-Gautschi battery. */
#include "probe.h"

#include <stdlib.h>
#include <string.h>

static const double TIGHTEST = 1e-14;

/* Singular at a non-zero end, or only conditionally convergent. */
static bool is_limited_by_rounding(const integral_problem *problem)
{
    static const char *const names[] = {"bailey07", "bailey09", "bailey10", "bailey12_finite",
                                        "bailey15"};
    for (int i = 0; i < COUNT(names); i++)
        if (strcmp(problem->name, names[i]) == 0)
            return true;
    return false;
}

/* Its third spike is 1e-4 wide on a smooth background, where no sampling is sure to land. */
static bool may_be_missed(const integral_problem *problem)
{
    return strcmp(problem->name, "battery21") == 0;
}

START_TEST(paper_row_at_the_tightest_tolerance)
{
    const probe p = {.problem = integral_problems[_i], .rtol = TIGHTEST};
    if (is_limited_by_rounding(&p.problem))
        assert_close(assert_honest(p).value, p.problem.exact, 1e-12, 0);
    else
        assert_close(assert_solves(p).value, p.problem.exact, TIGHTEST, 0);
}
END_TEST

START_TEST(fewer_evaluations_than_the_paper)
{
    uint64_t total = 0;
    for (int i = 0; i < INTEGRAL_COUNT; i++) {
        const probe p = {.problem = integral_problems[i], .rtol = TIGHTEST};
        if (p.problem.source == INTEGRAL_PAPER_RAN)
            total += probe_run(p, NULL).evaluations;
    }
    describe_case("all the forms that the paper ran");
    assert_between(total, 1, INTEGRAL_PAPER_EVALUATIONS - 1);
}
END_TEST

START_TEST(at_most_one_row_is_wrong)
{
    int right = 0;
    for (int i = 0; i < INTEGRAL_COUNT; i++) {
        const probe p = {.problem = integral_problems[i], .rtol = 1e-10};
        const outcome result = probe_run(p, NULL);
        right += result.status == ODELET_OK && fabs(result.value / p.problem.exact - 1) <= 1e-9;
    }
    describe_case("all rows at rtol 1e-10");
    assert_at_least(right, INTEGRAL_COUNT - 1);
}
END_TEST

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

START_TEST(median_cost)
{
    double costs[INTEGRAL_COUNT];
    for (int i = 0; i < INTEGRAL_COUNT; i++) {
        const probe p = {.problem = integral_problems[i], .rtol = 1e-10};
        costs[i] = (double)probe_run(p, NULL).evaluations;
    }
    qsort(costs, INTEGRAL_COUNT, sizeof *costs, ascending);
    describe_case("all rows at rtol 1e-10");
    const double median = (costs[(INTEGRAL_COUNT - 1) / 2] + costs[INTEGRAL_COUNT / 2]) / 2;
    assert_between(median, 1, 400);
}
END_TEST

START_TEST(row_at_everyday_tolerances)
{
    const integral_problem problem = integral_problems[_i];
    assert_solves_down_to(problem, 1e-9);
}
END_TEST

START_TEST(narrowest_spike_is_found_with_a_stop)
{
    const double spike = 0.6;
    assert_solves(
        (probe){.problem = integral_problems[_i], .rtol = 1e-10, .stop_count = 1, .stops = &spike});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, fewer_evaluations_than_the_paper);
    tcase_add_test(tests, at_most_one_row_is_wrong);
    tcase_add_test(tests, median_cost);
    for (int i = 0; i < INTEGRAL_COUNT; i++) {
        if (integral_problems[i].source != INTEGRAL_BATTERY)
            tcase_add_loop_test(tests, paper_row_at_the_tightest_tolerance, i, i + 1);
        if (may_be_missed(&integral_problems[i]))
            tcase_add_loop_test(tests, narrowest_spike_is_found_with_a_stop, i, i + 1);
        else
            tcase_add_loop_test(tests, row_at_everyday_tolerances, i, i + 1);
    }
}
