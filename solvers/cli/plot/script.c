#include "script.h"

#include "axis.h"
#include "key.h"
#include "page.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The only way that a user's text enters the script. Inside double quotes gnuplot acts on the
 * quote, the backslash, the backquote, the macro sign and line ends, and none of them gets by. */
static void write_string(const byte_list *text, FILE *script)
{
    fputc('"', script);
    for (size_t i = 0; i < text->count; i++) {
        const char c = text->items[i];
        if (c == '"') {
            fputs("''", script);
        } else {
            fputc(strchr("\\`@", c) || iscntrl((unsigned char)c) ? ' ' : c, script);
        }
    }
    fputc('"', script);
}

static void write_label(char letter, const axis *scale, const char *name, FILE *script)
{
    byte_list label = {0};
    append_axis_label(&label, scale, name);
    fprintf(script, "set %clabel ", letter);
    write_string(&label, script);
    fputc('\n', script);
    free(label.items);
}

static void write_scales(const plot_style *style, const axis *across, FILE *script)
{
    fputs(style->log_x ? "set logscale x\n" : "", script);
    fputs(style->log_y ? "set logscale y\nset format y '%g'\n" : "", script);
    /* The independent variable spans every panel exactly. */
    if (!style->is_phase && across->range.low < across->range.high) {
        fprintf(script, "set xrange [%.17g:%.17g]\n", axis_value(across, across->range.low),
                axis_value(across, across->range.high));
    }
}

static void write_points(const number_list *points, const axis *across, const axis *up,
                         FILE *script)
{
    for (size_t i = 0; i < points->count; i += 2) {
        const double x = points->items[i], y = points->items[i + 1];
        if (!isnan(x)) {
            fprintf(script, "%.17g %.17g", axis_value(across, x), axis_value(up, y));
        }
        fputc('\n', script);
    }
}

static void write_panel(const plot_style *style, const key *legend, const axis *across,
                        const axis *up, FILE *script)
{
    for (size_t i = 0; i < legend->count; i++) {
        fprintf(script, "$line%zu << END\n", i);
        write_points(legend->lines[i].points, across, up, script);
        fputs("END\n", script);
    }
    write_label('y', up, legend->shared_label, script);
    for (size_t i = 0; i < legend->count; i++) {
        fprintf(script, "%s $line%zu with lines linewidth 1.6 ", i == 0 ? "plot" : ",", i);
        if (style->format != PLOT_TERMINAL) {
            fprintf(script, "linecolor '#%06x' ", legend->lines[i].colour);
        }
        fputs("title ", script);
        write_string(&legend->lines[i].title, script);
    }
    fputc('\n', script);
}

void write_script(const figure *picture, FILE *script)
{
    const plot_style *style = picture->style;
    const panels layout = arrange_panels(picture, most_panels_on(style->format));
    key keys[MOST_PANELS] = {0};
    size_t widest = 0;
    for (size_t i = 0; i < layout.count; i++) {
        keys[i] = key_for(picture, &layout, i, most_key_entries_on(style->format, layout.count));
        widest = key_width(&keys[i]) > widest ? key_width(&keys[i]) : widest;
    }
    const axis across = axis_for(figure_width(picture), style->log_x);
    write_page(style->format, layout.count, widest, script);
    write_scales(style, &across, script);
    for (size_t i = 0; i < layout.count; i++) {
        const axis up = axis_for(layout.heights[i], style->log_y);
        const bool is_lowest = i + 1 == layout.count;
        fprintf(script, "set format x '%s'\n", is_lowest ? "%g" : "");
        if (is_lowest) {
            write_label('x', &across, style->x_label, script);
        }
        write_panel(style, &keys[i], &across, &up, script);
        key_free(&keys[i]);
    }
    fputs(layout.count > 1 ? "unset multiplot\n" : "", script);
    free(layout.panel_of);
}
