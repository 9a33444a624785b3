#include "plot_request.h"

#include "argument.h"
#include "input_limits.h"
#include "values.h"

#include <string.h>
#include <strings.h>

static bool read_destination(task *job, const char *path)
{
    const char *extension = strrchr(path, '.');
    job->plot.path = path;
    if (strcmp(path, "terminal") == 0 || strcmp(path, "-") == 0) {
        job->plot.format = PLOT_TERMINAL;
        job->wants_table = false;
    } else if (extension && strcasecmp(extension, ".svg") == 0) {
        job->plot.format = PLOT_SVG;
    } else if (extension && strcasecmp(extension, ".png") == 0) {
        job->plot.format = PLOT_PNG;
    } else {
        return source_fail(&job->input, NOWHERE,
                           "--plot takes FILE.svg, FILE.png or the word terminal, not '%s'", path);
    }
    return true;
}

static bool read_log_axes(task *job, const char *axes)
{
    if (!axes) {
        return true;
    }
    const bool both = strcmp(axes, "xy") == 0;
    job->plot.log_x = both || strcmp(axes, "x") == 0;
    job->plot.log_y = both || strcmp(axes, "y") == 0;
    return job->plot.log_x || job->plot.log_y ||
           source_fail(&job->input, NOWHERE, "--log is x, y or xy, not '%s'", axes);
}

static void add_formula(plot_request *plot, size_t index, span label)
{
    plot->formulas =
        reserve(plot->formulas, &plot->capacity, plot->count + 1, sizeof *plot->formulas);
    plot->formulas[plot->count++] = (plotted_formula){index, label};
}

static void add_input(task *job, opcode op, size_t state, span label)
{
    const instruction step = {.op = op, .index = state};
    add_formula(&job->plot, add_single_step(&job->system, step), label);
}

static bool read_formulas(task *job, const options *given, option which)
{
    lexer tokens = begin_argument(&job->input, option_name(which), given->value[which]);
    for (;;) {
        const size_t begin = tokens.text.begin;
        size_t index = 0;
        if (!read_varying(&job->system, &tokens, &index)) {
            return false;
        }
        add_formula(&job->plot, index, (span){begin, tokens.previous_end});
        if (at_decimal_comma(&tokens) || !lexer_accept(&tokens, TOKEN_COMMA)) {
            return end_argument(&tokens);
        }
    }
}

/* Derivatives are left out: they are often on quite another scale. */
static void add_states(task *job)
{
    for (size_t i = 0; i < job->system.definition_count; i++) {
        const definition entry = job->system.definitions[i];
        if (entry.order > 0) {
            add_input(job, OP_STATE, entry.first_state, entry.name);
        }
    }
}

static bool read_axes(task *job, const options *given)
{
    const span unnamed = {0, 0};
    if (given->value[OPTION_PHASE]) {
        return read_formulas(job, given, OPTION_PHASE) &&
               (job->plot.count == 2 ||
                refuse_argument(&job->input, "expected two formulas, as in \"y, y'\""));
    }
    add_input(job, OP_VARIABLE, 0, unnamed);
    if (given->value[OPTION_SHOW]) {
        return read_formulas(job, given, OPTION_SHOW);
    }
    if (job->is_integral) {
        add_input(job, OP_STATE, 0, unnamed);
    } else {
        add_states(job);
        job->plot.may_stack = true;
    }
    return true;
}

bool read_plot_request(task *job, const options *given)
{
    if (!given->value[OPTION_PLOT]) {
        return true;
    }
    if (!read_destination(job, given->value[OPTION_PLOT]) ||
        !read_log_axes(job, given->value[OPTION_LOG]) || !read_axes(job, given)) {
        return false;
    }
    return job->plot.count - 1 <= MAX_PLOT_LINES / job->system.curve_count ||
           source_fail(&job->input, NOWHERE,
                       "a plot may have at most %d lines; choose some with --show, or list fewer "
                       "initial values",
                       MAX_PLOT_LINES);
}
