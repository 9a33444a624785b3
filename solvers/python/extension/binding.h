/* What the files of odelet._core share. The package has checked its arguments' types and shapes,
 * and arrays arrive as contiguous buffers, so nothing here needs NumPy's headers. */
#ifndef ODELET_PYTHON_BINDING_H
#define ODELET_PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <odelet.h>

enum { MESSAGE_ROOM = 4096 };

static inline size_t doubles_in(const Py_buffer *array)
{
    return (size_t)array->len / sizeof(double);
}

/* False, with an exception, unless the array holds that many items of that size. */
static inline bool has_length(const Py_buffer *array, size_t count, size_t size)
{
    if ((size_t)array->len != count * size) {
        PyErr_Format(PyExc_ValueError, "an array has %zu entries where %zu are needed",
                     (size_t)array->len / size, count);
    }
    return (size_t)array->len == count * size;
}

/* A writable array of that length. False with an exception, and nothing to release. */
static inline bool read_array(PyObject *object, size_t count, size_t size, Py_buffer *array)
{
    if (PyObject_GetBuffer(object, array, PyBUF_WRITABLE) < 0) {
        return false;
    }
    const bool fits = has_length(array, count, size);
    if (!fits) {
        PyBuffer_Release(array);
    }
    return fits;
}

/* Returns `result`. Arrays that were given as None are skipped. */
static inline PyObject *after_release(Py_buffer *arrays, size_t count, PyObject *result)
{
    for (size_t k = 0; k < count; k++) {
        PyBuffer_Release(&arrays[k]);
    }
    return result;
}

static inline PyObject *text_of(const char *message)
{
    /* A message may be cut inside a character. */
    return PyUnicode_DecodeUTF8(message, (Py_ssize_t)strlen(message), "replace");
}

/* Raises the exception for a call that was refused, and returns NULL. */
static inline PyObject *refusal(odelet_status status, const char *message)
{
    PyObject *const text = text_of(message);
    if (text) {
        PyErr_SetObject(status == ODELET_NO_MEMORY ? PyExc_MemoryError : PyExc_ValueError, text);
        Py_DECREF(text);
    }
    return NULL;
}

/* lapack.c. False with an exception. */
bool borrow_lapack(void);

/* model.c and solution.c. NULL with an exception. */
const odelet_model *model_in(PyObject *capsule);
PyObject *wrap_solution(odelet_solution *solution); /* which it frees if it fails */

extern PyMethodDef integral_functions[], model_functions[], solution_functions[];
extern PyTypeObject solver_type;

#endif
