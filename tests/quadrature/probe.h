/* Runs an integral through the public interface while watching where it is sampled. */
#ifndef TESTS_PROBE_H
#define TESTS_PROBE_H

#include "integrals.h"
#include "support.h"

#define ROOT_PI 1.7724538509055160273
#define LN2 0.69314718055994530942
#define E 2.7182818284590452354

/* A row of a table of integral_problem. */
#define INTEGRAL(integrand, from, to, value)                                                       \
    {                                                                                              \
        .name = #integrand, .f = (integrand), .a = (from), .b = (to), .exact = (value)             \
    }

/* Trouble is to be diagnosed within some 100,000 evaluations. */
enum { BOUNDED_WORK = 150000 };

typedef struct probe {
    integral_problem problem;
    void *data; /* for problem.f */
    double rtol, atol;
    size_t stop_count;
    const double *stops;
    uint64_t evaluations;
} probe;

typedef struct outcome {
    odelet_status status;
    double value, estimate;
    uint64_t evaluations, elements;
    char message[512];
} outcome;

/* A y-independent solver whose callback fails the test unless a < x < b. It keeps p. */
odelet_solver *probe_solver(probe *p);
outcome probe_run(probe p, odelet_solution **solution); /* solution may be NULL */

integral_problem reversed(integral_problem problem);

void assert_estimate_covers(const outcome *result, double exact);
/* Success, with a true error below the estimate and an estimate within the tolerance. */
outcome assert_solves(probe p);
/* The same in both directions, at every third power of ten from 1e-3 to the tightest rtol. */
void assert_solves_down_to(integral_problem problem, double tightest);
/* A failure with this status and a message, after bounded work. */
outcome assert_fails(probe p, odelet_status expected);
/* For integrals at the edge of what doubles allow: success or an unreachable tolerance, and either
 * way a true estimate. */
outcome assert_honest(probe p);

#endif
