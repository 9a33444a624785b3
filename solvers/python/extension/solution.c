/* An odelet_solution in a capsule. */
#include "plot_points.h"

#define CAPSULE "odelet.solution"

static odelet_solution *solution_in(PyObject *capsule)
{
    return PyCapsule_GetPointer(capsule, CAPSULE);
}

static int to_solution(PyObject *capsule, void *place)
{
    *(odelet_solution **)place = solution_in(capsule);
    return *(odelet_solution **)place != NULL;
}

static void free_solution(PyObject *capsule)
{
    odelet_solution_free(solution_in(capsule));
}

PyObject *wrap_solution(odelet_solution *solution)
{
    PyObject *const capsule = PyCapsule_New(solution, CAPSULE, free_solution);
    if (!capsule) {
        odelet_solution_free(solution);
    }
    return capsule;
}

static PyObject *solution_values(PyObject *module, PyObject *arguments)
{
    (void)module;
    odelet_solution *solution = NULL;
    Py_buffer arrays[2];
    const Py_buffer *const x = &arrays[0], *const values = &arrays[1];
    int wants_slopes = 0;
    if (!PyArg_ParseTuple(arguments, "O&y*w*p", to_solution, &solution, x, values, &wants_slopes)) {
        return NULL;
    }
    const size_t n = odelet_component_count(solution);
    if (!has_length(values, doubles_in(x) * n, sizeof(double))) {
        return after_release(arrays, 2, NULL);
    }
    bool covers_all = true;
    for (size_t k = 0; k < doubles_in(x); k++) {
        double *const row = (double *)values->buf + k * n;
        covers_all &= odelet_eval(solution, ((double *)x->buf)[k], wants_slopes ? NULL : row,
                                  wants_slopes ? row : NULL) == ODELET_OK;
    }
    return after_release(arrays, 2, PyBool_FromLong(covers_all));
}

static PyObject *solution_bounds(PyObject *module, PyObject *capsule)
{
    (void)module;
    const odelet_solution *const solution = solution_in(capsule);
    const size_t count = odelet_element_count(solution);
    const size_t size = (count + (count > 0)) * sizeof(double);
    PyObject *const bytes = solution ? PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)size) : NULL;
    for (size_t k = 0; k < count && bytes; k++) {
        double *const x = (double *)PyByteArray_AS_STRING(bytes) + k;
        odelet_element_bounds(solution, k, x, x + 1);
    }
    return bytes;
}

static PyObject *solution_points(PyObject *module, PyObject *arguments)
{
    (void)module;
    odelet_solution *solution = NULL;
    double atol = 0;
    if (!PyArg_ParseTuple(arguments, "O&d", to_solution, &solution, &atol)) {
        return NULL;
    }
    return odelet_element_count(solution) > 0 ? plot_points(solution, atol)
                                              : PyByteArray_FromStringAndSize(NULL, 0);
}

static PyObject *save_solution(PyObject *module, PyObject *capsule)
{
    (void)module;
    const odelet_solution *const solution = solution_in(capsule);
    const size_t size = odelet_solution_save(solution, NULL, 0);
    PyObject *const bytes = solution ? PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size) : NULL;
    if (bytes) {
        odelet_solution_save(solution, PyBytes_AS_STRING(bytes), size);
    }
    return bytes;
}

static PyObject *load_solution(PyObject *module, PyObject *arguments)
{
    (void)module;
    Py_buffer bytes;
    if (!PyArg_ParseTuple(arguments, "y*", &bytes)) {
        return NULL;
    }
    char message[MESSAGE_ROOM];
    odelet_solution *solution = NULL;
    const odelet_status status =
        odelet_solution_load(bytes.buf, (size_t)bytes.len, &solution, message, sizeof message);
    const Py_ssize_t n = (Py_ssize_t)odelet_component_count(solution);
    return after_release(&bytes, 1,
                         status == ODELET_OK ? Py_BuildValue("Nn", wrap_solution(solution), n)
                                             : refusal(status, message));
}

PyMethodDef solution_functions[] = {{"solution_values", solution_values, METH_VARARGS, NULL},
                                    {"solution_bounds", solution_bounds, METH_O, NULL},
                                    {"solution_points", solution_points, METH_VARARGS, NULL},
                                    {"save_solution", save_solution, METH_O, NULL},
                                    {"load_solution", load_solution, METH_VARARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
