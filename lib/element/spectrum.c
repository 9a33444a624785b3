#include "spectrum.h"

#include "tables.h"

#include <complex.h>

typedef struct {
    twofold re, im;
} twofold_complex;

/* D's characteristic polynomial is the denominator of the method's stability function, which is
 * the Pade approximant of degrees (M - 1, M) to exp(2 z). */
static void characteristic(size_t M, twofold *c)
{
    c[0] = exactly(1);
    for (size_t j = 0; j < M; j++) {
        c[j + 1] = times_ratio(c[j], -2 * (double)(M - j), (double)((2 * M - 1 - j) * (j + 1)));
    }
}

/* Horner's rule at z. b[0] is the value, and the rest is the quotient by the factor of z. */
static void deflate(size_t M, const twofold *c, double complex z, twofold_complex *b)
{
    const twofold re = exactly(creal(z));
    const twofold im = exactly(cimag(z));
    b[M] = (twofold_complex){c[M], exactly(0)};
    for (size_t j = M; j-- > 0;) {
        const twofold_complex last = b[j + 1];
        b[j].re = add(c[j], subtract(multiply(re, last.re), multiply(im, last.im)));
        b[j].im = add(multiply(re, last.im), multiply(im, last.re));
    }
}

/* The Durand-Kerner iteration, on the roots of the upper half-plane. */
static void find_roots(size_t M, const twofold *c, double complex *roots)
{
    enum { ROUNDS = 12 }; /* the first guesses are good to one digit */
    for (size_t p = 0; p < M / 2; p++) {
        const double height = 1 - (double)(2 * p + 1) / (double)M;
        roots[p] =
            (double)M * ((0.65 - 0.45 * height * height) + 0.85 * height * (double complex)I);
    }
    for (size_t visit = 0, p = 0; visit < ROUNDS * (M / 2);
         visit++, p = p + 1 < M / 2 ? p + 1 : 0) {
        const double complex z = roots[p];
        double complex slope = c[M].high;
        for (size_t other = 0; other < M / 2; other++) {
            slope *= (other == p ? 1 : z - roots[other]) * (z - conj(roots[other]));
        }
        twofold_complex b[LANES + 1];
        deflate(M, c, z, b);
        roots[p] -= (b[0].re.high + b[0].im.high * (double complex)I) / slope;
    }
}

/* The quotient has every other eigenvalue as a root, so as a polynomial in D it leaves of any
 * vector only the part along this eigenvector. */
static void project(const square *D, const twofold_complex *quotient, twofold_complex *v)
{
    const size_t M = D->size;
    for (size_t j = M; j >= 1; j--) {
        twofold_complex next[LANES];
        for (size_t i = 0; i < M; i++) {
            next[i] = i == 0 ? quotient[j] : (twofold_complex){exactly(0), exactly(0)};
            for (size_t k = 0; j < M && k < M; k++) {
                next[i].re = add(next[i].re, multiply(D->at[i][k], v[k].re));
                next[i].im = add(next[i].im, multiply(D->at[i][k], v[k].im));
            }
        }
        memcpy(v, next, M * sizeof *v);
    }
}

void odl_radau_eigenpairs(const square *D, double *real, double *imaginary, square *vectors)
{
    const size_t M = vectors->size = D->size;
    twofold c[LANES + 1];
    double complex roots[PAIRS];
    characteristic(M, c);
    find_roots(M, c, roots);
    for (size_t p = 0; p < M / 2; p++) {
        twofold_complex b[LANES + 1];
        twofold_complex v[LANES] = {0};
        deflate(M, c, roots[p], b);
        project(D, b, v);
        real[p] = creal(roots[p]);
        imaginary[p] = cimag(roots[p]);
        /* The last entry is the largest, and becomes 1. */
        const double complex last = v[M - 1].re.high + v[M - 1].im.high * (double complex)I;
        for (size_t i = 0; i < M; i++) {
            const double complex entry = (v[i].re.high + v[i].im.high * (double complex)I) / last;
            vectors->at[i][2 * p] = exactly(creal(entry));
            vectors->at[i][2 * p + 1] = exactly(cimag(entry));
        }
    }
}
