#include "polyline.h"

#include <math.h>

static void keep(polyline *line, point corner)
{
    append_number(&line->kept, corner.x);
    append_number(&line->kept, corner.y);
    line->anchor = corner;
    line->reach = 0;
}

/* Narrows the range of angles so that the segment can end at `next`, if that is possible. */
static bool extend(polyline *line, point next)
{
    const double dx = (next.x - line->anchor.x) / line->tolerance.x;
    const double dy = (next.y - line->anchor.y) / line->tolerance.y;
    const double distance = hypot(dx, dy);
    if (distance < line->reach) {
        return false; /* the curve has turned back */
    }
    if (distance <= 1) {
        return true;
    }
    if (line->reach == 0) {
        line->heading = atan2(dy, dx);
        line->low = -M_PI;
        line->high = M_PI;
    }
    const double angle = remainder(atan2(dy, dx) - line->heading, 2 * M_PI);
    if (angle < line->low || angle > line->high) {
        return false;
    }
    const double slack = asin(1 / distance);
    line->low = fmax(line->low, angle - slack);
    line->high = fmin(line->high, angle + slack);
    line->reach = distance;
    return true;
}

void polyline_add(polyline *line, point next)
{
    if (!isfinite(next.x) || !isfinite(next.y)) {
        polyline_close(line);
        return;
    }
    if (!line->is_open) {
        if (line->kept.count > 0) {
            keep(line, (point){NAN, NAN});
        }
        keep(line, next);
        line->is_open = true;
    } else if (!extend(line, next)) {
        keep(line, line->latest);
        extend(line, next);
    }
    line->latest = next;
}

void polyline_close(polyline *line)
{
    if (line->is_open) {
        keep(line, line->latest);
        line->is_open = false;
    }
}
