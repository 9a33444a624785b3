/* A solver's lifetime, and its forms of f. */
#include "solver.h"

static int python_rhs(double x, const double *y, double *dydx, void *data)
{
    solver_object *const self = data;
    if (self->python.has_raised) {
        return -1;
    }
    memcpy(self->f.y, y, self->n * sizeof *y);
    return call_back(&self->f, x, dydx, self->n) ? 0 : excuse_or_give_up(&self->python);
}

/* The function finds x in a row above those of y. */
static int python_batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                        double dydx[][ODELET_BATCH], void *data)
{
    solver_object *const self = data;
    if (self->python.has_raised) {
        return -1;
    }
    memcpy(self->f.y, x, sizeof *y);
    memcpy(self->f.y + ODELET_BATCH, y, self->n * sizeof *y);
    return call_back(&self->f, x[0], (double *)dydx, self->n * ODELET_BATCH)
               ? 0
               : excuse_or_give_up(&self->python);
}

static int compiled_rhs(double x, const double *y, double *dydx, void *data)
{
    typedef void silent_rhs(double, const double *, double *, void *);
    const solver_object *const self = data;
    if (self->compiled.returns_status) {
        return ((odelet_rhs)self->compiled.function)(x, y, dydx, self->compiled.data);
    }
    ((silent_rhs *)self->compiled.function)(x, y, dydx, self->compiled.data);
    return 0;
}

static int python_jacobian(double x, const double *y, double *dfdy, void *data)
{
    solver_object *const self = data;
    memcpy(self->jacobian.y, y, self->n * sizeof *y);
    self->python.has_raised =
        self->python.has_raised || !call_back(&self->jacobian, x, dfdy, self->jacobian_entries);
    return self->python.has_raised ? -1 : 0;
}

static odelet_action heed_signals(double x, void *data)
{
    (void)x;
    return look_for_signals(&((solver_object *)data)->python);
}

PyObject *solver_set_jacobian(PyObject *object, PyObject *arguments)
{
    solver_object *const self = (solver_object *)object;
    PyObject *function = NULL;
    Py_ssize_t entries = 0;
    if (!PyArg_ParseTuple(arguments, "O!n", &PyTuple_Type, &function, &entries) ||
        !read_callback(function, self->n, self->kept, &self->jacobian)) {
        return NULL;
    }
    self->jacobian_entries = (size_t)entries;
    self->calls_python = true;
    return none_or_refusal(self, odelet_set_jacobian(self->solver, python_jacobian));
}

static solver_object *allocate(size_t n)
{
    solver_object *self = (solver_object *)PyType_GenericAlloc(&solver_type, 0);
    if (self) {
        self->n = n;
        self->kept = PyList_New(0);
        if (!self->kept) {
            Py_CLEAR(self);
        }
    }
    return self;
}

/* Without a solver, either an exception is set or memory ran out. */
static PyObject *complete(solver_object *self, odelet_solver *solver)
{
    if (!solver) {
        Py_XDECREF(self);
        return PyErr_Occurred() ? NULL : PyErr_NoMemory();
    }
    self->solver = solver;
    odelet_set_data(solver, self);
    odelet_set_progress(solver, heed_signals);
    return (PyObject *)self;
}

static PyObject *of_function(PyObject *unused, PyObject *arguments)
{
    (void)unused;
    Py_ssize_t n = 0;
    PyObject *function = NULL;
    int is_batch = 0;
    if (!PyArg_ParseTuple(arguments, "nO!p", &n, &PyTuple_Type, &function, &is_batch)) {
        return NULL;
    }
    solver_object *const self = allocate((size_t)n);
    const size_t inputs = (size_t)(is_batch ? (n + 1) * ODELET_BATCH : n);
    if (!self || !read_callback(function, inputs, self->kept, &self->f)) {
        return complete(self, NULL);
    }
    self->calls_python = true;
    return complete(self, is_batch ? odelet_new_batch(self->n, python_batch, NULL)
                                   : odelet_new(self->n, python_rhs, NULL));
}

static PyObject *of_pointer(PyObject *unused, PyObject *arguments)
{
    (void)unused;
    Py_ssize_t n = 0;
    PyObject *address = NULL, *owner = NULL;
    int returns_status = 0;
    Py_buffer data;
    if (!PyArg_ParseTuple(arguments, "nOpw*O", &n, &address, &returns_status, &data, &owner)) {
        return NULL;
    }
    void *const function = PyLong_AsVoidPtr(address);
    solver_object *const self = function ? allocate((size_t)n) : NULL;
    if (!self || PyList_Append(self->kept, arguments) < 0) {
        return after_release(&data, 1, complete(self, NULL));
    }
    self->compiled.function = function;
    self->compiled.returns_status = returns_status;
    self->compiled.data = data.len > 0 ? data.buf : NULL;
    return after_release(&data, 1, complete(self, odelet_new(self->n, compiled_rhs, NULL)));
}

static PyObject *of_model(PyObject *unused, PyObject *capsule)
{
    (void)unused;
    const odelet_model *const model = model_in(capsule);
    solver_object *const self =
        model ? allocate(odelet_model_count(model, ODELET_NAME_STATE)) : NULL;
    return complete(self, self ? odelet_new_from_model(model) : NULL);
}

static int traverse(PyObject *object, visitproc visit, void *arg)
{
    const solver_object *const self = (solver_object *)object;
    Py_VISIT(self->kept);
    Py_VISIT(self->python.undefined_by);
    return 0;
}

static void deallocate(PyObject *object)
{
    solver_object *const self = (solver_object *)object;
    PyObject_GC_UnTrack(object);
    odelet_free(self->solver);
    PyMem_Free(self->events);
    Py_XDECREF(self->kept);
    Py_XDECREF(self->python.undefined_by);
    PyObject_GC_Del(object);
}

/* clang-format off */
#define METHOD(name) {#name, solver_##name, METH_VARARGS, NULL}
#define OF_ONE_ARRAY(name) {#name, solver_##name, METH_O, NULL}
/* clang-format on */

static PyMethodDef methods[] = {{"of_function", of_function, METH_VARARGS | METH_STATIC, NULL},
                                {"of_pointer", of_pointer, METH_VARARGS | METH_STATIC, NULL},
                                {"of_model", of_model, METH_O | METH_STATIC, NULL},
                                METHOD(add_event),
                                METHOD(set_jacobian),
                                METHOD(set_control),
                                METHOD(set_stops),
                                OF_ONE_ARRAY(set_non_negative),
                                METHOD(set_band),
                                METHOD(set_sparsity),
                                METHOD(set_sensitivities),
                                METHOD(set_constants),
                                OF_ONE_ARRAY(initial_values),
                                METHOD(derived),
                                METHOD(solve),
                                METHOD(tabulate),
                                METHOD(start),
                                OF_ONE_ARRAY(step),
                                METHOD(eval_step),
                                METHOD(report),
                                METHOD(errors),
                                METHOD(sweep),
                                {NULL, NULL, 0, NULL}};

PyTypeObject solver_type = {PyVarObject_HEAD_INIT(NULL, 0).tp_name = "odelet._core.Solver",
                            .tp_basicsize = sizeof(solver_object),
                            .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
                            .tp_dealloc = deallocate,
                            .tp_traverse = traverse,
                            .tp_methods = methods};
