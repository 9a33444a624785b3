/* How a model plugs into a solver: f, and all that formulas can tell about it. This header is not
 * installed, and may change with any release. */
#ifndef ODELET_SYSTEM_H
#define ODELET_SYSTEM_H

#include "odelet.h"

#include <float.h>
#include <math.h>

/* A reset this close to a point is at that point, as 3*0.7 is at 2.1. */
static inline double reset_slack(double x)
{
    return isfinite(x) ? 4 * DBL_EPSILON * fabs(x) : 0;
}

typedef struct {
    odelet_direction direction;
    bool stops;       /* the run; otherwise it changes y */
    const char *name; /* for messages */
} system_event;

#define NO_PARAMETER SIZE_MAX

/* What sensitivities need. j is a parameter; beyond the last, nothing depends on it directly. A lag
 * is the derivative of a point in x by it. */
typedef struct {
    size_t parameter_count, switch_count, timed_count;
    const bool *jumps; /* for each switch: f does, and does not only bend */
    const bool *moves; /* for each event: its condition depends on y or on a parameter */

    /* Gives dy0/dp and the parameter's value, and returns the lag of x0. */
    double (*start)(void *work, size_t j, double x0, const double *y0, double *dy0, double *value);
    /* At the first `count` lanes: a block for each entry of J, and for each parameter and f_i. */
    void (*linearise)(void *work, size_t count, const double *X, const double *Y, double *J,
                      double *dfdp);
    /* For each switch, which piece it is in, and its margin. */
    void (*levels)(void *work, double x, const double *y, double *values);
    /* The differential of a switch's margin, or after those of an event's condition. */
    double (*change)(void *work, size_t quantity, double x, const double *y, double dx,
                     const double *dy, size_t j);

    /* Resets at known points are numbered first, and then the events. */
    void (*carry)(void *work, size_t reset, double x, const double *y, double dx, double *dy,
                  size_t j);
    void (*apply)(void *work, size_t reset, double x, double *y);
    double (*timed_lag)(void *work, size_t reset, double x, size_t j); /* NaN unless it is due */
} odl_derivatives;

/* An `instance` belongs to one solver and holds its constants. Every run has `work` of its own,
 * with a copy of them. A function that a system has no use for is NULL. */
typedef struct {
    size_t n;
    bool is_integral;

    void *(*copy)(const void *instance); /* NULL if memory runs out */
    void (*release)(void *instance);
    /* Before work is opened. Returns what is wrong with the constants, or NULL. */
    const char *(*prepare)(void *instance);
    size_t work_bytes;
    void (*open)(const void *instance, odelet_kernel kernel, void *work); /* 64-byte aligned */
    void (*begin)(void *work, double x0, double x1, bool is_integral);

    odelet_rhs_batch f; /* its data is the work */
    /* Why f or an event has been undefined near this point, or NULL. */
    const char *(*explain)(void *work, double x, const double *y);

    /* The Jacobian's pattern in compressed rows, rising and with the diagonal, and its entries. */
    const size_t *row_start;
    const uint32_t *column;
    void (*jacobian)(void *work, double x, const double *y, double *entries);

    /* The first stop from x on toward `end`, both included, or NaN. */
    double (*next_stop)(void *work, double x, double end);
    /* The same for the stops at which y is reset. */
    double (*next_reset)(void *work, double x, double end);
    void (*reset)(void *work, double x, double *y);

    size_t event_count;
    const system_event *events;
    double (*condition)(void *work, size_t event, double x, const double *y);
    void (*fire)(void *work, size_t event, double x, double *y);

    /* f may break where one of its margins changes sign, or where one of the last `level_count`,
     * which are whole numbers, changes at all. They read only the components `inputs`, and are laid
     * out as f is. */
    size_t margin_count, level_count, input_count;
    const uint32_t *inputs;
    odelet_rhs_batch margins;

    const odl_derivatives *derivatives;
} odl_system;

/* The solver releases the instance in the end, unless the result is NULL. */
odelet_solver *odl_new_for_system(const odl_system *equations, void *instance);
/* NULL unless the solver was made so. */
void *odl_instance_of(const odelet_solver *s);
/* Counts as a change of a setting. Returns ODELET_OK. */
odelet_status odl_instance_changed(odelet_solver *s);
/* Sets the solver's message, and returns the status. */
odelet_status odl_refuse_for_instance(odelet_solver *s, odelet_status status, const char *cause);

#endif
