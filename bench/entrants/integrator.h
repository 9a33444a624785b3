/* The quadrature routines, behind one signature. */
#ifndef BENCH_INTEGRATOR_H
#define BENCH_INTEGRATOR_H

#include <stdbool.h>

typedef struct integral {
    double (*f)(double x, void *data);
    void *data;
    double a, b;
    double rtol; /* atol is 0 */
} integral;

/* Each returns whether the routine claims to have met the tolerance. */
typedef bool integrate_function(const integral *task, double *value);
integrate_function integrate_with_odelet;
/* These need HAVE_GSL. Only QAGS, which hands over to QAGI, takes an infinite range. */
integrate_function integrate_with_qag, integrate_with_qags, integrate_with_cquad;

#endif
