#include "plot_points.h"

/* Of a component's range: a pixel of a large plot. */
#define CHORD_ERROR 1e-3
/* Four pieces keep a logarithmic axis smooth too. An element has too few wiggles to need more than
 * 32. */
enum { FEWEST_PIECES = 4, MOST_PIECES = 32 };

typedef struct {
    const odelet_solution *solution;
    size_t n, elements;
    double *allowed; /* chord error of each component */
    double *y, *other;
} drawing;

static void measure_ranges(const drawing *d, double atol)
{
    double *const low = d->other, *const high = d->allowed;
    for (size_t k = 0; k <= 2 * d->elements; k++) {
        double from = NAN, to = NAN;
        odelet_element_bounds(d->solution, k / 2 - (k / 2 == d->elements), &from, &to);
        const double x = k / 2 == d->elements ? to : k % 2 ? from / 2 + to / 2 : from;
        odelet_eval(d->solution, x, d->y, NULL);
        for (size_t i = 0; i < d->n; i++) {
            low[i] = k == 0 || d->y[i] < low[i] ? d->y[i] : low[i];
            high[i] = k == 0 || d->y[i] > high[i] ? d->y[i] : high[i];
        }
    }
    for (size_t i = 0; i < d->n; i++) {
        d->allowed[i] = CHORD_ERROR * (high[i] - low[i] + atol);
    }
}

/* B holds the Legendre coefficients of y'' on [-1, 1], and a chord of length 2/m is off by at most
 * |y''| / (2 m^2). */
static size_t pieces_of(const drawing *d, size_t element)
{
    double squared = FEWEST_PIECES * FEWEST_PIECES;
    for (size_t i = 0; i < d->n; i++) {
        double B[ODELET_MAX_NODES], bend = 0;
        size_t count = 0;
        odelet_element_coefficients(d->solution, element, i, B, &count);
        for (size_t mu = 0; mu < count; mu++) {
            bend += fabs(B[mu]);
        }
        squared = bend > 2 * d->allowed[i] * squared ? bend / (2 * d->allowed[i]) : squared;
    }
    return squared < MOST_PIECES * MOST_PIECES ? (size_t)ceil(sqrt(squared)) : MOST_PIECES;
}

static bool jumps_between(const drawing *d, double before, double after)
{
    odelet_eval(d->solution, before, d->y, NULL);
    odelet_eval(d->solution, after, d->other, NULL);
    bool jumps = false;
    for (size_t i = 0; i < d->n; i++) {
        jumps = jumps || fabs(d->y[i] - d->other[i]) > d->allowed[i];
    }
    return jumps;
}

/* Those beyond the element's start, each different. Returns their number. */
static size_t points_of(const drawing *d, size_t element, double x[MOST_PIECES + 1])
{
    double from = NAN, to = NAN;
    odelet_element_bounds(d->solution, element, &from, &to);
    if (from == to) {
        return 0;
    }
    const size_t pieces = pieces_of(d, element);
    const double last_inside = nextafter(to, from);
    const size_t inside = jumps_between(d, last_inside, to) ? pieces : pieces - 1;
    size_t count = 0;
    for (size_t k = 1; k <= inside; k++) {
        x[count] = k < pieces ? from + (to - from) * ((double)k / (double)pieces) : last_inside;
        count += x[count] != (count > 0 ? x[count - 1] : from) && x[count] != to;
    }
    x[count] = to;
    return count + 1;
}

static bool append(PyObject *bytes, const double *x, size_t count)
{
    const Py_ssize_t used = PyByteArray_GET_SIZE(bytes);
    if (PyByteArray_Resize(bytes, used + (Py_ssize_t)(count * sizeof *x)) < 0) {
        return false;
    }
    memcpy(PyByteArray_AS_STRING(bytes) + used, x, count * sizeof *x);
    return true;
}

PyObject *plot_points(const odelet_solution *solution, double atol)
{
    const size_t n = odelet_component_count(solution);
    double *const scratch = PyMem_Calloc(3 * n, sizeof *scratch);
    if (!scratch) {
        return PyErr_NoMemory();
    }
    const drawing d = {solution, n,           odelet_element_count(solution),
                       scratch,  scratch + n, scratch + 2 * n};
    measure_ranges(&d, atol);
    double x[MOST_PIECES + 1];
    odelet_element_bounds(solution, 0, &x[0], &x[1]);
    PyObject *bytes = PyByteArray_FromStringAndSize((const char *)x, sizeof *x);
    for (size_t element = 0; element < d.elements && bytes; element++) {
        if (!append(bytes, x, points_of(&d, element, x))) {
            Py_CLEAR(bytes);
        }
    }
    PyMem_Free(scratch);
    return bytes;
}
