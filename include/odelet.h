/* odelet: solves y' = f(x, y) in adaptive collocation elements and returns the solution as a
 * function. Quadrature is the y-independent case. The manual is docs/interface.md. */
#ifndef ODELET_H
#define ODELET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

#define ODELET_VERSION "1.0.0"
#define ODELET_BATCH 8      /* points in one call of a batch callback */
#define ODELET_MAX_NODES 32 /* most collocation nodes in an element */

typedef struct odelet_solver odelet_solver;     /* one thread at a time; reusable after failure */
typedef struct odelet_solution odelet_solution; /* read-only, outlives its solver, shareable */
typedef struct odelet_model odelet_model;       /* read-only, shareable, outlives its solvers */

/* Failures are negative. docs/failures.md explains each. */
typedef enum odelet_status {
    ODELET_OK = 0,
    ODELET_STOPPED = 1, /* an event ended the run */
    ODELET_BAD_ARGUMENT = -1,
    ODELET_NO_MEMORY = -2,
    ODELET_OUT_OF_RANGE = -3,    /* x lies outside the stored solution */
    ODELET_CALLBACK_FAILED = -4, /* a callback returned a negative value */
    ODELET_NOT_FINITE = -5,      /* f is NaN, infinite or undefined however small the step */
    ODELET_BLOW_UP = -6,         /* y or y' grows without bound */
    ODELET_CHATTERING = -7,      /* y is trapped on a surface where f jumps */
    ODELET_EVENTS_ACCUMULATE = -8,
    ODELET_EVENT_NOT_FINITE = -9,
    ODELET_WORK_LIMIT = -10,
    ODELET_TOLERANCE_UNREACHABLE = -11,
    ODELET_CANCELLED = -12,
    ODELET_DIVERGENT = -13,          /* the integral has no value */
    ODELET_TOO_STIFF = -14,          /* for ODELET_FIXED_POINT */
    ODELET_JACOBIAN_TOO_LARGE = -15, /* no call returns this */
    ODELET_NO_SENSITIVITY = -16      /* y has no derivative here that the library can find */
} odelet_status;

typedef enum odelet_method {
    ODELET_AUTO = 0, /* moves between the other two, whichever is cheaper */
    ODELET_FIXED_POINT = 1,
    ODELET_NEWTON = 2
} odelet_method;

/* The way g crosses zero as the run proceeds. */
typedef enum odelet_direction {
    ODELET_FALLING = -1,
    ODELET_EITHER = 0,
    ODELET_RISING = 1
} odelet_direction;

typedef enum odelet_action { ODELET_CONTINUE = 0, ODELET_STOP = 1 } odelet_action;

typedef enum odelet_kernel {
    ODELET_KERNEL_BEST = 0, /* the widest that this processor runs */
    ODELET_KERNEL_PORTABLE = 1,
    ODELET_KERNEL_AVX2 = 2,
    ODELET_KERNEL_AVX512 = 3
} odelet_kernel;

typedef enum odelet_counter {
    ODELET_EVALUATIONS = 0, /* points at which f was evaluated; a batch call counts 8 */
    ODELET_ELEMENTS = 1,    /* accepted */
    ODELET_REJECTIONS = 2,
    ODELET_SWEEPS = 3,          /* iterations, fixed-point and Newton */
    ODELET_NEWTON_ELEMENTS = 4, /* those of the accepted elements that Newton solved */
    ODELET_JACOBIANS = 5,
    ODELET_FACTORISATIONS = 6,
    ODELET_SWITCHES = 7, /* changes of method by ODELET_AUTO, either way */
    ODELET_EVENT_HITS = 8,
    ODELET_LINEAR_ITERATIONS = 9 /* of the Krylov solver, each on all of an element's systems */
} odelet_counter;

/* ---- Callbacks. All receive the data pointer given to odelet_new or odelet_set_data. ---- */

/* Return 0, a positive value for "not defined here, try a smaller step", or a negative one to
 * give up. */
typedef int (*odelet_rhs)(double x, const double *y, double *dydx, void *data);
/* y[i][k] is component i at point k. Every lane holds a valid point; the arrays are 64-byte
 * aligned and disjoint. */
typedef int (*odelet_rhs_batch)(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                                double dydx[][ODELET_BATCH], void *data);
/* dfdy arrives zeroed. df_i/dy_j goes to dfdy[i * n + j], or after odelet_set_band to
 * dfdy[i * (lower + upper + 1) + lower + j - i], or after odelet_set_sparsity to the place that j
 * has in `columns`. This and the next three return as odelet_rhs does. */
typedef int (*odelet_jacobian)(double x, const double *y, double *dfdy, void *data);
typedef int (*odelet_jacobian_product)(double x, const double *y, const double *v, double *Jv,
                                       void *data);
/* Prepares P, an approximation of I - gamma J at that point. With `same_point` only gamma is new.
 */
typedef int (*odelet_preconditioner_setup)(double x, const double *y, const double *dydx,
                                           bool same_point, double gamma, void *data);
/* Solves P z = r, for the point and the gamma of the latest set-up. */
typedef int (*odelet_preconditioner)(double x, const double *y, const double *r, double *z,
                                     double gamma, void *data);
/* dfdp arrives zeroed. df_i/dp_j goes to dfdp[j * n + i]. Returns as odelet_rhs does. */
typedef int (*odelet_parameter_jacobian)(double x, const double *y, double *dfdp, void *data);
typedef double (*odelet_event)(double x, const double *y, void *data);
typedef odelet_action (*odelet_handler)(double x, double *y, void *data); /* may change y */
/* Called after every element. ODELET_STOP ends the call with ODELET_CANCELLED. An integral may
 * visit its range out of order, and more than once. */
typedef odelet_action (*odelet_progress)(double x, void *data);
/* Solves one member of an ensemble with `own`, its thread's solver, and returns the status. */
typedef odelet_status (*odelet_member)(odelet_solver *own, size_t member, void *data);

/* ---- Solvers ---- */

/* NULL if f is NULL, n is 0 or too large, or memory runs out. Every call accepts a NULL solver
 * and reports ODELET_BAD_ARGUMENT. */
odelet_solver *odelet_new(size_t n, odelet_rhs f, void *data);
odelet_solver *odelet_new_batch(size_t n, odelet_rhs_batch f, void *data);
void odelet_free(odelet_solver *s);

/* ---- Settings. Arrays are copied. A change of any but the work limit and the progress callback
 * ends a run under way; made from a callback, it lets that call finish first. ---- */

/* Defaults 1e-9 and 1e-12; either may be 0. An rtol below 1e-14 is raised to that. */
odelet_status odelet_set_tolerance(odelet_solver *s, double rtol, double atol);
odelet_status odelet_set_component_tolerance(odelet_solver *s, double rtol, const double *atol);
odelet_status odelet_set_data(odelet_solver *s, void *data);
odelet_status odelet_set_method(odelet_solver *s, odelet_method method);
odelet_status odelet_set_y_independent(odelet_solver *s, bool on); /* quadrature */
/* Checks an ODE's accumulated error by a second run, which is not counted as work. */
odelet_status odelet_set_error_check(odelet_solver *s, bool on);
/* Known jumps and singularities of f, in any order. */
odelet_status odelet_set_stops(odelet_solver *s, size_t count, const double *x);
/* f_i depends only on y_(i - lower) to y_(i + upper). Both are below n. */
odelet_status odelet_set_band(odelet_solver *s, size_t lower, size_t upper);
/* Which y_j each f_i depends on, as compressed rows: columns[row_start[i]] up to, but not
 * including, columns[row_start[i + 1]], in any order. It replaces a band, as a band does it. NULL:
 * none. */
odelet_status odelet_set_sparsity(odelet_solver *s, const size_t *row_start, const size_t *columns);
/* Both are for the Krylov solver of large stiff problems. Any of the callbacks may be NULL. */
odelet_status odelet_set_jacobian_product(odelet_solver *s, odelet_jacobian_product times);
odelet_status odelet_set_preconditioner(odelet_solver *s, odelet_preconditioner_setup set_up,
                                        odelet_preconditioner solve);
odelet_status odelet_set_jacobian(odelet_solver *s, odelet_jacobian dfdy); /* NULL: differences */
/* n flags for the components that cannot be negative, or NULL for none. */
odelet_status odelet_set_non_negative(odelet_solver *s, const bool *which);
/* Nodes of the Gauss element, 2 to ODELET_MAX_NODES. Here and in the next three, 0 restores the
 * automatic choice. */
odelet_status odelet_set_nodes(odelet_solver *s, size_t count);
odelet_status odelet_set_first_step(odelet_solver *s, double length);
odelet_status odelet_set_max_step(odelet_solver *s, double length);
odelet_status odelet_set_work_limit(odelet_solver *s, uint64_t evaluations); /* for one run */
odelet_status odelet_set_progress(odelet_solver *s, odelet_progress report); /* NULL: none */
/* ODELET_BAD_ARGUMENT if this processor or build lacks the kernel. */
odelet_status odelet_set_kernel(odelet_solver *s, odelet_kernel kernel);
/* A NULL handler stops the run. */
odelet_status odelet_add_event(odelet_solver *s, odelet_event g, odelet_direction direction,
                               odelet_handler on_hit);

/* ---- Solving. After a stop or a failure, y holds the last good values, at odelet_x. ---- */

/* In one go. y1 may be y0; solution may be NULL. x1 may be infinite for an integral or with an
 * event, and x0 for an integral. */
odelet_status odelet_solve(odelet_solver *s, double x0, const double *y0, double x1, double *y1,
                           odelet_solution **solution);
/* Or in constant memory: start, then ask for y at points in the order of travel. odelet_advance
 * also resumes a run that an event, the work limit or the progress callback has stopped. */
odelet_status odelet_start(odelet_solver *s, double x0, const double *y0, double x1);
odelet_status odelet_advance(odelet_solver *s, double x, double *y);
/* As odelet_start, for a problem like the last one: keeps its method, element length and Jacobian
 * as hints, and does not search the range for pulses. Without an earlier run it is odelet_start. */
odelet_status odelet_restart(odelet_solver *s, double x0, const double *y0, double x1);
/* After odelet_start: one element, or as far as an event within it. y is then at odelet_x. */
odelet_status odelet_step(odelet_solver *s, double *y);
/* y and y' anywhere in the last step; either may be NULL. */
odelet_status odelet_eval_step(const odelet_solver *s, double x, double *y, double *dydx);

/* Solves `members` problems with the settings of s, on `threads` threads (0: one per usable core).
 * Member m runs from y0[m * n] to y1[m * n], ends at x_end[m] with status[m], and its callbacks
 * receive data[m]. data, x_end and status may be NULL. Returns the first member's failure, or
 * else ODELET_OK. Callbacks must not leave by longjmp or an exception. */
odelet_status odelet_solve_ensemble(odelet_solver *s, size_t members, void *const *data, double x0,
                                    const double *y0, double x1, double *y1, double *x_end,
                                    odelet_status *status, size_t threads);
/* The same for members that differ in a setting, or give more than their end. Each thread has a
 * copy of s, in which a setting lasts from one member to the next. */
odelet_status odelet_run_ensemble(odelet_solver *s, size_t members, odelet_member solve, void *data,
                                  size_t threads);

/* Shorthand for a y-independent solve with n = 1. error may be NULL. */
odelet_status odelet_integrate(double (*f)(double x, void *data), void *data, double a, double b,
                               double rtol, double atol, double *value, double *error);

/* ---- Reports on the latest run ---- */

double odelet_x(const odelet_solver *s);            /* where the y last handed back belongs */
const char *odelet_message(const odelet_solver *s); /* the cause, x, the component, what to try */
uint64_t odelet_count(const odelet_solver *s, odelet_counter counter);
/* The estimated error of one component at odelet_x; NaN for an ODE without the error check. */
double odelet_error_estimate(const odelet_solver *s, size_t component);
/* With the error check: odelet_x, or else the x beyond which y may be off by a hundred tolerances.
 * NaN without it. */
double odelet_trusted_x(const odelet_solver *s);

/* ---- Stored solutions ---- */

/* y and dydx hold n values each; either may be NULL. */
odelet_status odelet_eval(const odelet_solution *solution, double x, double *y, double *dydx);
size_t odelet_component_count(const odelet_solution *solution); /* its n */
size_t odelet_element_count(const odelet_solution *solution);
/* Elements are numbered from 0 in the order of travel. */
odelet_status odelet_element_bounds(const odelet_solution *solution, size_t element, double *from,
                                    double *to);
/* One component's B vector, of which *count entries are written. */
odelet_status odelet_element_coefficients(const odelet_solution *solution, size_t element,
                                          size_t component, double B[ODELET_MAX_NODES],
                                          size_t *count);
void odelet_solution_free(odelet_solution *solution);
/* Returns the size of its saved form, and writes that if it fits. See docs/saving.md. */
size_t odelet_solution_save(const odelet_solution *solution, void *bytes, size_t capacity);
/* After a failure *solution is NULL, and `message`, which may be NULL, gets the cause. */
odelet_status odelet_solution_load(const void *bytes, size_t size, odelet_solution **solution,
                                   char *message, size_t capacity);

/* ---- Sensitivities: derivatives of y by parameters and by y0. See docs/sensitivities.md. ---- */

/* `p` is the array that f reads its parameters from. It is not copied: differences change it for
 * a moment. `sizes` has the order of magnitude of each, or is NULL for |p|, and 1 where p is 0. */
odelet_status odelet_set_parameters(odelet_solver *s, size_t count, double *p, const double *sizes);
odelet_status odelet_set_parameter_jacobian(odelet_solver *s, odelet_parameter_jacobian dfdp);
/* Further derivatives, after those by parameters: by these components of y0. */
odelet_status odelet_set_start_sensitivities(odelet_solver *s, size_t count,
                                             const size_t *components);
/* On by default. Off, the elements are those that y alone would get. */
odelet_status odelet_set_sensitivity_control(odelet_solver *s, bool on);
/* At odelet_x. The derivative number j of y_i goes to dydp[j * n + i]. */
odelet_status odelet_sensitivities(const odelet_solver *s, double *dydp);

/* ---- Models: f from formulas. The manual is docs/models.md. ---- */

/* The text may be in any encoding of the manual, and its tables may name any file. After a failure
 * *model is NULL, and `message` gets the place, the cause, the line and a caret. After success it
 * gets the warnings, one to a line, or is empty. It may be NULL. */
odelet_status odelet_model_parse(const char *text, size_t length, odelet_model **model,
                                 char *message, size_t capacity);

typedef enum odelet_text_kind {
    ODELET_TEXT_STATEMENTS = 0,
    ODELET_TEXT_FILE = 1,         /* the same from the file `name`, with its tables beside it */
    ODELET_TEXT_REPLACEMENTS = 2, /* "k = 3; y(0) = 2", in place of the model's own */
    ODELET_TEXT_SWEEP = 3,        /* "k = 1..5": a curve for each value */
    ODELET_TEXT_UNTIL = 4,        /* "h < 0": stops a run */
    ODELET_TEXT_INTEGRAND = 5,    /* makes a model without equations an integral */
    /* These three are for odelet_derived, which knows them by `name`. */
    ODELET_TEXT_FORMULAS = 6,  /* "y, 2*E" */
    ODELET_TEXT_CONSTANT = 7,  /* "2*pi/w" */
    ODELET_TEXT_LIST = 8,      /* "0..1 by 0.1, 5" */
    ODELET_TEXT_PARAMETERS = 9 /* "k, y(0)": its solvers find sensitivities to these */
} odelet_text_kind;

typedef struct odelet_text {
    odelet_text_kind kind;
    const char *name; /* for messages; may be NULL */
    const char *text;
    size_t length;
} odelet_text;

/* As odelet_model_parse, from several texts. For one that is not trusted, forbid files. */
odelet_status odelet_model_read(size_t count, const odelet_text *texts, bool may_open_files,
                                odelet_model **model, char *message, size_t capacity);
/* Solvers that were made from it stay usable. */
void odelet_model_free(odelet_model *model);

typedef enum odelet_name_kind {
    ODELET_NAME_VARIABLE = 0, /* the independent one; empty if x and t both mean other things */
    ODELET_NAME_STATE = 1,    /* in the order of their equations: y, y', z */
    ODELET_NAME_CONSTANT = 2,
    ODELET_NAME_DERIVED = 3,  /* definitions that vary */
    ODELET_NAME_SWEPT = 4,    /* "k" or "y(0)", for each ODELET_TEXT_SWEEP */
    ODELET_NAME_FORMULA = 5,  /* each formula of each ODELET_TEXT_FORMULAS, as written */
    ODELET_NAME_FILE = 6,     /* that was read: texts, and then tables */
    ODELET_NAME_PARAMETER = 7 /* "k" or "y(0)", from ODELET_TEXT_PARAMETERS */
} odelet_name_kind;

size_t odelet_model_count(const odelet_model *model, odelet_name_kind kind);
/* In UTF-8, and as long-lived as the model. NULL beyond the last. */
const char *odelet_model_name(const odelet_model *model, odelet_name_kind kind, size_t index);

/* A solver that knows the model's Jacobian, switches and resets. NULL if memory runs out. */
odelet_solver *odelet_new_from_model(const odelet_model *model);

/* Settings of such a solver. A constant, or an initial value such as "y(0)" or just "y()", takes
 * with it those that are computed from it. Lists of initial values and sweeps give curves, numbered
 * from 0. */
odelet_status odelet_set_constant(odelet_solver *s, const char *name, double value);
odelet_status odelet_set_curve(odelet_solver *s, size_t curve);
size_t odelet_curve_count(odelet_solver *s); /* 0 if the constants are at fault */

/* Where the model starts, before any reset. Either may be NULL. */
odelet_status odelet_initial_values(odelet_solver *s, double *x0, double *y0);
/* The value at (x, y) of a state or a definition, or the values of a text. *count is the room in
 * `values` before, and their number after, which may be more; NULL means room for one. y may be
 * NULL if they do not depend on it. ODELET_OUT_OF_RANGE if one is NaN for want of a table's row.
 * A run under way goes on undisturbed. */
odelet_status odelet_derived(odelet_solver *s, const char *name, double x, const double *y,
                             double *values, size_t *count);

const char *odelet_status_text(odelet_status status);
const char *odelet_version(void); /* of the library that is linked */

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
