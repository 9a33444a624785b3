/* A differential equation whose f is infinite at one x. */
#include "support.h"

typedef struct {
    double at, power;
} singularity;

/* y = exp(±|x - at|^(1 - power)). */
static int cusp(double x, const double *y, double *dydx, void *data)
{
    const singularity *p = data;
    dydx[0] = (1 - p->power) * y[0] * pow(fabs(x - p->at), -p->power);
    return 0;
}

enum { AT_THE_END, INSIDE, ANNOUNCED, PLACES };

static void assert_right_or_refused(singularity p, int place, int method, double rtol)
{
    describe_case("power %g at %g, place %d, rtol %g", p.power, p.at, place, rtol);
    double y = 1;
    odelet_solver *s = solver_for(1, cusp, &p, method, rtol, 0);
    assert_ok(s, odelet_set_stops(s, place == ANNOUNCED, &p.at));
    const double x1 = place == AT_THE_END ? p.at : p.at + 1;
    const odelet_status status = odelet_solve(s, p.at - 1, &y, x1, &y, NULL);
    const double between_doubles = pow(DBL_EPSILON * p.at, 1 - p.power);
    if (status == ODELET_OK || between_doubles < 1e-3 * rtol) {
        assert_ok(s, status);
        assert_close(y, exp(place == AT_THE_END ? 1 : 2), 10 * rtol, 0);
    }
    odelet_free(s);
}

START_TEST(an_integrable_singularity_is_passed_if_the_doubles_allow)
{
    const singularity cases[] = {{0.3, 0.3}, {1, 0.5}, {1000, 0.5}, {7.77, 0.7}, {1000, 0.9}};
    for (int i = 0; i < COUNT(cases); i++)
        for (int place = 0; place < PLACES; place++)
            for (int digits = 4; digits <= 10; digits += 2)
                assert_right_or_refused(cases[i], place, _i, pow(10, -digits));
}
END_TEST

static int pole(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    dydx[0] = 1 / (x - *(const double *)data);
    return 0;
}

START_TEST(a_pole_is_neither_passed_nor_reached)
{
    double places[] = {0, 1, 1.2345, 1001.1};
    for (int i = 0; i < COUNT(places); i++)
        for (int beyond = 0; beyond <= 1; beyond++)
            for (int digits = 3; digits <= 7; digits++) {
                describe_case("pole at %g, end %d beyond, %d digits", places[i], beyond, digits);
                double y = 1;
                odelet_solver *s = solver_for(1, pole, &places[i], _i, pow(10, -digits), 1e-12);
                const odelet_status status =
                    odelet_solve(s, places[i] - 1.1, &y, places[i] + beyond, &y, NULL);
                assert_at_most(status, -1);
                assert_close(odelet_x(s), places[i], 0, 1e-6);
                assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
                odelet_free(s);
            }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, an_integrable_singularity_is_passed_if_the_doubles_allow);
    add_for_each_method(tests, a_pole_is_neither_passed_nor_reached);
}
