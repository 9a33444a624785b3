#include "progression.h"

#include "scalar/scalar.h"

#include <stdbool.h>

/* In steps. Lets 0.1..4.1 reach its end although the difference rounds to just under 4. */
#define SLACK 1e-9

static bool try_scale(progression *p, double scale)
{
    const double first = rint(p->first * scale);
    const double step = rint(p->step * scale);
    const bool is_whole = first / scale == p->first && step / scale == p->step;
    *p = is_whole ? (progression){first, step, scale, p->count, p->last} : *p;
    return is_whole;
}

/* For a decimal step, or one such as 1/52. */
static void make_whole(progression *p)
{
    double scale = 1;
    for (int digits = 0; digits < DBL_DIG; digits++) {
        if (try_scale(p, scale)) {
            return;
        }
        scale *= 10;
    }
    try_scale(p, rint(1 / fabs(p->step)));
}

const char *odl_make_progression(progression *p, double first, double last, double step)
{
    const bool has_step = !isnan(step);
    const double size = has_step ? fabs(step) : 1;
    if (has_step && (isinf(size) || size <= 2 * spacing(first))) {
        return "the step must be finite, and large enough to change the first value";
    }
    if (step < 0 && last > first) {
        return "this step leads away from the end";
    }
    const double steps = fabs(last - first) / size;
    const double slack =
        SLACK +
        (has_step && isfinite(last) ? smaller(spacing(fabs(first) + fabs(last)) / size, 0.25) : 0);
    *p = (progression){first, copysign(size, last - first), 1, floor(steps + slack) + 1, last};
    if (has_step) {
        make_whole(p);
    }
    if (isfinite(last) && !(has_step && steps - (p->count - 1) <= slack)) {
        p->last = p->count > 1 ? (p->first + (p->count - 1) * p->step) / p->scale : first;
    }
    return NULL;
}

double odl_progression_value(const progression *p, double index)
{
    return index == p->count - 1 ? p->last : (p->first + index * p->step) / p->scale;
}

double odl_progression_next(const progression *p, double x, double end)
{
    const double nearest =
        clamp(rint((x * p->scale - p->first) / p->step), 0, smaller(p->count - 1, DBL_MAX));
    double next = NAN;
    for (int offset = -1; offset <= 1 && p->count > 0; offset++) {
        const double index = clamp(nearest + offset, 0, p->count - 1);
        const double value = odl_progression_value(p, index);
        const bool is_in_range = value >= smaller(x, end) && value <= larger(x, end);
        next = is_in_range && !(end < x ? next > value : next < value) ? value : next;
    }
    return next;
}
