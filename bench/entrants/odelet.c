#include "entrant.h"
#include "integrator.h"
#include "support.h"

#include <string.h>

/* odelet raises a smaller rtol to this, and a repeated run must not confirm itself. */
static const double rtol_floor = 1e-15;

static bool give_hints(odelet_solver *s, const ivp_hints *hints)
{
    return (!hints->precondition ||
            odelet_set_preconditioner(s, hints->set_up, hints->precondition) == ODELET_OK) &&
           (!hints->row_start ||
            (odelet_set_sparsity(s, hints->row_start, hints->columns) == ODELET_OK &&
             odelet_set_jacobian(s, hints->jacobian) == ODELET_OK));
}

static bool configure(odelet_solver *s, const attempt *task)
{
    const odelet_settings *settings = &task->settings;
    const ivp *problem = task->problem;
    const size_t band = problem->half_band;
    const ivp_parameters *p = &problem->parameters;
    return odelet_set_tolerance(s, task->rtol, task->atol) == ODELET_OK &&
           odelet_set_method(s, settings->method) == ODELET_OK &&
           odelet_set_kernel(s, settings->kernel) == ODELET_OK &&
           odelet_set_nodes(s, settings->nodes) == ODELET_OK &&
           (problem->stop_count == 0 || settings->formulas ||
            odelet_set_stops(s, problem->stop_count, problem->stops) == ODELET_OK) &&
           (band == 0 || odelet_set_band(s, band, band) == ODELET_OK) &&
           (p->count == 0 || settings->formulas ||
            odelet_set_parameters(s, p->count, p->in_use, NULL) == ODELET_OK) &&
           give_hints(s, &problem->hints);
}

static odelet_status visit_outputs(odelet_solver *s, const ivp *problem, double *y)
{
    if (problem->interior_outputs == 0 && problem->parameters.count == 0) {
        return odelet_solve(s, problem->x0, y, problem->x1, y, NULL);
    }
    const double first_end = problem->restarts ? ivp_output(problem, 0) : problem->x1;
    odelet_status status = odelet_start(s, problem->x0, y, first_end);
    for (size_t k = 0; k < ivp_output_count(problem) && status == ODELET_OK; k++) {
        const double x = ivp_output(problem, k);
        double *row = y + k * problem->n;
        if (problem->restarts && k > 0) {
            status = odelet_restart(s, ivp_output(problem, k - 1), row - problem->n, x);
        }
        if (status == ODELET_OK) {
            status = odelet_advance(s, x, row);
        }
        if (status == ODELET_OK && problem->parameters.count > 0) {
            status = odelet_sensitivities(s, y + ivp_sensitivities_at(problem, k));
        }
    }
    return status;
}

static odelet_model *parse(const char *formulas, const char *parameters)
{
    const odelet_text texts[] = {
        {ODELET_TEXT_STATEMENTS, NULL, formulas, strlen(formulas)},
        {ODELET_TEXT_PARAMETERS, NULL, parameters, parameters ? strlen(parameters) : 0}};
    odelet_model *model = NULL;
    char message[256];
    if (odelet_model_read(parameters ? 2 : 1, texts, false, &model, message, sizeof message) !=
        ODELET_OK) {
        die("%s", message);
    }
    return model;
}

/* Like a callback's compilation, the parsing is done once and not timed. */
static odelet_solver *new_from_formulas(const ivp *problem)
{
    static const char *formulas, *parameters;
    static odelet_model *model;
    if (!problem->formulas) {
        die("%s has no formulas", problem->name);
    }
    if (problem->formulas != formulas || problem->parameters.names != parameters) {
        formulas = problem->formulas;
        parameters = problem->parameters.names;
        odelet_model_free(model);
        model = parse(formulas, parameters);
    }
    return odelet_new_from_model(model);
}

bool solve_with_odelet(attempt *task)
{
    if (task->rtol < 0.9 * rtol_floor) {
        return false;
    }
    const ivp *problem = task->problem;
    odelet_solver *s = task->settings.formulas ? new_from_formulas(problem)
                       : task->settings.batch
                           ? odelet_new_batch(problem->n, problem->batch, (void *)problem)
                           : odelet_new(problem->n, problem->point, (void *)problem);
    const bool solved = configure(s, task) && visit_outputs(s, problem, task->y) == ODELET_OK;
    task->steps = odelet_count(s, ODELET_ELEMENTS);
    odelet_free(s);
    return solved;
}

const char *kernel_name(odelet_kernel kernel)
{
    static const char *const names[] = {[ODELET_KERNEL_BEST] = "best",
                                        [ODELET_KERNEL_PORTABLE] = "portable",
                                        [ODELET_KERNEL_AVX2] = "AVX2",
                                        [ODELET_KERNEL_AVX512] = "AVX-512"};
    return names[kernel];
}

bool kernel_is_available(odelet_kernel kernel)
{
    odelet_solver *s = odelet_new(ivp_corpus->n, ivp_corpus->point, NULL);
    const bool available = odelet_set_kernel(s, kernel) == ODELET_OK;
    odelet_free(s);
    return available;
}

bool integrate_with_odelet(const integral *task, double *value)
{
    return odelet_integrate(task->f, task->data, task->a, task->b, task->rtol, 0.0, value, NULL) ==
           ODELET_OK;
}
