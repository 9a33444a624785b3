/* False position with the Illinois rule, and a bisection whenever two steps have not halved the
 * bracket. */
#include "bracket.h"

#include "scalar.h"

#include <stdbool.h>

static double strictly_inside(const bracket *b, double share)
{
    const double x = b->near + share * (b->far - b->near);
    const double first = next_toward(b->near, b->far);
    const double last = next_toward(b->far, b->near);
    return clamp(x, smaller(first, last), larger(first, last));
}

static bool is_narrow(const bracket *b, double width)
{
    return !(fabs(b->far - b->near) > width) || next_toward(b->near, b->far) == b->far;
}

void odl_narrow_bracket(bracket *b, double (*f)(double x, const void *context), const void *context,
                        double width)
{
    double pull_near = fabs(b->f_near);
    double pull_far = fabs(b->f_far);
    double width_before = 0;
    bool moved_near = false;
    for (unsigned step = 1; step <= 3 * MOST_HALVINGS && !is_narrow(b, width); step++) {
        const double share = pull_near / (pull_near + pull_far);
        width_before = step % 3 == 1 ? fabs(b->far - b->near) : width_before;
        const bool slow = step % 3 == 0 && fabs(b->far - b->near) > width_before / 2;
        const double x = strictly_inside(b, slow || isnan(share) ? 0.5 : share);
        const double value = f(x, context);
        const bool is_near = b->f_near > 0 ? value > 0 : value < 0;
        const double damping = step > 1 && is_near == moved_near ? 0.5 : 1;
        if (is_near) {
            *b = (bracket){x, b->far, value, b->f_far};
            pull_near = fabs(value);
            pull_far *= damping;
        } else {
            *b = (bracket){b->near, x, b->f_near, value};
            pull_far = fabs(value);
            pull_near *= damping;
        }
        moved_near = is_near;
    }
}
