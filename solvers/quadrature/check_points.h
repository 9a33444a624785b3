/* Places ahead where f has shown something. An element that covers one must reproduce f there, so
 * a peak that was met once is not stepped over. */
#ifndef ODELET_CHECK_POINTS_H
#define ODELET_CHECK_POINTS_H

#include "core/course.h"

enum { MOST_CHECK_POINTS = 16 };

typedef struct {
    size_t count;
    double x[MOST_CHECK_POINTS]; /* oldest first */
} check_points;

static inline void add_check_point(check_points *list, double x)
{
    if (list->count == MOST_CHECK_POINTS) {
        copy_values(list->x, list->x + 1, --list->count);
    }
    list->x[list->count++] = x;
}

static inline void drop_passed_points(check_points *list, const course *c, double here)
{
    size_t kept = 0;
    for (size_t k = 0; k < list->count; k++) {
        if (before(c, here, list->x[k])) {
            list->x[kept++] = list->x[k];
        }
    }
    list->count = kept;
}

#endif
