#include "drawing.h"

#include "plot/sampler.h"

#include <stdlib.h>

typedef struct locator {
    const plot_request *request;
    odelet_solver *solver;
    const odelet_solution *solution;
    double *y;
} locator;

static bool locate(void *data, double x, double *coordinates)
{
    const locator *on = data;
    const plot_request *request = on->request;
    if (odelet_eval(on->solution, x, on->y, NULL) != ODELET_OK) {
        return false;
    }
    coordinates[0] = x;
    if (!request->formulas) {
        for (size_t i = 0; i < request->style.formula_count; i++) {
            coordinates[i + 1] = on->y[request->states[i]];
        }
        return true;
    }
    const size_t first = request->style.is_phase ? 0 : 1;
    size_t count = request->style.formula_count + 1 - first;
    const odelet_status status =
        odelet_derived(on->solver, request->formulas, x, on->y, coordinates + first, &count);
    return status == ODELET_OK || status == ODELET_OUT_OF_RANGE; /* whose NaN leaves a gap */
}

/* Names a curve by its swept values, and by the first initial value that is a list. */
static void append_title(const plan *curve, byte_list *title)
{
    const task *job = curve->job;
    append_swept_values(curve, title);
    if (job->listed_state < job->state_count) {
        append_format(title, "%s%s(%g) = %.10g", title->count > 0 ? ", " : "",
                      state_name(job, job->listed_state), curve->from,
                      curve->initial[job->listed_state]);
    }
}

void draw_curve(engine *runner, const odelet_solution *solution, double from, double to)
{
    const task *job = runner->job;
    if (!wants_plot(job) || !solution) {
        return;
    }
    const size_t curve = runner->curve.curve;
    locator on = {&job->plot, runner->solver, solution, allocate(job->state_count, sizeof *on.y)};
    append_title(&runner->curve, &runner->picture->titles[curve]);
    sample_curve(runner->picture, curve, &(plotted_path){solution, from, to, locate, &on});
    free(on.y);
}
