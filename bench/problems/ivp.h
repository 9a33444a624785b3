/* Reference initial value problems, shared by the harness and the tests. */
#ifndef PROBLEMS_IVP_H
#define PROBLEMS_IVP_H

#include <odelet.h>

/* The constants by which y is to be differentiated. */
typedef struct ivp_parameters {
    size_t count;
    const double *values;
    double *in_use;    /* the copy that f reads, and that a solver's differences change */
    const char *names; /* in the formulas: "a, b" */
} ivp_parameters;

/* What the user of a large problem can tell a solver. Whatever is not told is NULL. */
typedef struct ivp_hints {
    odelet_preconditioner_setup set_up;
    odelet_preconditioner precondition;
    const size_t *row_start, *columns;
    odelet_jacobian jacobian; /* in the order of `columns` */
} ivp_hints;

typedef struct {
    const char *name;
    size_t n;
    size_t half_band; /* of the Jacobian, or 0 if it is dense */
    double x0, x1;
    const double *y0;
    const double *stops; /* known jumps of f: rising, inside the range, and not at an output */
    size_t stop_count;
    size_t interior_outputs; /* equally spaced points at which y is wanted, before x1 */
    const double *reference; /* a row of n values for each output; the last is y(x1) */
    int reference_digits;
    bool stiff;
    bool restarts;     /* the solver starts afresh at each output, as in operator splitting */
    double atol_scale; /* atol = atol_scale * rtol */
    odelet_rhs point;
    odelet_rhs_batch batch;
    const char *formulas; /* the same as the text of a model, or NULL */
    ivp_parameters parameters;
    ivp_hints hints;
    void *owner; /* for the callbacks of a problem that is built at run time */
} ivp;

extern const ivp ivp_corpus[];
extern const size_t ivp_corpus_size;

const ivp *ivp_named(const char *name);

size_t ivp_output_count(const ivp *problem);     /* with x1 */
double ivp_output(const ivp *problem, size_t k); /* its x */

/* The rows of y are followed, output by output, by a row of dy/dp for each parameter. This is where
 * those of output k begin. */
size_t ivp_sensitivities_at(const ivp *problem, size_t k);

/* The worst |y - reference| / (atol_scale + the component's largest |reference|) over outputs and
 * components, or infinity if y is not finite. The error of each p dy/dp counts as one of y. */
double ivp_error(const ivp *problem, const double *y);

#endif
