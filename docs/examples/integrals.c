/* The first table of Gebremedhin and Weatherford (arXiv:1806.01638): the 15 integrals of Bailey,
 * Jeyabalan and Li. Singular ends and infinite ranges are passed as they stand. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

#define HALF_PI 1.57079632679489661923

typedef struct {
    int row, evaluations;
} job;

static double integrand(double x, void *data)
{
    job *current = data;
    current->evaluations++;
    // clang-format off
    switch (current->row) {
    case 1:  return x * log(1 + x);
    case 2:  return x * x * atan(x);
    case 3:  return exp(x) * cos(x);
    case 4:  return atan(sqrt(2 + x * x)) / ((1 + x * x) * sqrt(2 + x * x));
    case 5:  return sqrt(x) * log(x);
    case 6:  return sqrt(1 - x * x);
    case 7:  return sqrt(x) / sqrt(1 - x * x);
    case 8:  return log(x) * log(x);
    case 9:  return log(cos(x));
    case 10: return sqrt(tan(x));
    case 11: return 1 / (1 + x * x);
    case 12: return exp(-x) / sqrt(x);
    case 13: return exp(-x * x / 2);
    case 14: return exp(-x) * cos(x);
    default: return sin(x) / x;
    }
    // clang-format on
}

static const double UPPER_LIMIT[15] = {1,        1,        HALF_PI,  1,        1,
                                       1,        1,        1,        HALF_PI,  HALF_PI,
                                       INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};

int main(void)
{
    puts("row  value                 estimate  evaluations");
    for (int row = 1; row <= 15; row++) {
        job current = {row, 0};
        double value, error;
        const odelet_status status = odelet_integrate(integrand, &current, 0, UPPER_LIMIT[row - 1],
                                                      1e-14, 0, &value, &error);
        printf("%3d  %-20.17g  %8.1e  %11d  %s\n", row, value, error, current.evaluations,
               odelet_status_text(status));
        /* Where rounding keeps 14 digits out of reach, the value and its estimate still stand. */
        if (status != ODELET_OK && status != ODELET_TOLERANCE_UNREACHABLE)
            return 1;
    }
    return 0;
}
