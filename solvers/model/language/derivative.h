/* The ways to write a name and its derivatives: y, y'', dy/dt, d2y/dt2, d^2y/dt^2, d²y/dt². */
#ifndef ODELET_MODEL_DERIVATIVE_H
#define ODELET_MODEL_DERIVATIVE_H

#include "model/text/lexer.h"

typedef struct derivative {
    span name;
    size_t order;  /* 0 for the name itself; anything above MAX_ORDER reads as MAX_ORDER + 1 */
    span variable; /* the t of dy/dt, or empty */
} derivative;

/* Reads the name at the current token and any primes after it. */
derivative odl_read_primed_name(lexer *tokens);
/* Reads a form such as dy/dt, or returns false and consumes nothing. */
bool odl_read_leibniz(lexer *tokens, derivative *result);
/* `order` primes, as a string. order <= MAX_ORDER + 1. */
const char *odl_primes(size_t order);

#endif
