#include "panels.h"

#include <stdlib.h>

static const double VISIBLE_SHARE = 0.05;  /* of a panel's height: a line with less looks flat */
static const double CONSTANT_SHARE = 1e-6; /* of its size: a line that moves less is flat */
/* More are the values of one field on a mesh, which belong together. */
enum { MOST_SORTED_FORMULAS = 20 };

typedef struct ranked_formula {
    size_t index;
    extent height;
} ranked_formula;

static int larger_first(const void *left, const void *right)
{
    const ranked_formula *a = left, *b = right;
    if (magnitude(a->height) != magnitude(b->height)) {
        return magnitude(a->height) > magnitude(b->height) ? -1 : 1;
    }
    return a->index < b->index ? -1 : 1;
}

/* The largest half span of a panel in which the line can be read. */
static double tallest_panel_for(extent height)
{
    const double size = magnitude(height);
    if (size == 0) {
        return INFINITY;
    }
    return (half_span(height) > CONSTANT_SHARE * size ? half_span(height) : size) / VISIBLE_SHARE;
}

/* Each formula joins the first panel in which all can still be read, or else the last. */
static void group_by_size(panels *layout, const ranked_formula *formulas, size_t count, size_t most)
{
    double tallest[MOST_PANELS] = {0};
    for (size_t i = 0; i < count; i++) {
        const extent height = formulas[i].height;
        const double own_limit = tallest_panel_for(height);
        size_t panel = 0;
        while (panel < layout->count && panel + 1 < most && !isinf(own_limit) &&
               half_span(united(layout->heights[panel], height)) >
                   fmin(tallest[panel], own_limit)) {
            panel++;
        }
        if (panel == layout->count) {
            layout->heights[layout->count++] = NO_EXTENT;
            tallest[panel] = INFINITY;
        }
        layout->heights[panel] = united(layout->heights[panel], height);
        tallest[panel] = fmin(tallest[panel], own_limit);
        layout->panel_of[formulas[i].index] = panel;
    }
}

/* With several curves, colour then tells the curves apart and the panel the formulas. */
static bool give_each_a_panel(panels *layout, const ranked_formula *formulas, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (is_empty(formulas[i].height)) {
            return false;
        }
        layout->panel_of[i] = i;
        layout->heights[i] = formulas[i].height;
    }
    layout->count = count;
    return true;
}

panels arrange_panels(const figure *picture, size_t most)
{
    const plot_style *style = picture->style;
    const size_t count = style->formula_count;
    panels layout = {.panel_of = allocate(count, sizeof *layout.panel_of)};
    ranked_formula *formulas = allocate(count, sizeof *formulas);
    for (size_t i = 0; i < count; i++) {
        formulas[i] = (ranked_formula){i, figure_height(picture, i)};
    }
    const bool wants_one_each = style->may_stack && picture->curve_count > 1 && count <= most;
    if (!wants_one_each || !give_each_a_panel(&layout, formulas, count)) {
        const bool sorts = style->may_stack && !style->log_y && count <= MOST_SORTED_FORMULAS;
        qsort(formulas, count, sizeof *formulas, larger_first);
        group_by_size(&layout, formulas, count, sorts ? most : 1);
    }
    free(formulas);
    return layout;
}
