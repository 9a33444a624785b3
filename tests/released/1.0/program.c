/* Uses every function of release 1.0 as its manual said, and checks the answers by closed forms. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>
#include <string.h>

static int failures;

#define EXPECT(condition) (failures += (condition) ? 0 : printf("%d: %s\n", __LINE__, #condition))
#define OK(call) EXPECT((call) == ODELET_OK)
#define NEAR(value, exact) EXPECT(fabs((value) - (exact)) <= 1e-7 * (1 + fabs(exact)))

static int spring(double x, const double *y, double *dydx, void *stiffness)
{
    (void)x;
    dydx[0] = y[1];
    dydx[1] = -*(const double *)stiffness * y[0];
    return 0;
}

static int chain(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                 double dydx[][ODELET_BATCH], void *data)
{
    (void)x, (void)data;
    for (int k = 0; k < ODELET_BATCH; k++) {
        dydx[0][k] = -y[0][k];
        dydx[1][k] = y[0][k] - 1e6 * y[1][k];
    }
    return 0;
}

static int chain_jacobian(double x, const double *y, double *banded, void *data)
{
    (void)x, (void)y, (void)data;
    memcpy(banded, (const double[]){0, -1, 1, -1e6}, 4 * sizeof *banded);
    return 0;
}

static double position(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0];
}

static odelet_action reflect(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[1] = -y[1];
    return ODELET_STOP;
}

static odelet_action cancel(double x, void *data)
{
    (void)x, (void)data;
    return ODELET_STOP;
}

static double bell(double x, void *data)
{
    (void)data;
    return exp(-x * x);
}

static int inverse_root(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = 1 / sqrt(fabs(x));
    return 0;
}

static void stored_solution(odelet_solver *s)
{
    double y[] = {1, 0}, slope[2], from = 1, to = 0, B[ODELET_MAX_NODES];
    size_t count = 0;
    odelet_solution *solution = NULL;
    OK(odelet_set_tolerance(s, 1e-10, 1e-10));
    OK(odelet_set_method(s, ODELET_FIXED_POINT));
    OK(odelet_set_kernel(s, ODELET_KERNEL_PORTABLE));
    OK(odelet_set_nodes(s, 10));
    OK(odelet_set_first_step(s, 0.125));
    OK(odelet_set_max_step(s, 0.5));
    OK(odelet_solve(s, 0, y, 5, y, &solution));
    NEAR(y[0], cos(5));
    OK(odelet_eval(solution, 2, y, slope));
    NEAR(slope[0], -sin(2));
    EXPECT(odelet_eval(solution, 6, y, NULL) == ODELET_OUT_OF_RANGE);
    EXPECT(odelet_element_count(solution) == odelet_count(s, ODELET_ELEMENTS));
    OK(odelet_element_bounds(solution, 0, &from, &to));
    EXPECT(from == 0 && to == 0.125);
    OK(odelet_element_coefficients(solution, 0, 0, B, &count));
    EXPECT(count == 10);
    NEAR(B[0], -sin(0.125) / 32); /* half the change of q y' */
    odelet_solution_free(solution);
}

static void ensemble(odelet_solver *s)
{
    double stiffness[] = {4, 9}, y[] = {1, 0, 1, 0}, x_end[2];
    odelet_status status[2];
    OK(odelet_solve_ensemble(s, 2, (void *[]){stiffness, stiffness + 1}, 0, y, 1, y, x_end, status,
                             0));
    NEAR(y[0], cos(2));
    NEAR(y[2], cos(3));
    EXPECT(x_end[1] == 1 && status[1] == ODELET_OK);
}

static void pauses(odelet_solver *s)
{
    double y[] = {1, 0};
    OK(odelet_add_event(s, position, ODELET_FALLING, reflect));
    OK(odelet_set_progress(s, cancel));
    OK(odelet_start(s, 0, y, INFINITY));
    EXPECT(odelet_advance(s, 3, y) == ODELET_CANCELLED);
    OK(odelet_set_progress(s, NULL));
    OK(odelet_set_work_limit(s, 1));
    EXPECT(odelet_advance(s, 3, y) == ODELET_WORK_LIMIT);
    EXPECT(strstr(odelet_message(s), odelet_status_text(ODELET_WORK_LIMIT)));
    OK(odelet_set_work_limit(s, 0));
    EXPECT(odelet_advance(s, 3, y) == ODELET_STOPPED);
    NEAR(odelet_x(s), acos(0));
    OK(odelet_advance(s, 3, y));
    NEAR(y[0], -cos(3));
}

static void stiff_problem(void)
{
    double y[] = {1, 0};
    odelet_solver *s = odelet_new_batch(2, chain, NULL);
    OK(odelet_set_component_tolerance(s, 1e-9, (const double[]){1e-9, 1e-15}));
    OK(odelet_set_band(s, 1, 0));
    OK(odelet_set_jacobian(s, chain_jacobian));
    OK(odelet_set_non_negative(s, (const bool[]){true, true}));
    OK(odelet_solve(s, 0, y, 2, y, NULL));
    NEAR((1e6 - 1) * y[1], exp(-2));
    EXPECT(odelet_count(s, ODELET_NEWTON_ELEMENTS) > 0);
    odelet_free(s);
}

static void integrals(void)
{
    double value = 0, error = 1;
    odelet_solver *s = odelet_new(1, inverse_root, NULL);
    OK(odelet_set_y_independent(s, true));
    OK(odelet_set_stops(s, 1, &value));
    OK(odelet_solve(s, -1, &value, 4, &value, NULL));
    NEAR(value, 6);
    EXPECT(odelet_error_estimate(s, 0) < 1e-8);
    EXPECT(odelet_solve(s, 1, &value, INFINITY, &value, NULL) == ODELET_DIVERGENT);
    odelet_free(s);
    OK(odelet_integrate(bell, NULL, -INFINITY, INFINITY, 1e-10, 0, &value, &error));
    NEAR(value * value, acos(-1));
    EXPECT(error < 1e-9);
}

int main(void)
{
    double stiffness = 1;
    odelet_solver *s = odelet_new(2, spring, &stiffness);
    stored_solution(s);
    ensemble(s);
    pauses(s);
    odelet_free(s);
    stiff_problem();
    integrals();
    EXPECT(strncmp(odelet_version(), "1.", 2) == 0);
    return failures > 0;
}
