/* The public calls for sensitivities. */
#include "solver.h"

#include "scalar/environment.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 100000 };

static odelet_status copy_array(odelet_solver *s, const void *items, size_t count, size_t size,
                                void **copy)
{
    if (count > MOST_COLUMNS) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%zu sensitivities are more than the %d allowed",
                          count, MOST_COLUMNS);
    }
    bool is_whole = true;
    *copy = duplicate(items, count * size, &is_whole);
    return is_whole ? ODELET_OK
                    : odl_refuse(s, ODELET_NO_MEMORY, "no room for %zu sensitivities", count);
}

odelet_status odelet_set_parameters(odelet_solver *s, size_t count, double *p, const double *sizes)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (count > 0 && (!p || s->problem.instance)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%s",
                          p ? "a model's parameters are named by ODELET_TEXT_PARAMETERS"
                            : "the array of parameters is NULL");
    }
    void *copy = NULL;
    const odelet_status status = copy_array(s, sizes, count, sizeof *sizes, &copy);
    if (status != ODELET_OK) {
        return status;
    }
    for (size_t j = 0; sizes && j < count; j++) {
        if (bits_of(sizes[j]) < bits_of(DBL_MIN) || bits_of(sizes[j]) > bits_of(DBL_MAX)) {
            free(copy);
            return odl_refuse(s, ODELET_BAD_ARGUMENT,
                              "the size of parameter %zu is %g; it must be positive and finite", j,
                              sizes[j]);
        }
    }
    free((void *)s->problem.sizes);
    s->problem.sizes = copy;
    s->problem.parameters = p;
    s->problem.parameter_count = count;
    return changed(s);
}

odelet_status odelet_set_parameter_jacobian(odelet_solver *s, odelet_parameter_jacobian dfdp)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (dfdp && s->problem.instance) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "a model has its own df/dp");
    }
    s->problem.dfdp = dfdp;
    return changed(s);
}

odelet_status odelet_set_start_sensitivities(odelet_solver *s, size_t count,
                                             const size_t *components)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (count > 0 && !components) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array of components is NULL");
    }
    for (size_t j = 0; j < fewer(count, MOST_COLUMNS); j++) {
        if (components[j] >= s->problem.n) {
            return odl_refuse(s, ODELET_BAD_ARGUMENT, "component %zu is not less than n = %zu",
                              components[j], s->problem.n);
        }
    }
    void *copy = NULL;
    const odelet_status status = copy_array(s, components, count, sizeof *components, &copy);
    if (status != ODELET_OK) {
        return status;
    }
    free((void *)s->problem.start_components);
    s->problem.start_components = copy;
    s->problem.start_count = count;
    return changed(s);
}

odelet_status odelet_set_sensitivity_control(odelet_solver *s, bool on)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.frees_sensitivities = !on;
    return changed(s);
}

odelet_status odelet_sensitivities(const odelet_solver *s, double *dydp)
{
    if (!s || !dydp || !s->run || s->state == IDLE) {
        return ODELET_BAD_ARGUMENT;
    }
    environment modes;
    enter_environment(&modes);
    const odelet_status status = odl_run_sensitivities(s->run, dydp);
    leave_environment(&modes);
    return status;
}
