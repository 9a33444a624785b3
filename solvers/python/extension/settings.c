/* A solver's settings, and the values that a model gives for them. */
#include "solver.h"

int optional_array(PyObject *object, void *buffer)
{
    if (!object) { /* a later argument was refused */
        PyBuffer_Release(buffer);
        return 1;
    }
    *(Py_buffer *)buffer = (Py_buffer){0};
    return object == Py_None || PyObject_GetBuffer(object, buffer, PyBUF_SIMPLE) == 0
               ? Py_CLEANUP_SUPPORTED
               : 0;
}

static odelet_status set_tolerance(const solver_object *self, double rtol, PyObject *atol)
{
    if (PyFloat_Check(atol)) {
        return odelet_set_tolerance(self->solver, rtol, PyFloat_AS_DOUBLE(atol));
    }
    Py_buffer each;
    odelet_status status = ODELET_BAD_ARGUMENT;
    if (read_array(atol, self->n, sizeof(double), &each)) {
        status = odelet_set_component_tolerance(self->solver, rtol, each.buf);
        PyBuffer_Release(&each);
    }
    return status;
}

PyObject *solver_set_control(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    double rtol = 0, first_step = 0, max_step = 0;
    PyObject *atol = NULL;
    unsigned long long work_limit = 0;
    int checks_error = 0;
    if (!PyArg_ParseTuple(arguments, "dOddKp", &rtol, &atol, &first_step, &max_step, &work_limit,
                          &checks_error)) {
        return NULL;
    }
    odelet_set_work_limit(self->solver, work_limit);
    odelet_set_error_check(self->solver, checks_error);
    odelet_status status = set_tolerance(self, rtol, atol);
    status = status == ODELET_OK ? odelet_set_first_step(self->solver, first_step) : status;
    status = status == ODELET_OK ? odelet_set_max_step(self->solver, max_step) : status;
    return PyErr_Occurred() ? NULL : none_or_refusal(self, status);
}

PyObject *solver_set_stops(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer x;
    if (!PyArg_ParseTuple(arguments, "y*", &x)) {
        return NULL;
    }
    const odelet_status status = odelet_set_stops(self->solver, doubles_in(&x), x.buf);
    return after_release(&x, 1, none_or_refusal(self, status));
}

PyObject *solver_set_non_negative(PyObject *object, PyObject *array)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer flags;
    if (!read_array(array, self->n, sizeof(bool), &flags)) {
        return NULL;
    }
    const odelet_status status = odelet_set_non_negative(self->solver, flags.buf);
    return after_release(&flags, 1, none_or_refusal(self, status));
}

PyObject *solver_set_band(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_ssize_t lower = 0, upper = 0;
    return PyArg_ParseTuple(arguments, "nn", &lower, &upper)
               ? none_or_refusal(self, odelet_set_band(self->solver, (size_t)lower, (size_t)upper))
               : NULL;
}

PyObject *solver_set_sparsity(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer arrays[2];
    if (!PyArg_ParseTuple(arguments, "y*y*", &arrays[0], &arrays[1])) {
        return NULL;
    }
    const size_t *const row_start = arrays[0].buf;
    const bool fits = has_length(&arrays[0], self->n + 1, sizeof(size_t)) &&
                      has_length(&arrays[1], row_start[self->n], sizeof(size_t));
    return after_release(
        arrays, 2,
        fits ? none_or_refusal(self, odelet_set_sparsity(self->solver, row_start, arrays[1].buf))
             : NULL);
}

PyObject *solver_set_sensitivities(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer arrays[2];
    const Py_buffer *const parameters = &arrays[0], *const starts = &arrays[1];
    if (!PyArg_ParseTuple(arguments, "w*y*", parameters, starts)) {
        return NULL;
    }
    if (PyList_Append(self->kept, arguments) < 0) {
        return after_release(arrays, 2, NULL);
    }
    odelet_status status =
        odelet_set_parameters(self->solver, doubles_in(parameters), parameters->buf, NULL);
    if (status == ODELET_OK) {
        status = odelet_set_start_sensitivities(self->solver, (size_t)starts->len / sizeof(size_t),
                                                starts->buf);
    }
    return after_release(arrays, 2, none_or_refusal(self, status));
}

odelet_status set_constants(odelet_solver *s, PyObject *names, const double *values)
{
    odelet_status status = ODELET_OK;
    for (Py_ssize_t k = 0; k < PyTuple_GET_SIZE(names) && status == ODELET_OK; k++) {
        status = odelet_set_constant(s, PyBytes_AS_STRING(PyTuple_GET_ITEM(names, k)), values[k]);
    }
    return status;
}

PyObject *solver_set_constants(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    PyObject *names = NULL;
    Py_buffer values;
    if (!PyArg_ParseTuple(arguments, "O!y*", &PyTuple_Type, &names, &values)) {
        return NULL;
    }
    return after_release(&values, 1,
                         has_length(&values, (size_t)PyTuple_GET_SIZE(names), sizeof(double))
                             ? none_or_refusal(self, set_constants(self->solver, names, values.buf))
                             : NULL);
}

PyObject *solver_initial_values(PyObject *object, PyObject *array)
{
    const solver_object *const self = (solver_object *)object;
    Py_buffer y;
    if (!read_array(array, self->n, sizeof(double), &y)) {
        return NULL;
    }
    double x = NAN;
    const odelet_status status = odelet_initial_values(self->solver, &x, y.buf);
    return after_release(&y, 1,
                         status == ODELET_OK
                             ? Py_BuildValue("dn", x, (Py_ssize_t)odelet_curve_count(self->solver))
                             : none_or_refusal(self, status));
}

PyObject *solver_derived(PyObject *object, PyObject *arguments)
{
    const solver_object *const self = (solver_object *)object;
    const char *name = NULL;
    Py_buffer arrays[3];
    const Py_buffer *const x = &arrays[0], *const y = &arrays[1], *const values = &arrays[2];
    if (!PyArg_ParseTuple(arguments, "sy*y*w*", &name, x, y, values)) {
        return NULL;
    }
    const size_t points = doubles_in(x);
    if (!has_length(y, points * self->n, sizeof(double))) {
        return after_release(arrays, 3, NULL);
    }
    odelet_status status = ODELET_OK;
    for (size_t k = 0; k < points && status == ODELET_OK; k++) {
        size_t count = doubles_in(values) / points;
        status = odelet_derived(self->solver, name, ((double *)x->buf)[k],
                                (double *)y->buf + k * self->n, (double *)values->buf + k * count,
                                &count);
    }
    return after_release(arrays, 3, none_or_refusal(self, status));
}
