#include "caller.h"

#include <fenv.h>
#include <time.h>

/* Between two looks for Ctrl-C without the GIL. Each may wait some milliseconds for other threads.
 */
#define SECONDS_BETWEEN_LOOKS 0.1

bool read_callback(PyObject *tuple, size_t count, PyObject *owner, callback *found)
{
    Py_buffer scratch;
    if (!PyArg_ParseTuple(tuple, "OO!Ow*", &found->function, &PyTuple_Type, &found->args,
                          &found->convert, &scratch)) {
        return false;
    }
    found->y = scratch.buf;
    found->copy_y = has_length(&scratch, count, sizeof(double))
                        ? PyObject_GetAttrString(scratch.obj, "copy")
                        : NULL;
    const bool is_kept = found->copy_y && PyList_Append(owner, found->copy_y) == 0 &&
                         PyList_Append(owner, tuple) == 0;
    Py_XDECREF(found->copy_y);
    PyBuffer_Release(&scratch);
    return is_kept;
}

PyObject *call_with(PyObject *function, PyObject *first, PyObject *second, PyObject *args)
{
    const Py_ssize_t leading = second ? 2 : 1;
    PyObject *const all = first ? PyTuple_New(leading + PyTuple_GET_SIZE(args)) : NULL;
    if (!all) {
        Py_XDECREF(first);
        Py_XDECREF(second);
        return NULL;
    }
    PyTuple_SET_ITEM(all, 0, first);
    if (second) {
        PyTuple_SET_ITEM(all, 1, second);
    }
    for (Py_ssize_t k = 0; k < PyTuple_GET_SIZE(args); k++) {
        PyTuple_SET_ITEM(all, leading + k, Py_NewRef(PyTuple_GET_ITEM(args, k)));
    }
    PyObject *const result = PyObject_Call(function, all, NULL);
    Py_DECREF(all);
    return result;
}

static bool read_floats(PyObject *const *items, size_t found, double *results, size_t count)
{
    size_t i = 0;
    for (; found == count && i < count && PyFloat_Check(items[i]); i++) {
        results[i] = PyFloat_AS_DOUBLE(items[i]);
    }
    return i == count;
}

/* A float, a list or tuple of floats, or a flat array of doubles. Sets no exception. */
static bool read_plain(PyObject *value, double *results, size_t count)
{
    if (PyList_CheckExact(value) || PyTuple_CheckExact(value)) {
        return read_floats(PySequence_Fast_ITEMS(value), (size_t)PySequence_Fast_GET_SIZE(value),
                           results, count);
    }
    if (PyFloat_Check(value)) {
        return read_floats(&value, 1, results, count);
    }
    Py_buffer array;
    if (PyObject_GetBuffer(value, &array, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0) {
        PyErr_Clear();
        return false;
    }
    const bool is_plain =
        array.ndim == 1 && strcmp(array.format, "d") == 0 && doubles_in(&array) == count;
    if (is_plain) {
        memcpy(results, array.buf, count * sizeof *results);
    }
    PyBuffer_Release(&array);
    return is_plain;
}

bool call_back(const callback *c, double x, double *results, size_t count)
{
    PyObject *const y = PyObject_CallNoArgs(c->copy_y);
    PyObject *value = y ? call_with(c->function, PyFloat_FromDouble(x), y, c->args) : NULL;
    if (value && !read_plain(value, results, count)) {
        Py_SETREF(value, PyObject_CallOneArg(c->convert, value));
        if (value && !read_plain(value, results, count)) {
            Py_CLEAR(value);
            PyErr_Format(PyExc_ValueError, "a function did not return %zu numbers", count);
        }
    }
    Py_XDECREF(value);
    return value != NULL;
}

/* The math module raises a plain ValueError, known only by its words. Python 3.14 changed them. */
static bool is_domain_error(PyObject *error)
{
    static const char *const openings[] = {
        "math domain error",       "expected a nonnegative input",     "expected a positive input",
        "expected a finite input", "expected a number in range",       "expected a number between",
        "expected argument value", "expected a noninteger or positive"};
    PyObject *const text =
        Py_IS_TYPE(error, (PyTypeObject *)PyExc_ValueError) ? PyObject_Str(error) : NULL;
    const char *const words = text ? PyUnicode_AsUTF8(text) : NULL;
    bool found = false;
    for (size_t k = 0; words && k < sizeof openings / sizeof *openings; k++) {
        found = found || strncmp(words, openings[k], strlen(openings[k])) == 0;
    }
    Py_XDECREF(text);
    PyErr_Clear();
    return found;
}

int excuse_or_give_up(caller *python)
{
    PyObject *type = NULL, *error = NULL, *traceback = NULL;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (!PyErr_GivenExceptionMatches(type, PyExc_ArithmeticError) && !is_domain_error(error)) {
        PyErr_Restore(type, error, traceback);
        python->has_raised = true;
        return -1;
    }
    if (PyErr_GivenExceptionMatches(type, PyExc_OverflowError)) {
        feraiseexcept(FE_OVERFLOW); /* by which the library knows a tail that overflows */
    }
    PyException_SetTraceback(error, traceback ? traceback : Py_None);
    Py_XSETREF(python->undefined_by, error);
    Py_DECREF(type);
    Py_XDECREF(traceback);
    return 1;
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void release_gil(caller *python)
{
    python->next_look = seconds() + SECONDS_BETWEEN_LOOKS;
    python->asleep = PyEval_SaveThread();
}

static void regain_gil(caller *python)
{
    if (python->asleep) {
        PyEval_RestoreThread(python->asleep);
        python->asleep = NULL;
    }
}

bool leave_run(caller *python, const odelet_solver *s, odelet_status status)
{
    regain_gil(python);
    if (!python->has_raised && (status == ODELET_BAD_ARGUMENT || status == ODELET_NO_MEMORY)) {
        refusal(status, odelet_message(s));
        return false;
    }
    return !python->has_raised;
}

odelet_action look_for_signals(caller *python)
{
    const bool was_asleep = python->asleep != NULL;
    if (!was_asleep || seconds() >= python->next_look) {
        regain_gil(python);
        python->has_raised = python->has_raised || PyErr_CheckSignals() < 0;
        if (was_asleep) {
            release_gil(python);
        }
    }
    return python->has_raised ? ODELET_STOP : ODELET_CONTINUE;
}
