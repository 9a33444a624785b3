#include "figure.h"

#include <stdlib.h>

figure figure_new(const plot_style *style, size_t curve_count)
{
    return (figure){.style = style,
                    .curve_count = curve_count,
                    .titles = allocate(curve_count, sizeof(byte_list)),
                    .lines = allocate(curve_count * style->formula_count, sizeof(number_list))};
}

void figure_free(figure *picture)
{
    for (size_t curve = 0; curve < picture->curve_count; curve++) {
        free(picture->titles[curve].items);
        for (size_t formula = 0; formula < picture->style->formula_count; formula++) {
            free(figure_line(picture, curve, formula)->items);
        }
    }
    free(picture->titles);
    free(picture->lines);
}

number_list *figure_line(const figure *picture, size_t curve, size_t formula)
{
    return &picture->lines[curve * picture->style->formula_count + formula];
}

/* `coordinate` is 0 for x and 1 for y. */
static extent covered(const figure *picture, size_t formula, size_t coordinate)
{
    extent range = NO_EXTENT;
    for (size_t curve = 0; curve < picture->shown_curves; curve++) {
        const number_list *line = figure_line(picture, curve, formula);
        for (size_t i = coordinate; i < line->count; i += 2) {
            range = widened(range, line->items[i]);
        }
    }
    return range;
}

extent figure_width(const figure *picture)
{
    extent range = NO_EXTENT;
    for (size_t formula = 0; formula < picture->style->formula_count; formula++) {
        range = united(range, covered(picture, formula, 0));
    }
    return range;
}

extent figure_height(const figure *picture, size_t formula)
{
    return covered(picture, formula, 1);
}
