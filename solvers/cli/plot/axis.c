#include "axis.h"

#include "base/round_trip.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* A tick's label has six digits, and ticks are about a tenth of the range apart. */
static const double NARROW_SHARE = 1e-4;

/* The number with the fewest digits that is no farther from the range than the range is wide. */
static double round_number_near(extent range)
{
    const double middle = range.low + half_span(range);
    for (int digits = 1; digits < DBL_DECIMAL_DIG; digits++) {
        number_text rounded;
        snprintf(rounded.text, sizeof rounded.text, "%.*g", digits, middle);
        const double candidate = strtod(rounded.text, NULL);
        if (fabs(candidate - middle) <= 3 * half_span(range)) {
            return candidate;
        }
    }
    return middle;
}

axis axis_for(extent range, bool is_log)
{
    const bool is_narrow =
        !is_log && range.low < range.high && 2 * half_span(range) < NARROW_SHARE * magnitude(range);
    return (axis){range, is_log, is_narrow ? round_number_near(range) : 0};
}

double axis_value(const axis *scale, double coordinate)
{
    return scale->is_log ? pow(10, coordinate) : coordinate - scale->origin;
}

void append_axis_label(byte_list *label, const axis *scale, const char *name)
{
    append_text(label, name);
    if (scale->origin != 0) {
        append_format(label, "%s %c %s", *name ? "" : "value", scale->origin > 0 ? '-' : '+',
                      round_trip(fabs(scale->origin)).text);
    }
}
