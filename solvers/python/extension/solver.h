/* _core.Solver: an odelet_solver, and the Python objects that its callbacks use. */
#ifndef ODELET_PYTHON_SOLVER_H
#define ODELET_PYTHON_SOLVER_H

#include "caller.h"

enum { MOST_EVENTS = 256 };

typedef struct {
    callback g;
    PyObject *on_hit; /* of (x, y); true stops the run */
} event;

typedef struct {
    PyObject ob_base;
    odelet_solver *solver;
    size_t n;
    PyObject *kept; /* a list of all that the rest points to */
    caller python;
    bool calls_python;
    callback f, jacobian;
    size_t jacobian_entries;
    struct {
        void *function;
        bool returns_status;
        double *data;
    } compiled;
    event *events;
    size_t event_count;
} solver_object;

static inline PyObject *none_or_refusal(const solver_object *self, odelet_status status)
{
    return status == ODELET_OK ? Py_NewRef(Py_None) : refusal(status, odelet_message(self->solver));
}

/* For "O&": an array that may be None, whose `buf` is then NULL. */
int optional_array(PyObject *object, void *buffer);
/* The values of a model's constants, for a tuple of names as bytes. Needs no GIL. */
odelet_status set_constants(odelet_solver *s, PyObject *names, const double *values);

/* y, and the sensitivities unless they are NULL, at points in the order of travel. */
typedef struct {
    size_t n, columns, point_count;
    const double *points;
    double *values, *sensitivities;
    size_t reached;
} table;

/* From the arrays of points, values and sensitivities, where the last two serve that many runs.
 * False with an exception. */
bool read_table(size_t n, size_t runs, const Py_buffer arrays[3], table *first);
/* Runs to x1, and leaves the last good values in y. Needs no GIL. */
odelet_status tabulate(odelet_solver *s, double x0, double *y, double x1, table *rows);

/* The methods, from events.c, settings.c, runs.c and sweep.c. */
typedef PyObject *method(PyObject *object, PyObject *arguments);
method solver_add_event, solver_set_jacobian;
method solver_set_control, solver_set_stops, solver_set_non_negative, solver_set_band,
    solver_set_sparsity, solver_set_sensitivities, solver_set_constants, solver_initial_values,
    solver_derived;
method solver_solve, solver_tabulate, solver_start, solver_step, solver_eval_step, solver_report,
    solver_errors;
method solver_sweep;

#endif
