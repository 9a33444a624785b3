#include "square.h"

void odl_square_product(const square *a, const square *b, square *product)
{
    product->size = a->size;
    for (size_t i = 0; i < a->size; i++) {
        for (size_t j = 0; j < a->size; j++) {
            twofold sum = exactly(0);
            for (size_t k = 0; k < a->size; k++) {
                sum = add(sum, multiply(a->at[i][k], b->at[k][j]));
            }
            product->at[i][j] = sum;
        }
    }
}

/* Moves row `from` to place k, and divides it by the pivot. */
static void bring_up(square *a, size_t from, size_t k, twofold pivot)
{
    for (size_t j = 0; j < a->size; j++) {
        const twofold entry = a->at[from][j];
        a->at[from][j] = a->at[k][j];
        a->at[k][j] = divide(entry, pivot);
    }
}

static void subtract_row(square *a, size_t i, size_t k, twofold factor)
{
    for (size_t j = 0; j < a->size; j++) {
        a->at[i][j] = subtract(a->at[i][j], multiply(factor, a->at[k][j]));
    }
}

/* Gauss-Jordan elimination with row exchanges. */
void odl_square_inverse(square *a, square *inverse)
{
    const size_t size = inverse->size = a->size;
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            inverse->at[i][j] = exactly(i == j);
        }
    }
    for (size_t k = 0; k < size; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < size; i++) {
            best = fabs(a->at[i][k].high) > fabs(a->at[best][k].high) ? i : best;
        }
        const twofold pivot = a->at[best][k];
        bring_up(a, best, k, pivot);
        bring_up(inverse, best, k, pivot);
        for (size_t i = 0; i < size; i++) {
            const twofold factor = i == k ? exactly(0) : a->at[i][k];
            subtract_row(a, i, k, factor);
            subtract_row(inverse, i, k, factor);
        }
    }
}
