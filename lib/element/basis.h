/* The paper's bases on -1 <= tau <= 1: s_mu is the integral of the Legendre polynomial P_mu from
 * -1, and u_mu that of s_mu. Both obey three-term recurrences (eqs. 7 and 8), for mu >= 2:
 *
 *     (mu + 1) s_mu = (2 mu - 1) tau s_(mu-1) - (mu - 2) s_(mu-2)
 *     (mu + 2) u_mu = (2 mu - 1) tau u_(mu-1) - (mu - 3) u_(mu-2)
 *
 * With P_mu these are one family, indexed by the number of integrations. */
#ifndef ODELET_BASIS_H
#define ODELET_BASIS_H

#include "scalar/twofold.h"

#include <odelet.h>

typedef enum { BASIS_P = 0, BASIS_S = 1, BASIS_U = 2 } basis;

/* member_mu = rise * tau * member_(mu-1) - fall * member_(mu-2) */
typedef struct {
    double rise, fall;
} recurrence;

extern const recurrence odl_recurrence[3][ODELET_MAX_NODES + 2];

/* Members 0 to count - 1 at tau, for building tables. `values` has room for at least two. */
void odl_basis_values(basis family, size_t count, twofold tau, twofold *values);

/* The sum of B_mu times s_mu or u_mu, by Clenshaw's rule. It takes t = tau + 1, so that it stays
 * accurate near the element's start, where every member vanishes. */
double odl_basis_sum(basis family, size_t count, const double *B, double t);

/* s_mu or u_mu at t = tau + 1, for summing many series. `values` has room for at least two. */
void odl_basis_at(basis family, size_t count, double t, double *values);

static inline double series_value(const double *members, const double *B, size_t count)
{
    double sum = 0;
    for (size_t mu = count; mu-- > 0;) { /* the small terms first */
        sum += members[mu] * B[mu];
    }
    return sum;
}

#endif
