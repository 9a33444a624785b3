#include "square.h"

#include "scalar/lapack.h"

enum { MOST = ODELET_MAX_NODES };

void odl_square_product(const square *a, const square *b, square *product)
{
    product->size = a->size;
    for (size_t i = 0; i < a->size; i++) {
        for (size_t j = 0; j < a->size; j++) {
            long double sum = 0;
            for (size_t k = 0; k < a->size; k++) {
                sum += a->at[i][k] * b->at[k][j];
            }
            product->at[i][j] = sum;
        }
    }
}

static void to_fortran(const square *a, double *columns)
{
    for (size_t i = 0; i < a->size; i++) {
        for (size_t j = 0; j < a->size; j++) {
            columns[j * a->size + i] = (double)a->at[i][j];
        }
    }
}

/* One step of iterative refinement on column j of the inverse. */
static void refine(const square *a, const double *factors, const int *pivots, size_t j,
                   square *inverse)
{
    double correction[MOST];
    for (size_t i = 0; i < a->size; i++) {
        long double residual = i == j;
        for (size_t k = 0; k < a->size; k++) {
            residual -= a->at[i][k] * inverse->at[k][j];
        }
        correction[i] = (double)residual;
    }
    const int size = (int)a->size;
    const int one = 1;
    int info = 0;
    dgetrs_("N", &size, &one, factors, &size, pivots, correction, &size, &info, 1);
    for (size_t i = 0; i < a->size; i++) {
        inverse->at[i][j] += correction[i];
    }
}

void odl_square_inverse(const square *a, square *inverse)
{
    double factors[MOST * MOST];
    int pivots[MOST];
    const int size = (int)a->size;
    int info = 0;
    to_fortran(a, factors);
    dgetrf_(&size, &size, factors, &size, pivots, &info);

    *inverse = (square){.size = a->size};
    for (size_t j = 0; j < a->size; j++) {
        refine(a, factors, pivots, j, inverse); /* from zero, this is the plain solve */
        refine(a, factors, pivots, j, inverse);
    }
}

void odl_square_eigenpairs(const square *a, double *real, double *imaginary, square *vectors)
{
    double matrix[MOST * MOST];
    double right[MOST * MOST];
    double work[4 * MOST];
    const int size = (int)a->size;
    const int work_size = 4 * MOST;
    int info = 0;
    to_fortran(a, matrix);
    dgeev_("N", "V", &size, matrix, &size, real, imaginary, right, &size, right, &size, work,
           &work_size, &info, 1, 1);

    vectors->size = a->size;
    for (size_t i = 0; i < a->size; i++) {
        for (size_t j = 0; j < a->size; j++) {
            vectors->at[i][j] = right[j * a->size + i];
        }
    }
}
