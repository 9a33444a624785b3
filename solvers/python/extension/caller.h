/* Calls of Python functions from inside a run, and what their exceptions do to it. */
#ifndef ODELET_PYTHON_CALLER_H
#define ODELET_PYTHON_CALLER_H

#include "binding.h"

typedef struct {
    bool has_raised;        /* an exception is on its way out, so nothing more may be called */
    PyObject *undefined_by; /* the latest arithmetic error of f, or NULL */
    PyThreadState *asleep;  /* while the run does without the GIL */
    double next_look;       /* for Ctrl-C, in seconds */
} caller;

/* function(x, y, *args). Its owner keeps the references. */
typedef struct {
    PyObject *function, *args;
    PyObject *convert; /* makes a flat array of a result that is not yet plain, or raises */
    PyObject *copy_y;  /* returns a new array, since the function may keep or change its own */
    double *y;         /* what that copies */
} callback;

/* From the tuple (function, args, convert, scratch array of `count` doubles). */
bool read_callback(PyObject *tuple, size_t count, PyObject *owner, callback *found);
/* function(first, second, *args), where `second` may be NULL. Takes both references. */
PyObject *call_with(PyObject *function, PyObject *first, PyObject *second, PyObject *args);
/* With y in place. False with an exception. */
bool call_back(const callback *c, double x, double *results, size_t count);
/* What f returns to the library for the exception that is set: an arithmetic error only means "not
 * defined here". */
int excuse_or_give_up(caller *python);

void release_gil(caller *python);
/* After a run, with the GIL or without. False with an exception: a callback's, or one for a call
 * that was refused. */
bool leave_run(caller *python, const odelet_solver *s, odelet_status status);
odelet_action look_for_signals(caller *python);

#endif
