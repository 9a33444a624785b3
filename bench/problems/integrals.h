/* Reference integrals: the 15 of Bailey, Jeyabalan and Li, which are the first table of
 * Gebremedhin and Weatherford (arXiv:1806.01638), in natural and finite forms, and the
 * Kahaner-Gander-Gautschi battery. */
#ifndef INTEGRALS_H
#define INTEGRALS_H

#include <stddef.h>

/* Defines an integrand from its formula in x. */
#define INTEGRAND(name, formula)                                                                   \
    static double name(double x, void *data)                                                       \
    {                                                                                              \
        (void)data;                                                                                \
        return (formula);                                                                          \
    }

typedef enum integral_source {
    INTEGRAL_PAPER_RAN,     /* a form that the paper ran */
    INTEGRAL_PAPER_NATURAL, /* the infinite form of a row that the paper mapped to a finite range */
    INTEGRAL_BATTERY
} integral_source;

typedef struct integral_problem {
    const char *name;
    double (*f)(double x, void *data); /* ignores data */
    double a, b;
    double exact; /* from closed forms or 25-digit arithmetic, with the true pi in the limits */
    integral_source source;
} integral_problem;

enum {
    INTEGRAL_COUNT = 46,
    INTEGRAL_PAPER_EVALUATIONS = 12767 /* the paper's total for the forms that it ran */
};

extern const integral_problem integral_problems[INTEGRAL_COUNT];

#endif
