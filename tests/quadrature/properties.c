/* Seeded draws from families with closed forms. A failure prints the draw. */
#include "families.h"
#include "probe.h"

#include <stdio.h>

enum { DRAWS = 100 };

static const double TOLERANCES[] = {1e-3, 1e-6, 1e-9, 1e-12};

typedef void (*property)(const outcome *result, double exact, double rtol);

/* Returns how many of the draws succeeded. Every other one runs backward. */
static int check_draws(int family, double rtol, property check)
{
    random_stream stream = {(uint64_t)family};
    int successes = 0;
    for (int i = 0; i < DRAWS; i++) {
        family_draw draw = family_next((size_t)family, &stream);
        char name[200];
        snprintf(name, sizeof name, "%s (position %.17g, strength %.17g, width %.17g)", draw.name,
                 draw.position, draw.strength, draw.width);
        const integral_problem forward = {
            .name = name, .f = draw.f, .a = draw.a, .b = draw.b, .exact = draw.exact};
        const probe p = {
            .problem = i % 2 == 0 ? forward : reversed(forward), .data = &draw, .rtol = rtol};
        const outcome result = probe_run(p, NULL);
        check(&result, p.problem.exact, rtol);
        successes += result.status == ODELET_OK;
    }
    describe_case("%s at rtol %g", family_name((size_t)family), rtol);
    return successes;
}

static void success_is_right(const outcome *result, double exact, double rtol)
{
    if (result->status == ODELET_OK)
        assert_close(result->value, exact, 10 * rtol, 0);
}

static void estimate_is_true(const outcome *result, double exact, double rtol)
{
    (void)rtol;
    if (result->status != ODELET_OK)
        assert_status(NULL, result->status, ODELET_TOLERANCE_UNREACHABLE);
    assert_estimate_covers(result, exact);
}

START_TEST(never_silently_wrong_and_seldom_failing)
{
    for (int i = 0; i < COUNT(TOLERANCES); i++) {
        const int successes = check_draws(_i, TOLERANCES[i], success_is_right);
        /* Rounding rightly defeats strong singularities at the tighter tolerances. */
        assert_at_least(successes, TOLERANCES[i] >= 1e-6 ? 0.9 * DRAWS : 0.5 * DRAWS);
    }
}
END_TEST

START_TEST(estimate_covers_the_error_even_on_failure)
{
    for (int i = 0; i < COUNT(TOLERANCES); i++)
        check_draws(_i, TOLERANCES[i], estimate_is_true);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, never_silently_wrong_and_seldom_failing, 0, FAMILY_COUNT);
    tcase_add_loop_test(tests, estimate_covers_the_error_even_on_failure, 0, FAMILY_COUNT);
}
