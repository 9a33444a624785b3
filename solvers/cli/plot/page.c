#include "page.h"

#include "panels.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum {
    TEXT_COLUMNS = 80,
    TEXT_ROWS = 24,
    TEXT_ROWS_PER_PANEL = 11,
    IMAGE_WIDTH = 900,
    LEFT_MARGIN = 14,   /* characters, for the ticks and the label */
    SAMPLE_COLUMNS = 8, /* of a key, beside its titles */
    WIDEST_KEY = 40
};

/* For each number of panels. */
static const int image_heights[MOST_PANELS + 1] = {0, 560, 620, 780, 940};
static const size_t image_key_entries[MOST_PANELS + 1] = {0, 20, 11, 9, 8};

static struct winsize text_window(void)
{
    struct winsize window = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col < TEXT_COLUMNS / 2 ||
        window.ws_row < TEXT_ROWS / 2) {
        window = (struct winsize){.ws_row = TEXT_ROWS, .ws_col = TEXT_COLUMNS};
    }
    return window;
}

size_t most_panels_on(plot_format format)
{
    const size_t fitting =
        format == PLOT_TERMINAL ? text_window().ws_row / TEXT_ROWS_PER_PANEL : MOST_PANELS;
    return fitting < MOST_PANELS ? fitting : MOST_PANELS;
}

size_t most_key_entries_on(plot_format format, size_t panel_count)
{
    const size_t rows_for_axes = 4;
    return format == PLOT_TERMINAL ? text_window().ws_row / panel_count - rows_for_axes
                                   : image_key_entries[panel_count];
}

static void write_terminal(plot_format format, int height, FILE *script)
{
    if (format == PLOT_TERMINAL) {
        const struct winsize window = text_window();
        /* Leave room for the prompt. */
        fprintf(script, "set terminal dumb nofeed noenhanced size %d,%d\nset tics scale 0\n",
                window.ws_col - 1, window.ws_row - 1);
        return;
    }
    fprintf(script, "set terminal %s noenhanced size %d,%d rounded background 'white'\n",
            format == PLOT_SVG ? "svg dynamic font 'sans-serif,15'" : "pngcairo font 'sans,11'",
            IMAGE_WIDTH, height);
    fputs("set grid linetype 1 linecolor '#e4e4e4'\n"
          "set border 3 linecolor '#444444'\nset tics nomirror out\n",
          script);
}

void write_page(plot_format format, size_t panel_count, size_t key_width, FILE *script)
{
    fputs("set encoding utf8\n", script);
    write_terminal(format, image_heights[panel_count], script);
    if (panel_count == 1) {
        fputs("set key outside right top Left reverse samplen 2\n", script);
        return;
    }
    const size_t for_key = (key_width < WIDEST_KEY ? key_width : WIDEST_KEY) + SAMPLE_COLUMNS;
    fprintf(script,
            "set multiplot layout %zu,1 margins char %d, char %zu, char 4, char 1 "
            "spacing char 0, char 1.5\n"
            "set key at graph 1, graph 1 left top Left reverse samplen 2\n",
            panel_count, LEFT_MARGIN, key_width > 0 ? for_key : SAMPLE_COLUMNS / 2);
}
