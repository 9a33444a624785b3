/* A bad argument gets a status and a message, and the solver stays usable. */
#include "support.h"

#include <string.h>

static const double one = 1;

static int batch_at_rest(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                         double dydx[][ODELET_BATCH], void *data)
{
    (void)x, (void)y, (void)data;
    memset(dydx[0], 0, sizeof dydx[0]);
    return 0;
}

/* A refused setting must not stick, so the solver still meets its default tolerance. */
static void assert_explained_and_usable(odelet_solver *s)
{
    assert_message_explains(odelet_message(s), ODELET_BAD_ARGUMENT);
    double y = NAN;
    assert_ok(s, odelet_solve(s, 0, &one, 1, &y, NULL));
    assert_close(y, exp(1), 1e-8, 0);
}

#define assert_bad(s, call) assert_status(s, call, ODELET_BAD_ARGUMENT)
#define assert_refused(s, call) (assert_bad(s, call), assert_explained_and_usable(s))

START_TEST(creation_needs_a_callback)
{
    ck_assert_ptr_null(odelet_new(1, NULL, NULL));
    ck_assert_ptr_null(odelet_new_batch(1, NULL, NULL));
    assert_message_has_text(NULL, "the solver is NULL");
}
END_TEST

/* All but the first and last wrap round to a small number of bytes. */
static const size_t impossible_sizes[] = {
    0,       SIZE_MAX / 2 + 1, SIZE_MAX / sizeof(double) + 2, SIZE_MAX / 64 + 2, SIZE_MAX / 256 + 2,
    SIZE_MAX};

START_TEST(creation_needs_a_possible_size)
{
    ck_assert_ptr_null(odelet_new(impossible_sizes[_i], rhs_growth, NULL));
    ck_assert_ptr_null(odelet_new_batch(impossible_sizes[_i], batch_at_rest, NULL));
}
END_TEST

START_TEST(every_call_accepts_a_null_solver)
{
    double y;
    const odelet_status statuses[] = {
        odelet_set_tolerance(NULL, 1e-6, 1e-6),
        odelet_set_component_tolerance(NULL, 1e-6, &one),
        odelet_set_method(NULL, ODELET_NEWTON),
        odelet_set_y_independent(NULL, true),
        odelet_set_stops(NULL, 1, &one),
        odelet_set_band(NULL, 0, 0),
        odelet_set_jacobian(NULL, NULL),
        odelet_set_non_negative(NULL, NULL),
        odelet_set_nodes(NULL, 8),
        odelet_set_first_step(NULL, 1),
        odelet_set_max_step(NULL, 1),
        odelet_set_work_limit(NULL, 1000),
        odelet_set_progress(NULL, NULL),
        odelet_set_kernel(NULL, ODELET_KERNEL_PORTABLE),
        odelet_add_event(NULL, event_first_component, ODELET_EITHER, NULL),
        odelet_solve(NULL, 0, &one, 1, &y, NULL),
        odelet_start(NULL, 0, &one, 1),
        odelet_advance(NULL, 1, &y),
        odelet_solve_ensemble(NULL, 1, NULL, 0, &one, 1, &y, NULL, NULL, 1),
    };
    for (int i = 0; i < COUNT(statuses); i++) {
        describe_case("call %d", i);
        assert_bad(NULL, statuses[i]);
    }
    ck_assert(isnan(odelet_x(NULL)));
    ck_assert(isnan(odelet_error_estimate(NULL, 0)));
    assert_same(odelet_count(NULL, ODELET_EVALUATIONS), 0);
    odelet_free(NULL);
}
END_TEST

static const double bad_magnitudes[] = {NAN, -1e-9, -INFINITY};

START_TEST(tolerances_and_steps_are_not_negative_or_nan)
{
    const double bad = bad_magnitudes[_i];
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_refused(s, odelet_set_tolerance(s, bad, 1));
    assert_refused(s, odelet_set_tolerance(s, 1, bad));
    assert_refused(s, odelet_set_component_tolerance(s, bad, &one));
    assert_refused(s, odelet_set_component_tolerance(s, 1, &bad));
    assert_refused(s, odelet_set_first_step(s, bad));
    assert_refused(s, odelet_set_max_step(s, bad));
    odelet_free(s);
}
END_TEST

START_TEST(settings_out_of_range_are_refused)
{
    const double stops[] = {0.5, NAN};
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_refused(s, odelet_set_component_tolerance(s, 1e-6, NULL));
    assert_refused(s, odelet_set_method(s, (odelet_method)3));
    assert_refused(s, odelet_set_kernel(s, (odelet_kernel)99));
    assert_refused(s, odelet_set_stops(s, 1, NULL));
    assert_refused(s, odelet_set_stops(s, 2, stops));
    assert_refused(s, odelet_set_band(s, 1, 0));
    assert_refused(s, odelet_set_band(s, 0, SIZE_MAX));
    assert_refused(s, odelet_set_nodes(s, 1));
    assert_refused(s, odelet_set_nodes(s, ODELET_MAX_NODES + 1));
    assert_refused(s, odelet_add_event(s, NULL, ODELET_EITHER, NULL));
    assert_refused(s, odelet_add_event(s, event_first_component, (odelet_direction)2, NULL));
    odelet_free(s);
}
END_TEST

START_TEST(an_integral_cannot_be_held_non_negative)
{
    double y;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_ok(s, odelet_set_non_negative(s, (const bool[]){true}));
    assert_status(s, odelet_solve(s, 0, &one, 1, &y, NULL), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "odelet_set_non_negative");
    odelet_free(s);
}
END_TEST

static const double not_finite[] = {NAN, INFINITY, -INFINITY};

START_TEST(limits_and_initial_values_are_finite)
{
    const double bad = not_finite[_i];
    double y;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_refused(s, odelet_solve(s, bad, &one, 1, &y, NULL));
    assert_refused(s, odelet_solve(s, 0, &bad, 1, &y, NULL));
    assert_refused(s, odelet_solve(s, 0, &one, bad, &y, NULL));
    assert_refused(s, odelet_start(s, bad, &one, 1));
    assert_refused(s, odelet_start(s, 0, &bad, 1));
    assert_refused(s, odelet_start(s, 0, &one, bad));
    odelet_free(s);
}
END_TEST

START_TEST(arrays_are_not_null)
{
    double y;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_refused(s, odelet_solve(s, 0, NULL, 1, &y, NULL));
    assert_refused(s, odelet_solve(s, 0, &one, 1, NULL, NULL));
    assert_refused(s, odelet_start(s, 0, NULL, 1));
    assert_refused(s, odelet_solve_ensemble(s, 1, NULL, 0, NULL, 1, &y, NULL, NULL, 1));
    assert_refused(s, odelet_solve_ensemble(s, 1, NULL, 0, &one, 1, NULL, NULL, NULL, 1));
    odelet_free(s);
}
END_TEST

START_TEST(a_refused_solve_leaves_no_stale_solution)
{
    double y = 1;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    odelet_solution *earlier = solve_and_store(s, 0, &y, 1), *solution = earlier;
    assert_bad(s, odelet_solve(s, NAN, &one, 1, &y, &solution));
    ck_assert_ptr_null(solution);
    odelet_solution_free(earlier);
    odelet_free(s);
}
END_TEST

START_TEST(advance_follows_the_order_of_travel)
{
    double y;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_refused(s, odelet_advance(s, 1, &y));
    assert_ok(s, odelet_start(s, 0, &one, 20));
    assert_ok(s, odelet_advance(s, 15, &y));
    assert_bad(s, odelet_advance(s, 1, &y));
    assert_bad(s, odelet_advance(s, 21, &y));
    assert_bad(s, odelet_advance(s, NAN, &y));
    assert_bad(s, odelet_advance(s, 16, NULL));
    assert_ok(s, odelet_advance(s, 20, &y));
    assert_close(y, exp(20), 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(solutions_refuse_what_they_do_not_hold)
{
    double y = 1, from, to, B[ODELET_MAX_NODES];
    size_t count;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    odelet_solution *solution = solve_and_store(s, 0, &y, 1);
    const size_t beyond = odelet_element_count(solution);
    ck_assert_int_lt(odelet_eval(solution, NAN, &y, NULL), 0);
    ck_assert_int_lt(odelet_element_bounds(solution, beyond, &from, &to), 0);
    ck_assert_int_lt(odelet_element_coefficients(solution, beyond, 0, B, &count), 0);
    ck_assert_int_lt(odelet_element_coefficients(solution, 0, 1, B, &count), 0);
    odelet_solution_free(solution);
    odelet_free(s);

    assert_bad(NULL, odelet_eval(NULL, 0, &y, NULL));
    assert_bad(NULL, odelet_element_bounds(NULL, 0, &from, &to));
    assert_bad(NULL, odelet_element_coefficients(NULL, 0, 0, B, &count));
    assert_same(odelet_element_count(NULL), 0);
    odelet_solution_free(NULL);
}
END_TEST

START_TEST(each_status_has_a_text_of_its_own)
{
    const int unknown = ODELET_STOPPED + 1;
    for (int a = ODELET_JACOBIAN_TOO_LARGE; a <= unknown; a++)
        for (int b = ODELET_JACOBIAN_TOO_LARGE; b < a; b++)
            ck_assert_str_ne(odelet_status_text((odelet_status)a),
                             odelet_status_text((odelet_status)b));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, creation_needs_a_callback);
    add_for_each_row(tests, creation_needs_a_possible_size, impossible_sizes);
    tcase_add_test(tests, every_call_accepts_a_null_solver);
    add_for_each_row(tests, tolerances_and_steps_are_not_negative_or_nan, bad_magnitudes);
    tcase_add_test(tests, settings_out_of_range_are_refused);
    add_for_each_row(tests, limits_and_initial_values_are_finite, not_finite);
    tcase_add_test(tests, an_integral_cannot_be_held_non_negative);
    tcase_add_test(tests, arrays_are_not_null);
    tcase_add_test(tests, a_refused_solve_leaves_no_stale_solution);
    tcase_add_test(tests, advance_follows_the_order_of_travel);
    tcase_add_test(tests, solutions_refuse_what_they_do_not_hold);
    tcase_add_test(tests, each_status_has_a_text_of_its_own);
}
