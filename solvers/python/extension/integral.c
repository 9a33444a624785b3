/* One integral of a Python function, or of a compiled one in any of SciPy's four forms. */
#include "caller.h"

typedef struct {
    caller python;
    PyObject *function, *args;
    void *compiled, *user_data;
    bool takes_array, takes_data;
    double *x_and_args;
} integrand;

static double compiled_value(const integrand *f, double x)
{
    if (!f->takes_array) {
        return f->takes_data ? ((double (*)(double, void *))f->compiled)(x, f->user_data)
                             : ((double (*)(double))f->compiled)(x);
    }
    const int count = 1 + (int)PyTuple_GET_SIZE(f->args);
    f->x_and_args[0] = x;
    return f->takes_data ? ((double (*)(int, double *, void *))f->compiled)(count, f->x_and_args,
                                                                            f->user_data)
                         : ((double (*)(int, double *))f->compiled)(count, f->x_and_args);
}

static int sample(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    integrand *const f = data;
    if (f->compiled) {
        *dydx = compiled_value(f, x);
        return 0;
    }
    if (f->python.has_raised) {
        return -1;
    }
    PyObject *const value = call_with(f->function, PyFloat_FromDouble(x), NULL, f->args);
    *dydx = value ? PyFloat_AsDouble(value) : -1;
    Py_XDECREF(value);
    return *dydx == -1 && PyErr_Occurred() ? excuse_or_give_up(&f->python) : 0;
}

static odelet_action heed_signals(double x, void *data)
{
    (void)x;
    return look_for_signals(&((integrand *)data)->python);
}

/* A capsule's name is its function's signature, which the package has checked. */
static bool unpack_capsule(integrand *f)
{
    const char *const signature = PyCapsule_GetName(f->function);
    f->compiled = PyCapsule_GetPointer(f->function, signature);
    f->user_data = PyCapsule_GetContext(f->function);
    f->takes_array = signature && strstr(signature, "int");
    f->takes_data = signature && strstr(signature, "void");
    f->x_and_args = PyMem_Calloc(1 + (size_t)PyTuple_GET_SIZE(f->args), sizeof(double));
    if (!f->x_and_args) {
        PyErr_NoMemory();
    }
    for (Py_ssize_t k = 0; f->takes_array && !PyErr_Occurred() && k < PyTuple_GET_SIZE(f->args);
         k++) {
        f->x_and_args[1 + k] = PyFloat_AsDouble(PyTuple_GET_ITEM(f->args, k));
    }
    return f->x_and_args && !PyErr_Occurred();
}

typedef struct {
    double a, b, rtol, atol, max_step;
    Py_buffer stops;
    int searches;
} request;

static odelet_status run(odelet_solver *s, const request *r, double *value)
{
    odelet_set_y_independent(s, true);
    odelet_set_progress(s, heed_signals);
    odelet_status status = odelet_set_tolerance(s, r->rtol, r->atol);
    status = status == ODELET_OK ? odelet_set_max_step(s, r->max_step) : status;
    status =
        status == ODELET_OK ? odelet_set_stops(s, doubles_in(&r->stops), r->stops.buf) : status;
    status = status == ODELET_OK ? odelet_start(s, r->a, value, r->b) : status;
    if (status == ODELET_OK && !r->searches) {
        status = odelet_restart(s, r->a, value, r->b);
    }
    return status == ODELET_OK ? odelet_advance(s, r->b, value) : status;
}

static PyObject *run_and_report(odelet_solver *s, const request *r, integrand *f)
{
    double value = 0;
    if (f->compiled) {
        release_gil(&f->python);
    }
    const odelet_status status = run(s, r, &value);
    if (!leave_run(&f->python, s, status)) {
        return NULL;
    }
    /* Part of an integral says nothing about the whole. */
    const double error = odelet_x(s) == r->b ? odelet_error_estimate(s, 0) : HUGE_VAL;
    return Py_BuildValue(
        "iddKKNO", status, value, error, (unsigned long long)odelet_count(s, ODELET_EVALUATIONS),
        (unsigned long long)odelet_count(s, ODELET_ELEMENTS), text_of(odelet_message(s)),
        f->python.undefined_by ? f->python.undefined_by : Py_None);
}

static PyObject *integrate(PyObject *module, PyObject *arguments)
{
    (void)module;
    integrand f = {0};
    request r = {0};
    if (!PyArg_ParseTuple(arguments, "OO!dddddy*p", &f.function, &PyTuple_Type, &f.args, &r.a, &r.b,
                          &r.rtol, &r.atol, &r.max_step, &r.stops, &r.searches)) {
        return NULL;
    }
    PyObject *result = NULL;
    if (!PyCapsule_CheckExact(f.function) || unpack_capsule(&f)) {
        odelet_solver *const s = odelet_new(1, sample, &f);
        result = s ? run_and_report(s, &r, &f) : PyErr_NoMemory();
        odelet_free(s);
    }
    PyMem_Free(f.x_and_args);
    Py_XDECREF(f.python.undefined_by);
    return after_release(&r.stops, 1, result);
}

static PyObject *call_integrand(PyObject *module, PyObject *arguments)
{
    (void)module;
    integrand f = {0};
    double x = NAN;
    const bool is_read =
        PyArg_ParseTuple(arguments, "OO!d", &f.function, &PyTuple_Type, &f.args, &x) &&
        unpack_capsule(&f);
    PyObject *const value = is_read ? PyFloat_FromDouble(compiled_value(&f, x)) : NULL;
    PyMem_Free(f.x_and_args);
    return value;
}

PyMethodDef integral_functions[] = {{"integrate", integrate, METH_VARARGS, NULL},
                                    {"call_integrand", call_integrand, METH_VARARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
