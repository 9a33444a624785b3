/* The least and the greatest of some numbers. */
#ifndef CLI_EXTENT_H
#define CLI_EXTENT_H

#include <math.h>
#include <stdbool.h>

typedef struct extent {
    double low, high;
} extent;

#define NO_EXTENT ((extent){INFINITY, -INFINITY})

static inline bool is_empty(extent range)
{
    return range.low > range.high;
}

static inline extent united(extent a, extent b)
{
    return (extent){fmin(a.low, b.low), fmax(a.high, b.high)};
}

/* Ignores a value that is not finite. */
static inline extent widened(extent range, double value)
{
    return isfinite(value) ? united(range, (extent){value, value}) : range;
}

/* Half, so that it cannot overflow. */
static inline double half_span(extent range)
{
    return range.high / 2 - range.low / 2;
}

static inline double magnitude(extent range)
{
    return is_empty(range) ? 0 : fmax(fabs(range.low), fabs(range.high));
}

#endif
