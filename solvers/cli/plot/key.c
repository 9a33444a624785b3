#include "key.h"

#include "colours.h"

#include <stdlib.h>

static const char *shared_label(const figure *picture, const panels *layout, size_t panel)
{
    const char *label = NULL;
    for (size_t formula = 0; formula < picture->style->formula_count; formula++) {
        if (layout->panel_of[formula] == panel) {
            label = label ? "" : picture->style->labels[formula];
        }
    }
    return label ? label : "";
}

/* A curve keeps its colour from panel to panel, if each panel has one formula. */
static unsigned colour_of(const figure *picture, const panels *layout, size_t curve, size_t formula)
{
    const size_t curves = picture->shown_curves, formulas = picture->style->formula_count;
    return curves > 1 && layout->count == formulas
               ? line_colour(curve, curves, true)
               : line_colour(formula * curves + curve, formulas * curves, false);
}

static byte_list title_of(const figure *picture, const key *legend, size_t curve, size_t formula)
{
    const byte_list *of_curve = &picture->titles[curve];
    byte_list title = {0};
    append_text(&title, *legend->shared_label ? "" : picture->style->labels[formula]);
    if (of_curve->count > 0) {
        append_format(&title, "%s%s", title.count > 0 ? ", " : "", of_curve->items);
    }
    return title;
}

/* The first and the last are kept. */
static void thin_out_titles(key *legend, size_t most_entries)
{
    const size_t stride = (legend->count + most_entries - 3) / (most_entries - 1);
    for (size_t i = 1; i + 1 < legend->count; i++) {
        if (i % stride != 0) {
            legend->lines[i].title.count = 0;
        }
    }
}

key key_for(const figure *picture, const panels *layout, size_t panel, size_t most_entries)
{
    const size_t formulas = picture->style->formula_count;
    key legend = {.lines = allocate(formulas * picture->shown_curves, sizeof *legend.lines),
                  .shared_label = shared_label(picture, layout, panel)};
    for (size_t formula = 0; formula < formulas; formula++) {
        for (size_t curve = 0; curve < picture->shown_curves; curve++) {
            const number_list *points = figure_line(picture, curve, formula);
            if (layout->panel_of[formula] == panel && points->count > 0) {
                const keyed_line line = {points, colour_of(picture, layout, curve, formula),
                                         title_of(picture, &legend, curve, formula)};
                legend.lines[legend.count++] = line;
            }
        }
    }
    thin_out_titles(&legend, most_entries);
    return legend;
}

size_t key_width(const key *legend)
{
    size_t widest = 0;
    for (size_t i = 0; i < legend->count; i++) {
        const byte_list *title = &legend->lines[i].title;
        size_t characters = 0;
        for (size_t at = 0; at < title->count; at++) {
            characters += ((unsigned char)title->items[at] & 0xC0) != 0x80;
        }
        widest = characters > widest ? characters : widest;
    }
    return widest;
}

void key_free(key *legend)
{
    for (size_t i = 0; i < legend->count; i++) {
        free(legend->lines[i].title.items);
    }
    free(legend->lines);
}
