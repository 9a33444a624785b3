#include "plot_request.h"

#include <string.h>
#include <strings.h>

enum { MOST_LINES = 1000 }; /* more than a picture has rows of pixels */

plot_format picture_format(const char *path)
{
    const char *suffix = strrchr(path, '.');
    if (suffix && strcasecmp(suffix, ".svg") == 0) {
        return PLOT_SVG;
    }
    return suffix && strcasecmp(suffix, ".png") == 0 ? PLOT_PNG : PLOT_NONE;
}

static bool read_destination(plot_style *style, const char *path)
{
    const bool is_terminal = strcmp(path, "terminal") == 0 || strcmp(path, "-") == 0;
    style->path = path;
    style->format = is_terminal ? PLOT_TERMINAL : picture_format(path);
    return style->format != PLOT_NONE ||
           complain("--plot takes FILE.svg, FILE.png or the word terminal, not '%s'", path);
}

static bool read_log_axes(plot_style *style, const char *axes)
{
    if (!axes) {
        return true;
    }
    const bool both = strcmp(axes, "xy") == 0;
    style->log_x = both || strcmp(axes, "x") == 0;
    style->log_y = both || strcmp(axes, "y") == 0;
    return style->log_x || style->log_y || complain("--log is x, y or xy, not '%s'", axes);
}

/* The model's formulas from `first` to the last. */
static void choose_formulas(task *job, option which, size_t first)
{
    plot_style *style = &job->plot.style;
    job->plot.formulas = option_name(which);
    style->formula_count = odelet_model_count(job->model, ODELET_NAME_FORMULA) - first;
    style->labels = allocate(style->formula_count, sizeof *style->labels);
    for (size_t i = 0; i < style->formula_count; i++) {
        style->labels[i] = odelet_model_name(job->model, ODELET_NAME_FORMULA, first + i);
    }
}

/* Derivatives are left out: they are seldom what is looked for. */
static void choose_states(task *job)
{
    plot_style *style = &job->plot.style;
    style->labels = allocate(job->state_count, sizeof *style->labels);
    job->plot.states = allocate(job->state_count, sizeof *job->plot.states);
    for (size_t state = 0; state < job->state_count; state++) {
        const char *name = job->is_integral ? "integral" : state_name(job, state);
        if (!strchr(name, '\'')) {
            job->plot.states[style->formula_count] = state;
            style->labels[style->formula_count++] = name;
        }
    }
}

static bool read_axes(task *job)
{
    plot_style *style = &job->plot.style;
    const size_t after_columns = has_option(job, OPTION_COLUMNS) ? job->column_count : 0;
    style->x_label = job->variable;
    style->is_phase = has_option(job, OPTION_PHASE);
    style->may_stack = !style->is_phase && !has_option(job, OPTION_SHOW);
    if (style->is_phase) {
        style->x_label = odelet_model_name(job->model, ODELET_NAME_FORMULA, after_columns);
        choose_formulas(job, OPTION_PHASE, after_columns + 1);
    } else if (has_option(job, OPTION_SHOW)) {
        choose_formulas(job, OPTION_SHOW, after_columns);
    } else if (has_option(job, OPTION_COLUMNS)) {
        choose_formulas(job, OPTION_COLUMNS, 0);
    } else {
        choose_states(job);
    }
    return !style->is_phase || style->formula_count == 1 ||
           complain("--phase: expected two formulas, as in \"y, y'\"");
}

bool read_plot_request(task *job)
{
    const options *given = job->given;
    plot_style *style = &job->plot.style;
    if (!has_option(job, OPTION_PLOT)) {
        return true;
    }
    return read_destination(style, given->value[OPTION_PLOT]) &&
           read_log_axes(style, given->value[OPTION_LOG]) && read_axes(job) &&
           (style->formula_count <= MOST_LINES / job->curve_count ||
            complain("a plot may have at most %d lines; choose some with --show, or list fewer "
                     "values",
                     MOST_LINES));
}
