/* Scalar helpers. libm's fmax and fmin are calls; these compile to one instruction. */
#ifndef ODELET_SCALAR_H
#define ODELET_SCALAR_H

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define UNROLLED _Pragma("GCC unroll 8")

#define LANE_ALIGNMENT 64 /* bytes, of every array that a kernel loads */
#define PI 3.14159265358979323846
#define LN2 0.69314718055994530942
/* From the largest double to the smallest: no bisection needs more. */
#define MOST_HALVINGS (DBL_MAX_EXP - DBL_MIN_EXP + DBL_MANT_DIG + 1)
#define NEAR_OVERFLOW 1e290

/* Both return b if either is NaN. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double clamp(double x, double lowest, double highest)
{
    return smaller(highest, larger(lowest, x));
}

static inline size_t fewer(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Between one and two spacings of the doubles at x. */
static inline double spacing(double x)
{
    return DBL_EPSILON * fabs(x);
}

/* The next double that arithmetic can tell from x. Where subnormal numbers are flushed to zero,
 * as in a program linked with -ffast-math, that is not always nextafter's. */
static inline double next_toward(double x, double goal)
{
    const double next = nextafter(x, goal);
    return next - x != 0 ? next : fabs(goal - x) > DBL_MIN ? x + copysign(DBL_MIN, goal - x) : goal;
}

/* From 1 to 2, and without a pattern in i that a problem's structure could share: the fractional
 * parts of the multiples of the golden ratio. */
static inline double uneven(size_t i)
{
    return 1 + (double)(uint32_t)((i + 1) * UINT32_C(0x9e3779b9)) * 0x1p-32;
}

static inline uint64_t bits_of(double x)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline double from_bits(int64_t bits)
{
    double x = 0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* x^power to within 10%, for x >= 0 and |power| <= 1/2. The bits of a double are a piecewise linear
 * logarithm, which is all that step control needs, at a tenth of pow's latency. */
static inline double rough_power(double x, double power)
{
    const int64_t one = (int64_t)bits_of(1.0);
    return from_bits(one + (int64_t)((double)((int64_t)bits_of(x) - one) * power));
}

/* sqrt(a / b) in the same way, for a and b that are not negative. */
static inline double rough_root_of_ratio(double a, double b)
{
    return from_bits((int64_t)bits_of(1.0) + (int64_t)(bits_of(a) / 2) - (int64_t)(bits_of(b) / 2));
}

static inline void copy_values(double *to, const double *from, size_t count)
{
    memmove(to, from, count * sizeof *to);
}

static inline void zero_values(double *to, size_t count)
{
    memset(to, 0, count * sizeof *to);
}

/* The index of the first NaN or infinity, or count if there is none. */
static inline size_t first_not_finite(const double *values, size_t count)
{
    size_t i = 0;
    while (i < count && isfinite(values[i])) {
        i++;
    }
    return i;
}

#endif
