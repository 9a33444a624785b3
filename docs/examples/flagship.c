/* y' = cos(pi x y) for y(0) = 1 to 10, solved to x = 24 at the limit of double precision.
 * Gebremedhin and Weatherford (arXiv:1806.01638) take up to 1.1 billion evaluations for 2e-13. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>
#include <time.h>

static const double PI = 3.14159265358979323846;

/* y(24), from Radau IIA in 128-bit arithmetic. */
static const double REFERENCE[10] = {
    0.02084486541901091537, 0.1042243272701065679, 0.2709832536332452563, 0.4377421872801531197,
    0.6878806112220092206,  0.9380190768110347090, 1.271537122002663191,  1.688434875810216838,
    2.105332915402793782,   2.605611041676119465};

static int slope(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = cos(PI * x * y[0]);
    return 0;
}

static double microseconds_since(struct timespec start)
{
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)(now.tv_sec - start.tv_sec) * 1e6 + (double)(now.tv_nsec - start.tv_nsec) / 1e3;
}

static bool print_table(odelet_solver *s, odelet_method method, const char *title)
{
    odelet_set_method(s, method);
    printf("\n%s\ny(0)  y(24)                 rel. error  elements  evaluations  time/us\n", title);
    for (int start = 1; start <= 10; start++) {
        struct timespec clock;
        timespec_get(&clock, TIME_UTC);
        double y = start;
        if (odelet_solve(s, 0, &y, 24, &y, NULL) != ODELET_OK)
            return false;
        const double time = microseconds_since(clock);
        printf("%4d  %-20.17g  %10.1e  %8llu  %11llu  %7.0f\n", start, y,
               fabs(y / REFERENCE[start - 1] - 1),
               (unsigned long long)odelet_count(s, ODELET_ELEMENTS),
               (unsigned long long)odelet_count(s, ODELET_EVALUATIONS), time);
    }
    return true;
}

int main(void)
{
    odelet_solver *s = odelet_new(1, slope, NULL);
    odelet_set_tolerance(s, 1e-14, 1e-16);
    puts("y' = cos(pi x y) at rtol 1e-14, atol 1e-16");
    const bool solved = print_table(s, ODELET_AUTO, "The default method") &&
                        print_table(s, ODELET_FIXED_POINT, "Fixed point alone, as in the paper");
    if (!solved)
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s);
    return solved ? 0 : 1;
}
