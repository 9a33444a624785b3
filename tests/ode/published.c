/* The benchmark's mild problems and published models reach values that were found without odelet,
 * which also shows that their equations are written down rightly. */
#include "support.h"

#include <mild.h>
#include <models.h>
#include <stdlib.h>
#include <string.h>

static const ivp *const models[MODEL_COUNT] = {&heart_model, &ignition_model, &pathway_model};

static void assert_reaches_reference(const ivp *problem, bool batch, double rtol)
{
    describe_case("%s, batch %d, rtol %g", problem->name, batch, rtol);
    odelet_solver *s = corpus_solver(problem, batch, ODELET_AUTO, rtol);
    assert_ok(s, odelet_set_stops(s, problem->stop_count, problem->stops));
    double *y = corpus_answer(s, problem);
    assert_at_most(ivp_error(problem, y), 10 * rtol);
    free(y);
    odelet_free(s);
}

static void assert_follows_tolerance(const ivp *problem)
{
    for (int digits = 4; digits <= 12 && digits < problem->reference_digits; digits += 2) {
        assert_reaches_reference(problem, false, pow(10, -digits));
        assert_reaches_reference(problem, true, pow(10, -digits));
    }
}

START_TEST(mild_problem_ends_within_ten_tolerances)
{
    assert_follows_tolerance(&mild_problems[_i]);
}
END_TEST

START_TEST(model_ends_within_ten_tolerances)
{
    assert_follows_tolerance(models[_i]);
}
END_TEST

START_TEST(formulas_are_the_same_model)
{
    const ivp *problem = _i == 0 ? &heart_model : &pathway_model;
    odelet_model *model = NULL;
    char message[400];
    ck_assert_msg(odelet_model_parse(problem->formulas, strlen(problem->formulas), &model, message,
                                     sizeof message) == ODELET_OK,
                  "%s", message);
    odelet_solver *s = odelet_new_from_model(model);
    assert_ok(s, odelet_set_tolerance(s, 1e-9, 1e-9 * problem->atol_scale));
    double *y = corpus_answer(s, problem);
    assert_at_most(ivp_error(problem, y), 1e-8);
    free(y);
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, formulas_are_the_same_model, 0, 2);
    add_for_each_row(tests, mild_problem_ends_within_ten_tolerances, mild_problems);
    tcase_add_loop_test(tests, model_ends_within_ten_tolerances, 0, MODEL_COUNT);
}
