/* Draws one line with a bounded number of points. The pen remembers the pixels that it has inked,
 * and leaves out the strokes that would ink no other. So a dense oscillation fills its envelope,
 * and an orbit that repeats is drawn about once. */
#ifndef CLI_PEN_H
#define CLI_PEN_H

#include "extent.h"
#include "polyline.h"

#include <stdint.h>

/* The part of the plane that a line covers, cut into pixels. */
typedef struct canvas {
    extent width, height;
    size_t columns, rows;
} canvas;

typedef struct pen {
    canvas area;
    point pixel;         /* its size */
    size_t exact_points; /* nothing is left out until the line has this many */
    polyline line;
    uint8_t *ink; /* a bit for each pixel; NULL until it is needed */
    point latest; /* NaN after a gap */
    bool is_down; /* the line ends at `latest` */
} pen;

pen pen_new(canvas area, size_t exact_points);
/* A point that is not finite makes a gap. */
void pen_draw_to(pen *nib, point next);
/* Goes on from `next`, without the stroke that leads there. */
void pen_move_to(pen *nib, point next);
/* False also for a point that is not finite. */
bool pen_finds_blank(const pen *nib, point place);
/* Frees the pen and returns its line, as in `polyline.kept`. */
number_list pen_finish(pen *nib);

#endif
