#include "binding.h"

/* In C, since NumPy's calls for it would take as long as a small problem. */
static PyObject *are_in_order(PyObject *module, PyObject *arguments)
{
    (void)module;
    Py_buffer points;
    double x0 = NAN, x1 = NAN;
    if (!PyArg_ParseTuple(arguments, "y*dd", &points, &x0, &x1)) {
        return NULL;
    }
    const double *const x = points.buf, sense = x1 < x0 ? -1 : 1;
    bool all = true;
    for (size_t k = 0; k < doubles_in(&points); k++) {
        all = all && sense * x0 <= sense * x[k] && sense * x[k] <= sense * x1 &&
              (k == 0 || sense * x[k - 1] < sense * x[k] || x0 == x1);
    }
    return after_release(&points, 1, PyBool_FromLong(all));
}

static PyMethodDef functions[] = {{"are_in_order", are_in_order, METH_VARARGS, NULL},
                                  {NULL, NULL, 0, NULL}};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "odelet._core",
    .m_doc = "The C library, for the package's own use. _core.pyi describes the calls.",
    .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__core(void)
{
    PyObject *const module = borrow_lapack() ? PyModule_Create(&definition) : NULL;
    if (module && (PyModule_AddFunctions(module, integral_functions) < 0 ||
                   PyModule_AddFunctions(module, model_functions) < 0 ||
                   PyModule_AddFunctions(module, solution_functions) < 0 ||
                   PyModule_AddType(module, &solver_type) < 0 ||
                   PyModule_AddStringConstant(module, "version", odelet_version()) < 0)) {
        Py_DECREF(module);
        return NULL;
    }
    return module;
}
