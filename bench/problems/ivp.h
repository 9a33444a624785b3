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
    const double *reference; /* y(x1) */
    int reference_digits;
    bool stiff;
    double atol_scale; /* atol = atol_scale * rtol */
    odelet_rhs point;
    odelet_rhs_batch batch;
} ivp;

extern const ivp ivp_corpus[];
extern const size_t ivp_corpus_size;

const ivp *ivp_named(const char *name);

/* max |y - reference| / (atol_scale + |reference|), or infinity if y is not finite. */
double ivp_error(const ivp *problem, const double *y);

#endif
