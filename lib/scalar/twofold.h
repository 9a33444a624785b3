/* A number as the unevaluated sum of two doubles, which holds about 32 digits. Unlike long double
 * it is the same on every platform. The sums and products are Knuth's and Dekker's. */
#ifndef ODELET_TWOFOLD_H
#define ODELET_TWOFOLD_H

#include <math.h>

typedef struct {
    double high, low; /* `high` is the number, rounded */
} twofold;

static inline twofold exactly(double x)
{
    return (twofold){x, 0};
}

static inline twofold exact_sum(double a, double b)
{
    const double sum = a + b;
    const double from_b = sum - a;
    return (twofold){sum, (a - (sum - from_b)) + (b - from_b)};
}

static inline twofold add(twofold a, twofold b)
{
    const twofold sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

static inline twofold subtract(twofold a, twofold b)
{
    return add(a, (twofold){-b.high, -b.low});
}

static inline twofold multiply(twofold a, twofold b)
{
    const double product = a.high * b.high;
    return exact_sum(product, fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}

static inline twofold divide(twofold a, twofold b)
{
    const double quotient = a.high / b.high;
    return exact_sum(quotient, subtract(a, multiply(exactly(quotient), b)).high / b.high);
}

static inline twofold shifted(twofold a, double by)
{
    return add(a, exactly(by));
}

/* a times numerator / denominator */
static inline twofold times_ratio(twofold a, double numerator, double denominator)
{
    return divide(multiply(a, exactly(numerator)), exactly(denominator));
}

#endif
