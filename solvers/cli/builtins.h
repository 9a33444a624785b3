/* The functions and constants that every formula may use. A model's own names hide them. */
#ifndef CLI_BUILTINS_H
#define CLI_BUILTINS_H

#include "source.h"

/* Exactly one of the three pointers is set. */
typedef struct builtin_function {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    double (*ternary)(double, double, double);
} builtin_function;

/* NULL if there is none of that name. */
const builtin_function *find_function(const source *input, span name);
size_t function_arity(const builtin_function *function);
bool find_constant(const source *input, span name, double *value);

#endif
