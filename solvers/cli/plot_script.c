#include "plot_script.h"

#include "derivative.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    MOST_KEY_ENTRIES = 20, /* what fits beside the picture */
    TEXT_COLUMNS = 80,
    TEXT_ROWS = 24
};

/* Distinct on white, and in an order that keeps neighbours apart. */
static const char *const colours[] = {"1f5fa8", "d9622b", "2e8b57", "c22f4a", "7a52a8",
                                      "8a6240", "d45fb0", "5f6b76", "a39a12", "1aa3b8"};

/* The only way that a user's text enters the script. Inside double quotes gnuplot acts on the
 * quote, the backslash, the backquote, the macro sign and line ends, and none of them gets by. */
static void write_string(const char *text, FILE *script)
{
    fputc('"', script);
    for (; *text; text++) {
        if (*text == '"') {
            fputs("''", script);
        } else {
            fputc(strchr("\\`@", *text) || iscntrl((unsigned char)*text) ? ' ' : *text, script);
        }
    }
    fputc('"', script);
}

static void append_label(byte_list *text, const task *job, size_t formula)
{
    const span label = job->plot.formulas[formula].label;
    if (label.end > label.begin) {
        append_name(text, &job->input, label, 0);
    } else {
        append_text(text, formula == 0 ? job->variable.items : "integral");
    }
}

/* Names a curve by the first initial value that is a list. */
static void append_initial_value(byte_list *text, const model *system, size_t curve)
{
    for (size_t i = 0; i < system->definition_count; i++) {
        const definition *entry = &system->definitions[i];
        for (size_t order = 0; order < entry->order; order++) {
            const span values = system->initial[entry->first_state + order];
            if (values.end - values.begin > 1) {
                char rest[sizeof "(-1.23456e-308) = -1.23456e-308"];
                snprintf(rest, sizeof rest, "(%g) = %g", system->start,
                         system->initial_values.items[values.begin + curve]);
                append_name(text, system->input, entry->name, order);
                append_text(text, rest);
                return;
            }
        }
    }
}

static void write_title(const task *job, size_t line, FILE *script)
{
    const size_t per_curve = job->plot.count - 1;
    size_t curve = line;
    byte_list title = {0};
    append_text(&title, "");
    if (per_curve > 1) {
        curve = line / per_curve;
        append_label(&title, job, 1 + line % per_curve);
        append_text(&title, job->system.curve_count > 1 ? ", " : "");
    }
    append_initial_value(&title, &job->system, curve);
    write_string(title.items, script);
    free(title.items);
}

static void write_axis_label(const task *job, size_t formula, FILE *script)
{
    byte_list label = {0};
    append_label(&label, job, formula);
    fprintf(script, "set %clabel ", formula == 0 ? 'x' : 'y');
    write_string(label.items, script);
    fputc('\n', script);
    free(label.items);
}

static void write_terminal(plot_format format, FILE *script)
{
    if (format == PLOT_TERMINAL) {
        struct winsize window = {0};
        if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col < TEXT_COLUMNS / 2 ||
            window.ws_row < TEXT_ROWS / 2) {
            window = (struct winsize){.ws_row = TEXT_ROWS, .ws_col = TEXT_COLUMNS};
        }
        /* Leave room for the prompt. */
        fprintf(script, "set terminal dumb nofeed noenhanced size %d,%d\nset tics scale 0\n",
                window.ws_col - 1, window.ws_row - 1);
        return;
    }
    if (format == PLOT_SVG) {
        fputs("set terminal svg noenhanced size 900,560 dynamic font 'sans-serif,15'", script);
    } else {
        fputs("set terminal pngcairo noenhanced size 900,560 font 'sans,11'", script);
    }
    fputs(" background 'white'\nset grid linetype 1 linecolor '#e4e4e4'\n"
          "set border 3 linecolor '#444444'\nset tics nomirror out\n",
          script);
}

static void write_points(const plot_request *request, const polyline *line, FILE *script)
{
    for (size_t i = 0; i < line->kept.count; i += 2) {
        const double x = line->kept.items[i], y = line->kept.items[i + 1];
        if (!isnan(x)) {
            fprintf(script, "%.17g %.17g", request->log_x ? pow(10, x) : x,
                    request->log_y ? pow(10, y) : y);
        }
        fputc('\n', script);
    }
    fputs("e\n", script);
}

static void write_layout(const plot *picture, FILE *script)
{
    const task *job = picture->job;
    fputs("set encoding utf8\n", script);
    write_terminal(job->plot.format, script);
    write_axis_label(job, 0, script);
    if (job->plot.count == 2) {
        write_axis_label(job, 1, script);
    }
    const bool has_key = picture->count > 1 && picture->count <= MOST_KEY_ENTRIES;
    fputs(has_key ? "set key outside right top Left reverse samplen 2\n" : "unset key\n", script);
    fputs(job->plot.log_x ? "set logscale x\nset format x '%g'\n" : "", script);
    fputs(job->plot.log_y ? "set logscale y\nset format y '%g'\n" : "", script);
    /* The independent variable spans the picture exactly. */
    const span horizontal = job->plot.formulas[0].label;
    fputs(horizontal.begin == horizontal.end ? "set autoscale xfix\n" : "", script);
}

void write_plot_script(const plot *picture, FILE *script)
{
    const task *job = picture->job;
    write_layout(picture, script);
    const char *lead = "plot";
    for (size_t i = 0; i < picture->count; i++) {
        if (picture->lines[i].kept.count > 0) {
            fprintf(script, "%s '-' with lines linewidth 1.6 ", lead);
            if (job->plot.format != PLOT_TERMINAL) {
                fprintf(script, "linecolor '#%s' ",
                        colours[i % (sizeof colours / sizeof *colours)]);
            }
            fputs("title ", script);
            write_title(job, i, script);
            lead = ",";
        }
    }
    fputc('\n', script);
    for (size_t i = 0; i < picture->count; i++) {
        if (picture->lines[i].kept.count > 0) {
            write_points(&job->plot, &picture->lines[i], script);
        }
    }
}
