/* Finds the pattern of a large sparse Jacobian in about 3 sqrt(n) evaluations instead of n. */
#ifndef ODELET_SIEVE_H
#define ODELET_SIEVE_H

#include "differences.h"

size_t odl_sieve_evaluations(const band *shape);

/* Makes a pattern that holds every entry seen to matter, those of `known`, and a few more. If some
 * row is too long for this method, or memory runs out, it makes none. */
outcome odl_sieve(differences *d, const sparse_matrix *known, sparse_matrix *found);

#endif
