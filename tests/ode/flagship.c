/* y' = cos(pi x y), after Bender, Fring and Komijani. */
#include "support.h"

/* For y(0) = 1 to 10, by Radau IIA in 128-bit arithmetic. */
static const struct {
    double y24;
    int maxima;
} references[] = {
    {0.02084486541901091537, 1}, {0.1042243272701065679, 2}, {0.2709832536332452563, 4},
    {0.4377421872801531197, 6},  {0.6878806112220092206, 9}, {0.9380190768110347090, 12},
    {1.271537122002663191, 16},  {1.688434875810216838, 21}, {2.105332915402793782, 26},
    {2.605611041676119465, 32},
};

static odelet_solver *flagship(int method, double rtol, double atol)
{
    return solver_for(1, ivp_named("bender1")->point, NULL, method, rtol, atol);
}

START_TEST(fourteen_digits_in_150000_evaluations)
{
    for (int method = ODELET_AUTO; method <= ODELET_FIXED_POINT; method++) {
        double y = _i + 1;
        describe_case("y(0) = %g, method %d", y, method);
        odelet_solver *s = flagship(method, 1e-14, 1e-16);
        assert_ok(s, odelet_solve(s, 0, &y, 24, &y, NULL));
        assert_close(y, references[_i].y24, 2e-14, 0);
        assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 150000);
        odelet_free(s);
    }
}
END_TEST

static double slope(double x, const double *y, void *data)
{
    (void)data;
    return cos(PI * x * y[0]);
}

START_TEST(events_count_the_maxima)
{
    double y = _i + 1;
    int maxima = 0;
    odelet_solver *s = flagship(ODELET_AUTO, 1e-9, 1e-12);
    assert_ok(s, odelet_add_event(s, slope, ODELET_FALLING, NULL));
    assert_ok(s, odelet_start(s, 0, &y, 24));
    while (odelet_advance(s, 24, &y) == ODELET_STOPPED)
        maxima++;
    assert_same(maxima, references[_i].maxima);
    assert_close(y, references[_i].y24, 1e-8, 1e-11);
    odelet_free(s);
}
END_TEST

static uint64_t evaluations_from_one(int method)
{
    double y = 1;
    odelet_solver *s = flagship(method, 1e-10, 1e-12);
    assert_ok(s, odelet_solve(s, 0, &y, 24, &y, NULL));
    const uint64_t evaluations = odelet_count(s, ODELET_EVALUATIONS);
    odelet_free(s);
    return evaluations;
}

START_TEST(switching_halves_the_work_on_the_stiff_tail)
{
    assert_at_most(2 * evaluations_from_one(ODELET_AUTO), evaluations_from_one(ODELET_FIXED_POINT));
}
END_TEST

/* u = x y obeys cos(pi u) = u'/x - u/x^2, so u = 1/2 + 1/(2 pi x^2) + O(x^-4). */
START_TEST(a_few_hundred_elements_reach_ten_thousand)
{
    const double far = 1e4;
    double y = 1;
    odelet_solver *s = flagship(ODELET_AUTO, 1e-9, 1e-12);
    assert_ok(s, odelet_solve(s, 0, &y, far, &y, NULL));
    assert_close(y, (0.5 + 1 / (2 * PI * far * far)) / far, 1e-8, 1e-11);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 500);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, fourteen_digits_in_150000_evaluations, references);
    add_for_each_row(tests, events_count_the_maxima, references);
    tcase_add_test(tests, switching_halves_the_work_on_the_stiff_tail);
    tcase_add_test(tests, a_few_hundred_elements_reach_ten_thousand);
}
