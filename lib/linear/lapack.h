/* The LAPACK routines that odelet calls. Fortran passes the length of each character argument
 * by value, after all the others. A complex number is two doubles. */
#ifndef ODELET_LAPACK_H
#define ODELET_LAPACK_H

#include <stddef.h>

void zgetrf_(const int *m, const int *n, double *a, const int *lda, int *pivots, int *info);
void zgetrs_(const char *transpose, const int *n, const int *columns, const double *a,
             const int *lda, const int *pivots, double *b, const int *ldb, int *info, size_t);
void zgbtrf_(const int *m, const int *n, const int *lower, const int *upper, double *a,
             const int *lda, int *pivots, int *info);
void zgbtrs_(const char *transpose, const int *n, const int *lower, const int *upper,
             const int *columns, const double *a, const int *lda, const int *pivots, double *b,
             const int *ldb, int *info, size_t);

#endif
