/* Thins a stream of closely spaced points to the few that draw the same line. */
#ifndef CLI_POLYLINE_H
#define CLI_POLYLINE_H

#include "base/allocation.h"

#include <stdbool.h>

typedef struct point {
    double x, y;
} point;

/* Starts zeroed but for `tolerance`. Free `kept.items` afterwards. */
typedef struct polyline {
    point tolerance;  /* how far the line may stray along each axis; positive */
    number_list kept; /* x and y in turn; a pair of NaNs is a gap */
    bool is_open;
    point anchor, latest; /* the last point kept, and the last one seen */
    /* A segment from the anchor passes every point since if its angle lies within [low, high] of
     * `heading`. `reach` is the distance of the farthest, in tolerances. */
    double heading, low, high, reach;
} polyline;

/* A point that is not finite makes a gap. */
void polyline_add(polyline *line, point next);
/* Ends the current stretch; call it after the last point. */
void polyline_close(polyline *line);

#endif
