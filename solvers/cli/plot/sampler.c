/* Elements crowd where the solution moves fast, so sampling each of them resolves every feature.
 * A first pass estimates each line's extent, and a second draws. Of very many elements each is
 * looked at in one point only, and drawn if that point or a neighbour's is on a blank pixel. */
#include "sampler.h"

#include "base/interrupts.h"
#include "pen.h"

#include <stdlib.h>

/* An element holds at most about one oscillation, which 64 chords draw within a pixel. Many lines
 * of many elements get fewer, since only their envelopes can be seen. */
static const double MOST_PER_ELEMENT = 64, LEAST_PER_ELEMENT = 8, VALUES_PER_FIGURE = 2e7;
/* Over the whole range, for a formula that varies faster than the states. */
static const double LEAST_PER_RANGE = 4000;
static const double GOLDEN_SECTION = 0.6180339887498949;
enum {
    MANY_ELEMENTS = 30000,      /* a third of a second, if all are drawn */
    LOOKS_IN_A_HURRY = 1000000, /* after Ctrl-C: half a second, and two for each pixel */
    SURVEY_PER_ELEMENT = 8,
    EXACT_POINTS = 20000, /* in a figure: gnuplot draws so many at once */
    LEAST_EXACT_POINTS = 500,
    COLUMNS = 900, /* of pixels: a little more than a panel has */
    ROWS = 520,
    COARSEST_PIXEL = 6
};

typedef struct sampler {
    const plot_style *style;
    const plotted_path *path;
    size_t elements;
    double per_element;
    double *coordinates; /* of the latest sample */
    extent *extents;     /* of each coordinate */
    pen *pens;           /* of each formula */
} sampler;

typedef void (*visitor)(const sampler *pass, double x);

static void locate(const sampler *pass, double x)
{
    const bool found = pass->path->locate(pass->path->data, x, pass->coordinates);
    for (size_t i = 0; i <= pass->style->formula_count; i++) {
        if (!found) {
            pass->coordinates[i] = NAN;
        } else if (i == 0 ? pass->style->log_x : pass->style->log_y) {
            pass->coordinates[i] = log10(pass->coordinates[i]);
        }
    }
}

static point located(const sampler *pass, size_t formula)
{
    return (point){pass->coordinates[0], pass->coordinates[formula + 1]};
}

static void survey_at(const sampler *pass, double x)
{
    locate(pass, x);
    for (size_t i = 0; i <= pass->style->formula_count; i++) {
        pass->extents[i] = widened(pass->extents[i], pass->coordinates[i]);
    }
}

static void draw_to(const sampler *pass, double x)
{
    locate(pass, x);
    for (size_t i = 0; i < pass->style->formula_count; i++) {
        pen_draw_to(&pass->pens[i], located(pass, i));
    }
}

static void move_to(const sampler *pass, double x)
{
    locate(pass, x);
    for (size_t i = 0; i < pass->style->formula_count; i++) {
        pen_move_to(&pass->pens[i], located(pass, i));
    }
}

static bool is_blank_at(const sampler *pass, double x)
{
    locate(pass, x);
    for (size_t i = 0; i < pass->style->formula_count; i++) {
        if (pen_finds_blank(&pass->pens[i], located(pass, i))) {
            return true;
        }
    }
    return false;
}

static double clamp(double x, double a, double b)
{
    return fmin(fmax(x, fmin(a, b)), fmax(a, b));
}

static double between(double from, double to, double weight)
{
    return clamp((1 - weight) * from + weight * to, from, to);
}

/* Stretch i of the range runs from edge i to edge i + 1. The last follows the last element. */
static double edge(const sampler *pass, size_t index)
{
    const plotted_path *path = pass->path;
    double from = 0, to = 0;
    if (index == 0 || odelet_element_bounds(path->solution, index - 1, &from, &to) != ODELET_OK) {
        return index == 0 ? path->from : path->to;
    }
    return clamp(to, path->from, path->to);
}

static double share_of_range(const sampler *pass, double from, double to)
{
    return fmin((to / 2 - from / 2) / (pass->path->to / 2 - pass->path->from / 2), 1);
}

/* Leaves out the start, and visits both sides of the end, so that a reset is drawn upright. */
static void visit_stretch(const sampler *pass, size_t index, double least, visitor visit)
{
    const double from = edge(pass, index), to = edge(pass, index + 1);
    if (from == to) {
        return;
    }
    const size_t count = (size_t)fmax(least, LEAST_PER_RANGE * share_of_range(pass, from, to));
    for (size_t i = 1; i < count; i++) {
        visit(pass, between(from, to, (double)i / (double)count));
    }
    visit(pass, nextafter(to, from));
    visit(pass, to);
}

static void survey(const sampler *pass)
{
    for (size_t i = 0; i <= pass->style->formula_count; i++) {
        pass->extents[i] = NO_EXTENT;
    }
    survey_at(pass, pass->path->from);
    survey_at(pass, pass->path->to);
    for (size_t i = 0; i <= pass->elements; i += 1 + pass->elements / MANY_ELEMENTS) {
        visit_stretch(pass, i, SURVEY_PER_ELEMENT, survey_at);
    }
}

/* The point that is looked at moves about, lest it keep step with an oscillation. */
static bool may_show(const sampler *pass, size_t index)
{
    const double from = edge(pass, index), to = edge(pass, index + 1);
    const double turns = (double)index * GOLDEN_SECTION;
    const bool is_skipped = interrupted() && index % (1 + pass->elements / LOOKS_IN_A_HURRY) != 0;
    return from != to &&
           (share_of_range(pass, from, to) * COLUMNS > 1 ||
            (!is_skipped && is_blank_at(pass, between(from, to, turns - floor(turns)))));
}

static void draw_what_may_show(const sampler *pass)
{
    size_t next = 0; /* the stretch that starts where the pens are */
    for (size_t i = 0; i <= pass->elements; i++) {
        if (!may_show(pass, i)) {
            continue;
        }
        if (next + 1 < i) {
            next = i - 1;
            move_to(pass, edge(pass, next));
        }
        for (; next <= i + 1; next++) {
            visit_stretch(pass, next, pass->per_element, draw_to);
        }
    }
    if (next <= pass->elements) {
        move_to(pass, pass->path->to);
    }
}

static void draw(const sampler *pass)
{
    draw_to(pass, pass->path->from);
    if (pass->elements > MANY_ELEMENTS) {
        draw_what_may_show(pass);
        return;
    }
    for (size_t i = 0; i <= pass->elements; i++) {
        visit_stretch(pass, i, pass->per_element, draw_to);
    }
}

/* Many orbits either cover each other, or are each smaller than the picture: both allow larger
 * pixels. */
static pen pen_for(const sampler *pass, const figure *picture, size_t formula)
{
    const double curves = (double)picture->curve_count;
    const double pixel = pass->style->is_phase ? clamp(sqrt(curves / 2), 1, COARSEST_PIXEL) : 1;
    const canvas area = {pass->extents[0], pass->extents[formula + 1], (size_t)(COLUMNS / pixel),
                         (size_t)(ROWS / pixel)};
    const double lines = curves * (double)pass->style->formula_count;
    const size_t exact_points = (size_t)fmax(EXACT_POINTS / lines, LEAST_EXACT_POINTS);
    return pen_new(area, pass->elements > MANY_ELEMENTS ? 0 : exact_points);
}

/* Chords would cut the corners of an orbit, which no envelope hides. */
static double samples_per_element(const figure *picture, size_t elements)
{
    const double lines = (double)(picture->curve_count * picture->style->formula_count);
    const double affordable = VALUES_PER_FIGURE / lines / fmin((double)elements + 1, MANY_ELEMENTS);
    return picture->style->is_phase ? MOST_PER_ELEMENT
                                    : clamp(affordable, LEAST_PER_ELEMENT, MOST_PER_ELEMENT);
}

void sample_curve(const figure *picture, size_t curve, const plotted_path *path)
{
    const size_t count = picture->style->formula_count;
    const size_t elements = odelet_element_count(path->solution);
    const sampler pass = {.style = picture->style,
                          .path = path,
                          .elements = elements,
                          .per_element = samples_per_element(picture, elements),
                          .coordinates = allocate(count + 1, sizeof *pass.coordinates),
                          .extents = allocate(count + 1, sizeof *pass.extents),
                          .pens = allocate(count, sizeof *pass.pens)};
    survey(&pass);
    for (size_t i = 0; i < count; i++) {
        pass.pens[i] = pen_for(&pass, picture, i);
    }
    draw(&pass);
    for (size_t i = 0; i < count; i++) {
        *figure_line(picture, curve, i) = pen_finish(&pass.pens[i]);
    }
    free(pass.coordinates);
    free(pass.extents);
    free(pass.pens);
}
