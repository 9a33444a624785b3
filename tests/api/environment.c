/* The caller's floating-point traps and rounding mode change nothing, and are left as they were.
 * Each test is a new process, so its first solve also builds the tables. */
#define _GNU_SOURCE
#include "support.h"

#include <fenv.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RESULTS = 16 };

/* The callbacks divide by 0 and overflow, as formulas do at the points that a solver tries. */
static int lane_emden(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1];
    dydx[1] = -y[0] - 2 * y[1] / x;
    return 0;
}

static double planck(double x, void *data)
{
    (void)data;
    return x * x * x / (exp(x) - 1);
}

/* Does no arithmetic of its own. Returns how many calls gave an unexpected status. */
static int exercise(double *out)
{
    static const double start[] = {1, 0, 1, 0, 1, 0};
    double rate = 1e6;
    int wrong = 0;
    odelet_solution *solution = NULL;
    odelet_solver *s = odelet_new(2, lane_emden, NULL);
    wrong += odelet_set_tolerance(s, NAN, 0) != ODELET_BAD_ARGUMENT;
    wrong += odelet_set_first_step(s, NAN) != ODELET_BAD_ARGUMENT;
    wrong += odelet_set_max_step(s, NAN) != ODELET_BAD_ARGUMENT;
    wrong += odelet_set_stops(s, 1, (const double[]){NAN}) != ODELET_BAD_ARGUMENT;
    wrong += odelet_solve(s, NAN, start, 1, out, NULL) != ODELET_BAD_ARGUMENT;
    wrong += odelet_solve(s, 0, start, 3, out, &solution) != ODELET_OK;
    wrong += odelet_eval(solution, 1.1, out + 2, NULL) != ODELET_OK;
    wrong += odelet_solve_ensemble(s, 3, NULL, 0, start, 2, out + 4, NULL, NULL, 2) != ODELET_OK;
    wrong += odelet_add_event(s, event_first_component, ODELET_EITHER, NULL) != ODELET_OK;
    wrong += odelet_solve(s, 0, start, INFINITY, out + 10, NULL) != ODELET_STOPPED;
    odelet_solution_free(solution);
    odelet_free(s);

    s = odelet_new(1, rhs_pulled_to_sine, &rate);
    wrong += odelet_start(s, 0, start, 2) != ODELET_OK;
    wrong += odelet_advance(s, NAN, out + 12) != ODELET_BAD_ARGUMENT;
    wrong += odelet_advance(s, 1, out + 12) != ODELET_OK;
    wrong += odelet_step(s, out + 13) != ODELET_OK;
    wrong += odelet_eval_step(s, odelet_x(s), NULL, out + 13) != ODELET_OK;
    odelet_free(s);
    return wrong +
           (odelet_integrate(planck, NULL, 0, INFINITY, 1e-12, 0, out + 14, out + 15) != ODELET_OK);
}

/* From another process, which has tables of its own. */
static void exercise_in_usual_modes(double *out)
{
    int ends[2];
    ck_assert(pipe(ends) == 0);
    const pid_t child = fork();
    if (child == 0)
        _exit(exercise(out) != 0 || write(ends[1], out, RESULTS * sizeof *out) < 0);
    close(ends[1]);
    ck_assert(read(ends[0], out, RESULTS * sizeof *out) == RESULTS * sizeof *out);
    waitpid(child, NULL, 0);
    assert_close(out[0], sin(3) / 3, 1e-8, 0);
    assert_close(out[12], sin(1), 1e-8, 0);
    assert_close(out[14], pow(PI, 4) / 15, 1e-12, 0);
}

static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

START_TEST(the_rounding_mode_changes_no_bit)
{
    double usual[RESULTS], directed[RESULTS], afterward[RESULTS];
    exercise_in_usual_modes(usual);
    fesetround(modes[_i]);
    const int wrong = exercise(directed), mode = fegetround();
    fesetround(FE_TONEAREST);
    assert_same(wrong + exercise(afterward), 0);
    assert_same(mode, modes[_i]);
    ck_assert_mem_eq(directed, usual, sizeof usual);
    ck_assert_mem_eq(afterward, usual, sizeof usual);
}
END_TEST

#if defined(__GLIBC__) && defined(__x86_64__)
START_TEST(traps_do_not_fire_and_stay_on)
{
    double usual[RESULTS], trapped[RESULTS];
    exercise_in_usual_modes(usual);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_ALL_EXCEPT);
    const int wrong = exercise(trapped), traps = fegetexcept();
    fedisableexcept(FE_ALL_EXCEPT);
    assert_same(wrong, 0);
    assert_same(traps, FE_ALL_EXCEPT);
    ck_assert_mem_eq(trapped, usual, sizeof usual);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    add_for_each_row(tests, the_rounding_mode_changes_no_bit, modes);
#if defined(__GLIBC__) && defined(__x86_64__)
    tcase_add_test(tests, traps_do_not_fire_and_stay_on);
#endif
}
