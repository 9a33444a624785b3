#include "plot.h"

#include "derivative.h"
#include "plot/sampler.h"
#include "program.h"

#include <stdlib.h>

typedef struct locator {
    const plot_request *request;
    const odelet_solution *solution;
    program formulas;
    double *y;
} locator;

static bool locate(void *data, double x, double *coordinates)
{
    const locator *on = data;
    if (odelet_eval(on->solution, x, on->y, NULL) != ODELET_OK) {
        return false;
    }
    program_run_point(&on->formulas, x, on->y);
    for (size_t i = 0; i < on->request->count; i++) {
        coordinates[i] = on->formulas.values[on->request->formulas[i].definition].lane[0];
    }
    return true;
}

static const char *label_of(const task *job, size_t formula)
{
    const span label = job->plot.formulas[formula].label;
    byte_list text = {0};
    if (label.end > label.begin) {
        append_name(&text, &job->input, label, 0);
    } else {
        append_text(&text, formula == 0 ? job->variable.items : "integral");
    }
    return text.items;
}

plot plot_open(const task *job)
{
    const plot_request *request = &job->plot;
    plot picture = {.job = job,
                    .style = allocate(1, sizeof *picture.style),
                    .labels = allocate(request->count, sizeof *picture.labels)};
    if (request->format == PLOT_NONE) {
        return picture;
    }
    for (size_t i = 0; i < request->count; i++) {
        picture.labels[i] = label_of(job, i);
    }
    *picture.style = (plot_style){request->format,
                                  request->path,
                                  request->log_x,
                                  request->log_y,
                                  request->formulas[0].label.end > 0,
                                  request->may_stack,
                                  picture.labels[0],
                                  picture.labels + 1,
                                  request->count - 1};
    picture.drawing = figure_new(picture.style, job->system.curve_count);
    return picture;
}

/* Names a curve by the first initial value that is a list. */
static void append_initial_value(byte_list *text, const model *system, size_t curve)
{
    for (size_t state = 0; state < system->state_count && text->count == 0; state++) {
        const span values = system->initial[state];
        if (values.end - values.begin > 1) {
            append_state(system, state, false, text);
            append_format(text, "(%g) = %g", system->start,
                          system->initial_values.items[values.begin + curve]);
        }
    }
}

void plot_add_curve(plot *picture, const odelet_solution *solution, double from, double to)
{
    const task *job = picture->job;
    if (job->plot.format == PLOT_NONE) {
        return;
    }
    size_t *wanted = allocate(job->plot.count, sizeof *wanted);
    for (size_t i = 0; i < job->plot.count; i++) {
        wanted[i] = job->plot.formulas[i].definition;
    }
    locator on = {&job->plot, solution, program_for(&job->system, wanted, job->plot.count),
                  allocate(job->system.state_count, sizeof *on.y)};
    const size_t curve = picture->drawing.shown_curves++;
    append_initial_value(&picture->drawing.titles[curve], &job->system, curve);
    sample_curve(&picture->drawing, curve, &(plotted_path){solution, from, to, locate, &on});
    program_free(&on.formulas);
    free(on.y);
    free(wanted);
}

void plot_free(plot *picture)
{
    figure_free(&picture->drawing);
    for (size_t i = 0; i < picture->job->plot.count; i++) {
        free((void *)picture->labels[i]);
    }
    free(picture->labels);
    free(picture->style);
}
