/* The LAPACK routines that the library calls, passed on to those that SciPy brings. The package
 * then needs none on the system, and a process holds one LAPACK and one pool of its threads. */
#include "binding.h"

typedef const int *in;
typedef void getrf(in m, in n, double *a, in lda, int *pivots, int *info);
typedef void getrs(const char *transpose, in n, in columns, const double *a, in lda, in pivots,
                   double *b, in ldb, int *info);
typedef void gbtrf(in m, in n, in lower, in upper, double *a, in lda, int *pivots, int *info);
typedef void gbtrs(const char *transpose, in n, in lower, in upper, in columns, const double *a,
                   in lda, in pivots, double *b, in ldb, int *info);

enum { ZGETRF, ZGETRS, ZGBTRF, ZGBTRS, ROUTINES };
static void *routines[ROUTINES];

/* A capsule's name is its function's signature. */
static void *routine_named(PyObject *table, const char *name)
{
    PyObject *const capsule = PyMapping_GetItemString(table, name);
    const char *const signature = capsule ? PyCapsule_GetName(capsule) : NULL;
    void *routine = NULL;
    if (signature && strstr(signature, " int *)")) {
        routine = PyCapsule_GetPointer(capsule, signature);
    } else if (!PyErr_Occurred()) {
        PyErr_Format(PyExc_ImportError, "odelet needs SciPy's %s with 32-bit integers", name);
    }
    Py_XDECREF(capsule);
    return routine;
}

bool borrow_lapack(void)
{
    static const char *const names[ROUTINES] = {"zgetrf", "zgetrs", "zgbtrf", "zgbtrs"};
    PyObject *const module = PyImport_ImportModule("scipy.linalg.cython_lapack");
    PyObject *const table = module ? PyObject_GetAttrString(module, "__pyx_capi__") : NULL;
    bool found = table != NULL;
    for (size_t k = 0; k < ROUTINES && found; k++) {
        routines[k] = routine_named(table, names[k]);
        found = routines[k] != NULL;
    }
    Py_XDECREF(table);
    Py_XDECREF(module);
    return found;
}

void zgetrf_(in m, in n, double *a, in lda, int *pivots, int *info)
{
    ((getrf *)routines[ZGETRF])(m, n, a, lda, pivots, info);
}

void zgetrs_(const char *transpose, in n, in columns, const double *a, in lda, in pivots, double *b,
             in ldb, int *info, size_t letters)
{
    (void)letters;
    ((getrs *)routines[ZGETRS])(transpose, n, columns, a, lda, pivots, b, ldb, info);
}

void zgbtrf_(in m, in n, in lower, in upper, double *a, in lda, int *pivots, int *info)
{
    ((gbtrf *)routines[ZGBTRF])(m, n, lower, upper, a, lda, pivots, info);
}

void zgbtrs_(const char *transpose, in n, in lower, in upper, in columns, const double *a, in lda,
             in pivots, double *b, in ldb, int *info, size_t letters)
{
    (void)letters;
    ((gbtrs *)routines[ZGBTRS])(transpose, n, lower, upper, columns, a, lda, pivots, b, ldb, info);
}
