/* With default settings no reference problem fails, and 95% of runs end within 10 tolerances. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>

static bool ends_within_ten_tolerances(const ivp *problem, bool batch, double rtol)
{
    odelet_solver *s = corpus_solver(problem, batch, ODELET_AUTO, rtol);
    double *y = corpus_answer(s, problem);
    const double tolerances = ivp_error(problem, y) / rtol;
    if (tolerances > 10)
        fprintf(stderr, "%s, batch %d, rtol %g: %.3g tolerances off\n", problem->name, batch, rtol,
                tolerances);
    free(y);
    odelet_free(s);
    return tolerances <= 10;
}

static const struct {
    bool stiff, batch;
} groups[] = {{false, false}, {false, true}, {true, false}, {true, true}};

START_TEST(nearly_all_runs_end_within_ten_tolerances)
{
    int runs = 0, within = 0;
    for (const ivp *problem = ivp_corpus; problem < ivp_corpus + ivp_corpus_size; problem++) {
        if (problem->stiff != groups[_i].stiff)
            continue;
        for (int digits = 4; digits <= 12 && digits < problem->reference_digits; digits += 2) {
            runs++;
            within += ends_within_ten_tolerances(problem, groups[_i].batch, pow(10, -digits));
        }
    }
    describe_case("stiff %d, batch %d, %d runs", groups[_i].stiff, groups[_i].batch, runs);
    assert_at_least(runs, 25);
    assert_at_least(within, 0.95 * runs);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, nearly_all_runs_end_within_ten_tolerances, groups);
}
