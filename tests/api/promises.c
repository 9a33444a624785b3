/* What holds for every run, whatever the method. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void assert_same_run(const odelet_solver *s, const double *y, const odelet_solver *plain,
                            const double *plain_y)
{
    assert_same(y[0], plain_y[0]);
    assert_same(y[1], plain_y[1]);
    assert_same(odelet_count(s, ODELET_ELEMENTS), odelet_count(plain, ODELET_ELEMENTS));
    assert_same(odelet_count(s, ODELET_EVALUATIONS), odelet_count(plain, ODELET_EVALUATIONS));
}

START_TEST(output_changes_neither_elements_nor_answer)
{
    const ivp *problem = ivp_named(_i == ODELET_FIXED_POINT ? "lotka_volterra" : "vdpol");
    odelet_solver *plain = corpus_solver(problem, false, _i, 1e-8);
    double *plain_y = corpus_answer(plain, problem);

    odelet_solver *s = corpus_solver(problem, false, _i, 1e-8);
    double y[] = {problem->y0[0], problem->y0[1]};
    odelet_solution *solution = solve_and_store(s, problem->x0, y, problem->x1);
    assert_same_run(s, y, plain, plain_y);

    assert_ok(s, odelet_start(s, problem->x0, problem->y0, problem->x1));
    for (int i = 0; i <= 1000; i++) {
        const double x = grid_point(problem->x0, problem->x1, i, 1000);
        assert_ok(s, odelet_advance(s, x, y));
        assert_same(odelet_x(s), x);
        assert_close(y[0], stored_y(solution, x), 1e-13, 1e-13);
    }
    assert_same_run(s, y, plain, plain_y);
    odelet_solution_free(solution);
    odelet_free(s);
    odelet_free(plain);
    free(plain_y);
}
END_TEST

typedef struct {
    double x0, x1;
} range;

/* Relaxes over the length of the range, and gives up outside it. */
static int fenced(double x, const double *y, double *dydx, void *data)
{
    const range *r = data;
    dydx[0] = -y[0] / (r->x1 - r->x0);
    return x >= fmin(r->x0, r->x1) && x <= fmax(r->x0, r->x1) ? 0 : -1;
}

static int fenced_batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                        double dydx[][ODELET_BATCH], void *data)
{
    double scratch[2];
    return evaluate_lanes(fenced, 1, x, y, dydx, data, scratch);
}

static void assert_stays_inside(range r, int method, bool batch, double first_step)
{
    describe_case("%.17g to %.17g, batch %d, first step %g", r.x0, r.x1, batch, first_step);
    odelet_solver *s = batch ? odelet_new_batch(1, fenced_batch, &r) : odelet_new(1, fenced, &r);
    assert_ok(s, odelet_set_method(s, (odelet_method)method));
    assert_ok(s, odelet_set_first_step(s, first_step));
    double y = 1;
    assert_ok(s, odelet_solve(s, r.x0, &y, r.x1, &y, NULL));
    assert_close(y, exp(-1), 1e-8, 0);
    assert_same(odelet_x(s), r.x1);
    odelet_free(s);
}

START_TEST(f_is_called_only_inside_the_range)
{
    static const range ranges[] = {{0.1, 0.3},           {0.3, 0.1},     {-0.7, 1e-20},
                                   {0, 1e-40},           {1, 1 + 1e-13}, {1, 1 + DBL_EPSILON},
                                   {1.7e9, 1.7e9 - 1e-3}};
    for (int i = 0; i < COUNT(ranges); i++)
        for (int batch = 0; batch <= 1; batch++) {
            assert_stays_inside(ranges[i], _i, batch, 0);
            assert_stays_inside(ranges[i], _i, batch, 1e6);
        }
}
END_TEST

static int slowed_oscillator(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    const double x_unit = *(const double *)data;
    dydx[0] = y[1] / x_unit;
    dydx[1] = -y[0] / x_unit;
    return 0;
}

static uint64_t cost_in_units(double x_unit, double y_unit, int method)
{
    describe_case("x in units of %g, y in units of %g", x_unit, y_unit);
    odelet_solver *s = solver_for(2, slowed_oscillator, &x_unit, method, 1e-9, 1e-9 * y_unit);
    double y[] = {0, y_unit};
    assert_ok(s, odelet_solve(s, 0, y, 30 * x_unit, y, NULL));
    assert_close(y[0] / y_unit, sin(30), 1e-8, 1e-8);
    const uint64_t cost = odelet_count(s, ODELET_EVALUATIONS);
    odelet_free(s);
    return cost;
}

START_TEST(there_is_no_hidden_scale)
{
    static const double units[] = {1e-100, 1e-20, 1, 1e20, 1e100};
    const double usual = (double)cost_in_units(1, 1, _i);
    for (int i = 0; i < COUNT(units); i++)
        for (int j = 0; j < COUNT(units); j++)
            assert_close((double)cost_in_units(units[i], units[j], _i), usual, 0.25, 0);
}
END_TEST

static const range both_ways[] = {{1, 9}, {9, 1}};

START_TEST(a_solution_covers_its_range_and_outlives_its_solver)
{
    const range r = both_ways[_i];
    const double step = r.x1 - r.x0;
    double y = exp(r.x0), slope = NAN;
    odelet_solver *s = solver_for(1, rhs_growth, NULL, ODELET_AUTO, 1e-10, 0);
    odelet_solution *solution = solve_and_store(s, r.x0, &y, r.x1);
    odelet_free(s);

    assert_close(stored_y(solution, r.x0), exp(r.x0), 1e-14, 0);
    assert_close(stored_y(solution, r.x1), y, 1e-13, 0);
    assert_ok(NULL, odelet_eval(solution, 5, NULL, &slope));
    assert_close(slope, exp(5), 1e-7, 0);
    assert_ok(NULL, odelet_eval(solution, 5, NULL, NULL));
    const double outside[] = {nextafter(r.x0, r.x0 - step), nextafter(r.x1, r.x1 + step), INFINITY};
    for (int i = 0; i < COUNT(outside); i++)
        assert_status(NULL, odelet_eval(solution, outside[i], &y, NULL), ODELET_OUT_OF_RANGE);
    odelet_solution_free(solution);
}
END_TEST

START_TEST(elements_tile_the_range_in_the_order_of_travel)
{
    const range r = both_ways[_i];
    double y = 1, reached = r.x0;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    odelet_solution *solution = solve_and_store(s, r.x0, &y, r.x1);
    assert_same(odelet_element_count(solution), odelet_count(s, ODELET_ELEMENTS));
    for (size_t e = 0; e < odelet_element_count(solution); e++) {
        double from = NAN, to = NAN;
        assert_ok(NULL, odelet_element_bounds(solution, e, &from, &to));
        assert_same(from, reached);
        assert_between((to - from) / (r.x1 - r.x0), DBL_MIN, 1);
        reached = to;
    }
    assert_same(reached, r.x1);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

START_TEST(a_run_does_not_depend_on_earlier_ones)
{
    const ivp *problem = ivp_named(_i == ODELET_FIXED_POINT ? "brusselator" : "vdpol");
    odelet_solver *fresh = corpus_solver(problem, true, _i, 1e-7);
    odelet_solver *used = corpus_solver(problem, true, _i, 1e-7);
    double other[] = {1.5, 0.25};
    assert_ok(used, odelet_solve(used, 3, other, 3.3, other, NULL));
    double *fresh_y = corpus_answer(fresh, problem), *used_y = corpus_answer(used, problem);
    assert_same_run(used, used_y, fresh, fresh_y);
    free(fresh_y);
    free(used_y);
    odelet_free(fresh);
    odelet_free(used);
}
END_TEST

static odelet_status provoke_failures(int method)
{
    double rate = NAN, y = 1;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, method, 1e-30, 0);
    odelet_set_nodes(s, 99);
    odelet_solve(s, 0, &y, 1, &y, NULL);
    rate = -1e3;
    const odelet_status overflow = odelet_solve(s, 0, &y, 1, &y, NULL);
    odelet_free(s);
    return overflow;
}

START_TEST(the_library_never_prints)
{
    FILE *capture = tmpfile();
    ck_assert_ptr_nonnull(capture);
    fflush(NULL);
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    const odelet_status status = provoke_failures(_i);
    fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    ck_assert_int_lt(status, 0);
    ck_assert_int_eq(lseek(fileno(capture), 0, SEEK_END), 0);
    fclose(capture);
}
END_TEST

START_TEST(the_library_matches_its_header)
{
    ck_assert_str_eq(odelet_version(), ODELET_VERSION);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, output_changes_neither_elements_nor_answer);
    add_for_each_method(tests, f_is_called_only_inside_the_range);
    add_for_each_method(tests, there_is_no_hidden_scale);
    add_for_each_row(tests, a_solution_covers_its_range_and_outlives_its_solver, both_ways);
    add_for_each_row(tests, elements_tile_the_range_in_the_order_of_travel, both_ways);
    add_for_each_method(tests, a_run_does_not_depend_on_earlier_ones);
    add_for_each_method(tests, the_library_never_prints);
    tcase_add_test(tests, the_library_matches_its_header);
}
