#include "pen.h"

#include <float.h>
#include <stdlib.h>

static const double STRAY_SHARE = 1.5e-4; /* of a line's extent: a tenth of a pixel */
static const double JOINED_PIXELS = 2;    /* a shorter gap is closed: it would show as a flaw */
/* The extent comes from a sample of the line, whose peaks may lie just beyond it. */
static const double MARGIN_PIXELS = 8;

static double share_of(extent range, double share)
{
    return is_empty(range) ? DBL_MIN : fmax(2 * share * half_span(range), DBL_MIN);
}

pen pen_new(canvas area, size_t exact_points)
{
    return (pen){
        .area = area,
        .pixel = {share_of(area.width, 1 / ((double)area.columns - 2 * MARGIN_PIXELS)),
                  share_of(area.height, 1 / ((double)area.rows - 2 * MARGIN_PIXELS))},
        .exact_points = exact_points,
        .line.tolerance = {share_of(area.width, STRAY_SHARE), share_of(area.height, STRAY_SHARE)},
        .latest = {NAN, NAN}};
}

static bool is_finite(point place)
{
    return isfinite(place.x) && isfinite(place.y);
}

static point in_pixels(const pen *nib, point place)
{
    return (point){(place.x - nib->area.width.low) / nib->pixel.x + MARGIN_PIXELS,
                   (place.y - nib->area.height.low) / nib->pixel.y + MARGIN_PIXELS};
}

static bool is_on_canvas(const pen *nib, point pixel)
{
    return pixel.x >= 0 && pixel.x < (double)nib->area.columns && pixel.y >= 0 &&
           pixel.y < (double)nib->area.rows;
}

static size_t bit_of(const pen *nib, point pixel)
{
    return (size_t)(int)pixel.x * nib->area.rows + (size_t)(int)pixel.y;
}

static bool is_inked(const pen *nib, size_t bit)
{
    return nib->ink && (nib->ink[bit / 8] >> bit % 8 & 1) != 0;
}

/* Returns whether the stroke shows. One that leaves the canvas always does. */
static bool ink_stroke(pen *nib, point from, point to)
{
    const point a = in_pixels(nib, from), b = in_pixels(nib, to);
    if (!is_on_canvas(nib, a) || !is_on_canvas(nib, b)) {
        return true;
    }
    if (!nib->ink) {
        nib->ink = allocate((nib->area.columns * nib->area.rows + 7) / 8, 1);
    }
    const int steps = 1 + (int)fmax(fabs(b.x - a.x), fabs(b.y - a.y));
    const point step = {(a.x - b.x) / steps, (a.y - b.y) / steps};
    bool shows = false;
    for (int i = 0; i < steps; i++) {
        const size_t bit = bit_of(nib, (point){b.x + i * step.x, b.y + i * step.y});
        shows = shows || !is_inked(nib, bit);
        nib->ink[bit / 8] |= (uint8_t)(1U << bit % 8);
    }
    return shows;
}

static void put_down(pen *nib, point place)
{
    const point end = nib->line.latest;
    if (fabs(place.x - end.x) > JOINED_PIXELS * nib->pixel.x ||
        fabs(place.y - end.y) > JOINED_PIXELS * nib->pixel.y) {
        polyline_close(&nib->line);
    }
    polyline_add(&nib->line, place);
}

void pen_draw_to(pen *nib, point next)
{
    const bool is_exact = nib->line.kept.count / 2 < nib->exact_points;
    if (is_exact || !is_finite(next)) {
        polyline_add(&nib->line, next);
        nib->is_down = true;
    } else if (is_finite(nib->latest) && ink_stroke(nib, nib->latest, next)) {
        if (!nib->is_down) {
            put_down(nib, nib->latest);
        }
        polyline_add(&nib->line, next);
        nib->is_down = true;
    } else {
        nib->is_down = false;
    }
    nib->latest = next;
}

void pen_move_to(pen *nib, point next)
{
    nib->latest = next;
    nib->is_down = false;
}

bool pen_finds_blank(const pen *nib, point place)
{
    const point pixel = in_pixels(nib, place);
    return is_finite(place) && (!is_on_canvas(nib, pixel) || !is_inked(nib, bit_of(nib, pixel)));
}

number_list pen_finish(pen *nib)
{
    if (!nib->is_down && is_finite(nib->latest)) {
        put_down(nib, nib->latest); /* so that the axis reaches the end */
    }
    free(nib->ink);
    polyline_close(&nib->line);
    return nib->line.kept;
}
