/* Many runs of a model, on the library's ensemble and without the GIL. */
#include "solver.h"

#include <stdatomic.h>

typedef struct {
    PyObject *names;
    const double *constants; /* a row for each member */
    bool takes_curves, has_starts;
    double x0, x1;
    double *y, *x_end; /* y holds the starts, if there are any, and gets the ends */
    int *status;
    table first; /* member's; the others follow it */
    const atomic_bool *is_cancelled;
} sweep;

static odelet_action heed_cancellation(double x, void *data)
{
    (void)x;
    return atomic_load(((const sweep *)data)->is_cancelled) ? ODELET_STOP : ODELET_CONTINUE;
}

/* ODELET_OUT_OF_RANGE if the member's own start, which x_end gets, is not at x0. */
static odelet_status prepare_member(odelet_solver *own, size_t m, const sweep *all)
{
    const size_t count = (size_t)PyTuple_GET_SIZE(all->names);
    odelet_status status = set_constants(own, all->names, all->constants + m * count);
    if (status == ODELET_OK && all->takes_curves) {
        status = odelet_set_curve(own, m);
    }
    if (status != ODELET_OK || all->has_starts) {
        return status;
    }
    status = odelet_initial_values(own, &all->x_end[m], all->y + m * all->first.n);
    return status == ODELET_OK && all->x_end[m] != all->x0 ? ODELET_OUT_OF_RANGE : status;
}

static odelet_status solve_member(odelet_solver *own, size_t m, void *data)
{
    const sweep *const all = data;
    table rows = all->first;
    rows.values += m * rows.point_count * rows.n;
    if (rows.sensitivities) {
        rows.sensitivities += m * rows.point_count * rows.columns * rows.n;
    }
    odelet_set_data(own, data);
    odelet_set_progress(own, heed_cancellation);
    all->x_end[m] = NAN;
    odelet_status status =
        atomic_load(all->is_cancelled) ? ODELET_CANCELLED : prepare_member(own, m, all);
    if (status == ODELET_OK) {
        status = tabulate(own, all->x0, all->y + m * rows.n, all->x1, &rows);
        all->x_end[m] = odelet_x(own);
    }
    all->status[m] = status;
    return status;
}

PyObject *solver_sweep(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    enum { CONSTANTS, Y, POINTS, VALUES, SENSITIVITIES, ENDS, STATUS, CANCEL, ARRAYS };
    Py_buffer a[ARRAYS];
    sweep all = {0};
    int takes_curves = 0, has_starts = 0;
    Py_ssize_t threads = 0;
    if (!PyArg_ParseTuple(arguments, "O!y*ppdw*dy*w*O&w*w*y*n", &PyTuple_Type, &all.names,
                          &a[CONSTANTS], &takes_curves, &has_starts, &all.x0, &a[Y], &all.x1,
                          &a[POINTS], &a[VALUES], optional_array, &a[SENSITIVITIES], &a[ENDS],
                          &a[STATUS], &a[CANCEL], &threads)) {
        return NULL;
    }
    const size_t members = doubles_in(&a[ENDS]);
    if (!has_length(&a[CONSTANTS], members * (size_t)PyTuple_GET_SIZE(all.names), sizeof(double)) ||
        !has_length(&a[Y], members * self->n, sizeof(double)) ||
        !read_table(self->n, members, &a[POINTS], &all.first) ||
        !has_length(&a[STATUS], members, sizeof(int)) ||
        !has_length(&a[CANCEL], 1, sizeof(atomic_bool))) {
        return after_release(a, ARRAYS, NULL);
    }
    all.constants = a[CONSTANTS].buf;
    all.takes_curves = takes_curves;
    all.has_starts = has_starts;
    all.y = a[Y].buf;
    all.x_end = a[ENDS].buf;
    all.status = a[STATUS].buf;
    all.is_cancelled = a[CANCEL].buf;
    PyThreadState *const asleep = PyEval_SaveThread();
    const odelet_status status =
        odelet_run_ensemble(self->solver, members, solve_member, &all, (size_t)threads);
    PyEval_RestoreThread(asleep);
    return after_release(a, ARRAYS, PyLong_FromLong(status));
}
