/* The double-range integral of Gebremedhin and Weatherford (arXiv:1806.01638, eqs. 20 and 21):
 *
 *   I    = integral from 0 to infinity of exp(-2 b2 x) x^14 k_-13(b2 x) J(x) dx,
 *   J(x) = integral from 0 to x        of exp(-2 b1 t) t^12 i_-11(b1 t) dt.
 *
 * J is propagated once, stored, and looked up inside the outer integrand. The modified spherical
 * Bessel functions obey k_-13 = k_12 and i_-11 = i_10 + k_10, with k_0(z) = exp(-z) / z. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

static const double FAR = 300; /* past this z, both integrands are below 1e-100 of their peaks */

/* z^(n+1) k_n(z), by the recurrence of the reverse Bessel polynomials. */
static double scaled_k(int n, double z)
{
    double previous = 1, current = 1 + z;
    for (int m = 2; m <= n; m++) {
        const double next = (2 * m - 1) * current + z * z * previous;
        previous = current;
        current = next;
    }
    return current * exp(-z);
}

static double i_10(double z)
{
    double sum = 0, term = pow(z, 10) / 13749310575.0; /* 21!! */
    for (int m = 1; sum + term > sum; m++) {
        sum += term;
        term *= z * z / (2 * m * (2 * m + 21));
    }
    return sum;
}

static int inner(double t, const double *J, double *slope, void *data)
{
    (void)J;
    const double b1 = *(const double *)data, z = b1 * t;
    *slope = z > FAR ? 0 : exp(-2 * z) * (pow(t, 12) * i_10(z) + t * scaled_k(10, z) / pow(b1, 11));
    return 0;
}

typedef struct {
    double b2;
    const odelet_solution *J;
} outer_data;

static double outer(double x, void *data)
{
    const outer_data *given = data;
    const double z = given->b2 * x;
    double J = NAN;
    odelet_eval(given->J, x, &J, NULL); /* far out, this is the limit of J */
    return z > FAR ? 0 : exp(-2 * z) * x * scaled_k(12, z) / pow(given->b2, 13) * J;
}

static odelet_status print_rows(double b1)
{
    odelet_solver *s = odelet_new(1, inner, &b1);
    odelet_set_y_independent(s, true);
    odelet_set_tolerance(s, 1e-14, 0);
    odelet_solution *J = NULL;
    double value = 0;
    odelet_status status = odelet_solve(s, 0, &value, INFINITY, &value, &J);
    odelet_free(s);

    for (int power = -1; power <= 1 && status == ODELET_OK; power++) {
        outer_data given = {pow(2, power), J};
        status = odelet_integrate(outer, &given, 0, INFINITY, 1e-14, 0, &value, NULL);
        printf("%3.1f  %3.1f  %.16e\n", b1, given.b2, value);
    }
    odelet_solution_free(J);
    return status;
}

int main(void)
{
    puts("b1   b2   I");
    odelet_status status = ODELET_OK;
    for (int power = -1; power <= 1 && status == ODELET_OK; power++)
        status = print_rows(pow(2, power));
    if (status != ODELET_OK)
        fprintf(stderr, "%s\n", odelet_status_text(status));
    return status == ODELET_OK ? 0 : 1;
}
