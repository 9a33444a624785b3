/* A plot: one line for each formula on each curve. Nothing in this folder knows about models. */
#ifndef CLI_FIGURE_H
#define CLI_FIGURE_H

#include "base/allocation.h"
#include "extent.h"

typedef enum plot_format { PLOT_NONE, PLOT_SVG, PLOT_PNG, PLOT_TERMINAL } plot_format;

typedef struct plot_style {
    plot_format format;
    const char *path;
    bool log_x, log_y;
    bool is_phase;  /* the horizontal axis is not the independent variable */
    bool may_stack; /* the formulas need not share one panel */
    const char *x_label;
    const char **labels; /* of the formulas on the vertical axis */
    size_t formula_count;
} plot_style;

/* Different threads may fill in different curves. */
typedef struct figure {
    const plot_style *style;
    size_t curve_count;
    size_t shown_curves; /* the first so many are drawn */
    byte_list *titles;   /* of the curves; may be left empty */
    number_list *lines;  /* x and y in turn, as log10 on a logarithmic axis; NaNs are a gap */
} figure;

figure figure_new(const plot_style *style, size_t curve_count);
void figure_free(figure *picture);
number_list *figure_line(const figure *picture, size_t curve, size_t formula);

/* What the shown curves cover: all lines horizontally, and those of one formula vertically. */
extent figure_width(const figure *picture);
extent figure_height(const figure *picture, size_t formula);

#endif
