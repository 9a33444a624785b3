/* Events whose g and handler are Python functions. */
#include "solver.h"

/* NaN ends the run. */
static double call_g(solver_object *self, size_t k, double x, const double *y)
{
    const callback *const g = &self->events[k].g;
    double value = NAN;
    memcpy(g->y, y, self->n * sizeof *y);
    self->python.has_raised = self->python.has_raised || !call_back(g, x, &value, 1);
    return self->python.has_raised ? (double)NAN : value;
}

static odelet_action call_handler(solver_object *self, size_t k, double x, const double *y)
{
    const event *const e = &self->events[k];
    memcpy(e->g.y, y, self->n * sizeof *y);
    PyObject *const copy = self->python.has_raised ? NULL : PyObject_CallNoArgs(e->g.copy_y);
    PyObject *const stops = copy ? PyObject_CallFunction(e->on_hit, "dN", x, copy) : NULL;
    const odelet_action action = stops == Py_False ? ODELET_CONTINUE : ODELET_STOP;
    self->python.has_raised = !stops;
    Py_XDECREF(stops);
    return action;
}

/* All callbacks get the same data, so an event can be known only by having functions of its own.
 * They are numbered in hexadecimal. */
/* clang-format off */
#define SIXTEEN(X, k) X(k##0) X(k##1) X(k##2) X(k##3) X(k##4) X(k##5) X(k##6) X(k##7) \
                      X(k##8) X(k##9) X(k##a) X(k##b) X(k##c) X(k##d) X(k##e) X(k##f)
#define EVERY(X) SIXTEEN(X, 0x0) SIXTEEN(X, 0x1) SIXTEEN(X, 0x2) SIXTEEN(X, 0x3) \
                 SIXTEEN(X, 0x4) SIXTEEN(X, 0x5) SIXTEEN(X, 0x6) SIXTEEN(X, 0x7) \
                 SIXTEEN(X, 0x8) SIXTEEN(X, 0x9) SIXTEEN(X, 0xa) SIXTEEN(X, 0xb) \
                 SIXTEEN(X, 0xc) SIXTEEN(X, 0xd) SIXTEEN(X, 0xe) SIXTEEN(X, 0xf)
#define DEFINE(k) \
    static double g_##k(double x, const double *y, void *data) { return call_g(data, k, x, y); } \
    static odelet_action hit_##k(double x, double *y, void *data) { return call_handler(data, k, x, y); }
#define PAIR(k) {g_##k, hit_##k},

EVERY(DEFINE)

static const struct {
    odelet_event g;
    odelet_handler on_hit;
} numbered[MOST_EVENTS] = {EVERY(PAIR)};
/* clang-format on */

PyObject *solver_add_event(PyObject *object, PyObject *arguments)
{
    solver_object *const self = (solver_object *)object;
    const size_t k = self->event_count;
    if (k == MOST_EVENTS) {
        return PyErr_Format(PyExc_ValueError, "there may be at most %d events", MOST_EVENTS);
    }
    event *const events = PyMem_Realloc(self->events, (k + 1) * sizeof *events);
    if (!events) {
        return PyErr_NoMemory();
    }
    self->events = events;
    PyObject *g = NULL;
    int direction = 0;
    if (!PyArg_ParseTuple(arguments, "O!iO", &PyTuple_Type, &g, &direction, &events[k].on_hit) ||
        !read_callback(g, self->n, self->kept, &events[k].g) ||
        PyList_Append(self->kept, events[k].on_hit) < 0) {
        return NULL;
    }
    self->event_count++;
    self->calls_python = true;
    return none_or_refusal(self, odelet_add_event(self->solver, numbered[k].g,
                                                  (odelet_direction)direction, numbered[k].on_hit));
}
