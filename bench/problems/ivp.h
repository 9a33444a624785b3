/* Reference initial value problems, shared by the harness and the tests. */
#ifndef PROBLEMS_IVP_H
#define PROBLEMS_IVP_H

#include <odelet.h>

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
} ivp;

extern const ivp ivp_corpus[];
extern const size_t ivp_corpus_size;

const ivp *ivp_named(const char *name);

size_t ivp_output_count(const ivp *problem);     /* with x1 */
double ivp_output(const ivp *problem, size_t k); /* its x */

/* The worst |y - reference| / (atol_scale + the component's largest |reference|) over outputs and
 * components, or infinity if y is not finite. */
double ivp_error(const ivp *problem, const double *y);

#endif
