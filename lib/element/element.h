/* One element: for each component, the polynomial of the paper's eq. 5,
 *
 *     y(tau) = start + s_0(tau) slope + sum of u_mu(tau) B_mu,
 *
 * and a chart that takes x to t = tau + 1, from 0 at the element's start to 2 at its end. */
#ifndef ODELET_ELEMENT_H
#define ODELET_ELEMENT_H

#include <odelet.h>

/* Only integrals use any but the first, on their way to a singular or infinite end. */
typedef enum {
    CHART_LINEAR, /* x = from + low + q t: the paper's eq. 3 */
    CHART_LOG,    /* x - origin = (from - origin) exp(q t) */
    CHART_POWER,  /* one end is the origin; t is linear in |x - origin|^q */
    CHART_LIMIT   /* one end is infinite; t has that end's value throughout */
} chart_kind;

typedef struct {
    chart_kind kind;
    double from, to;
    double low; /* the part of the start that `from` is too coarse to hold */
    double q;
    double origin;
} chart;

typedef struct {
    chart map;
    size_t count;  /* entries of B in use */
    size_t stride; /* between the B vectors of two components */
    double *start, *slope, *B;
} element;

double odl_chart_t(const chart *map, double x);
double odl_chart_x(const chart *map, double t);       /* linear and logarithmic charts only */
double odl_chart_stretch(const chart *map, double x); /* dx/dt */

/* y(t) - start of one component. t may lie outside [0, 2]. */
double odl_element_rise(const element *e, size_t component, double t);

/* y and y' at x, which is moved into the element if rounding left it outside. Either may be
 * NULL. */
void odl_element_eval(const element *e, size_t n, double x, double *y, double *dydx);

/* The same curve travelled the other way. `start` is left to the caller. */
void odl_element_reverse(const element *e, size_t n, element *reversed);

#endif
