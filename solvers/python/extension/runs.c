/* The ways into a run. Each does without the GIL unless it calls Python. */
#include "solver.h"

static void enter(solver_object *self)
{
    self->python.has_raised = false;
    if (!self->calls_python) {
        release_gil(&self->python);
    }
}

static bool leave(solver_object *self, odelet_status status)
{
    return leave_run(&self->python, self->solver, status);
}

PyObject *solver_solve(PyObject *object, PyObject *arguments)
{
    solver_object *const self = (solver_object *)object;
    double x0 = NAN, x1 = NAN;
    PyObject *start = NULL;
    Py_buffer y;
    if (!PyArg_ParseTuple(arguments, "dOd", &x0, &start, &x1) ||
        !read_array(start, self->n, sizeof(double), &y)) {
        return NULL;
    }
    odelet_solution *solution = NULL;
    enter(self);
    const odelet_status status = odelet_solve(self->solver, x0, y.buf, x1, y.buf, &solution);
    if (!leave(self, status)) {
        odelet_solution_free(solution);
        return after_release(&y, 1, NULL);
    }
    return after_release(&y, 1, Py_BuildValue("iN", status, wrap_solution(solution)));
}

bool read_table(size_t n, size_t runs, const Py_buffer arrays[3], table *first)
{
    const size_t values = runs * doubles_in(&arrays[0]) * n;
    *first = (table){.n = n,
                     .columns = values > 0 ? doubles_in(&arrays[2]) / values : 0,
                     .point_count = doubles_in(&arrays[0]),
                     .points = arrays[0].buf,
                     .values = arrays[1].buf,
                     .sensitivities = arrays[2].buf};
    return has_length(&arrays[1], values, sizeof(double));
}

odelet_status tabulate(odelet_solver *s, double x0, double *y, double x1, table *rows)
{
    odelet_status status = odelet_start(s, x0, y, x1);
    for (size_t k = 0; k < rows->point_count && status == ODELET_OK; k++) {
        status = odelet_advance(s, rows->points[k], y);
        if (status < ODELET_OK || odelet_x(s) != rows->points[k]) {
            break;
        }
        memcpy(rows->values + k * rows->n, y, rows->n * sizeof *y);
        if (rows->sensitivities) {
            odelet_sensitivities(s, rows->sensitivities + k * rows->columns * rows->n);
        }
        rows->reached = k + 1;
    }
    return status == ODELET_OK ? odelet_advance(s, x1, y) : status;
}

PyObject *solver_tabulate(PyObject *object, PyObject *arguments)
{
    solver_object *const self = (solver_object *)object;
    double x0 = NAN, x1 = NAN;
    enum { Y, POINTS, VALUES, SENSITIVITIES, ARRAYS };
    Py_buffer a[ARRAYS];
    if (!PyArg_ParseTuple(arguments, "dw*dy*w*O&", &x0, &a[Y], &x1, &a[POINTS], &a[VALUES],
                          optional_array, &a[SENSITIVITIES])) {
        return NULL;
    }
    table rows;
    if (!has_length(&a[Y], self->n, sizeof(double)) || !read_table(self->n, 1, &a[POINTS], &rows)) {
        return after_release(a, ARRAYS, NULL);
    }
    enter(self);
    const odelet_status status = tabulate(self->solver, x0, a[Y].buf, x1, &rows);
    return after_release(a, ARRAYS,
                         leave(self, status) ? Py_BuildValue("in", status, (Py_ssize_t)rows.reached)
                                             : NULL);
}

PyObject *solver_start(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    double x0 = NAN, x1 = NAN;
    PyObject *start = NULL;
    Py_buffer y;
    if (!PyArg_ParseTuple(arguments, "dOd", &x0, &start, &x1) ||
        !read_array(start, self->n, sizeof(double), &y)) {
        return NULL;
    }
    return after_release(&y, 1, none_or_refusal(self, odelet_start(self->solver, x0, y.buf, x1)));
}

PyObject *solver_step(PyObject *object, PyObject *array)
{
    solver_object *const self = (solver_object *)object;
    Py_buffer y;
    if (!read_array(array, self->n, sizeof(double), &y)) {
        return NULL;
    }
    enter(self);
    const odelet_status status = odelet_step(self->solver, y.buf);
    return after_release(&y, 1, leave(self, status) ? PyLong_FromLong(status) : NULL);
}

PyObject *solver_eval_step(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer arrays[2];
    const Py_buffer *const x = &arrays[0], *const y = &arrays[1];
    if (!PyArg_ParseTuple(arguments, "y*w*", x, y)) {
        return NULL;
    }
    if (!has_length(y, doubles_in(x) * self->n, sizeof(double))) {
        return after_release(arrays, 2, NULL);
    }
    odelet_status status = ODELET_OK;
    for (size_t k = 0; k < doubles_in(x) && status == ODELET_OK; k++) {
        status = odelet_eval_step(self->solver, ((double *)x->buf)[k],
                                  (double *)y->buf + k * self->n, NULL);
    }
    return after_release(arrays, 2,
                         status == ODELET_OK ? Py_NewRef(Py_None)
                                             : refusal(status, odelet_status_text(status)));
}

PyObject *solver_report(PyObject *object, PyObject *arguments)
{
    (void)arguments;
    solver_object *const self = (solver_object *)object;
    const odelet_solver *const s = self->solver;
    PyObject *const undefined_by = self->python.undefined_by;
    self->python.undefined_by = NULL;
    return Py_BuildValue("dNKKKN", odelet_x(s), text_of(odelet_message(s)),
                         (unsigned long long)odelet_count(s, ODELET_EVALUATIONS),
                         (unsigned long long)odelet_count(s, ODELET_JACOBIANS),
                         (unsigned long long)odelet_count(s, ODELET_FACTORISATIONS),
                         undefined_by ? undefined_by : Py_NewRef(Py_None));
}

PyObject *solver_errors(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer errors;
    if (!PyArg_ParseTuple(arguments, "w*", &errors)) {
        return NULL;
    }
    for (size_t i = 0; i < doubles_in(&errors); i++) {
        ((double *)errors.buf)[i] = odelet_error_estimate(self->solver, i);
    }
    return after_release(&errors, 1, PyFloat_FromDouble(odelet_trusted_x(self->solver)));
}
