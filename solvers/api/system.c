/* What a model may do to its solver. */
#include "solver.h"

odelet_solver *odl_new_for_system(const odl_system *equations, void *instance)
{
    odelet_solver *const s = odelet_new_batch(equations->n, equations->f, NULL);
    if (s) {
        s->problem.system = equations;
        s->problem.instance = instance;
        s->problem.y_independent = equations->is_integral;
    }
    return s;
}

void *odl_instance_of(const odelet_solver *s)
{
    return s ? s->problem.instance : NULL;
}

odelet_status odl_instance_changed(odelet_solver *s)
{
    return changed(s);
}

odelet_status odl_refuse_for_instance(odelet_solver *s, odelet_status status, const char *cause)
{
    return s ? odl_refuse(s, status, "%s", cause) : ODELET_BAD_ARGUMENT;
}
