/* Names a problem's constants once, for its callbacks, its formulas and its parameters:
 *
 *     #define DECAY(FIRST, NEXT) FIRST(rate, 0.5) NEXT(source, 2)
 *     CONSTANTS(decay, DECAY);
 *
 * defines the structure decay_constants and its values, decay_values.named. */
#ifndef PROBLEMS_CONSTANTS_H
#define PROBLEMS_CONSTANTS_H

#include "ivp.h"

#define CONSTANT_MEMBER(name, value) double name;
#define CONSTANT_VALUE(name, value) value,
#define CONSTANT_STATEMENT(name, value) #name " = " #value "\n"
#define CONSTANT_FIRST_NAME(name, value) #name
#define CONSTANT_NEXT_NAME(name, value) ", " #name

#define CONSTANTS(problem, LIST)                                                                   \
    typedef struct {                                                                               \
        LIST(CONSTANT_MEMBER, CONSTANT_MEMBER)                                                     \
    } problem##_constants;                                                                         \
    enum { problem##_count = sizeof(problem##_constants) / sizeof(double) };                       \
    static union {                                                                                 \
        problem##_constants named;                                                                 \
        double all[problem##_count];                                                               \
    } problem##_in_use;                                                                            \
    static const __typeof__(problem##_in_use) problem##_values = {                                 \
        {LIST(CONSTANT_VALUE, CONSTANT_VALUE)}}

/* Their definitions in a model's text. */
#define STATEMENTS(LIST) LIST(CONSTANT_STATEMENT, CONSTANT_STATEMENT)

/* Makes all of them parameters of an ivp whose callbacks read problem_in_use.named. */
#define PARAMETERS(problem, LIST)                                                                  \
    .parameters = {problem##_count, problem##_values.all, problem##_in_use.all,                    \
                   LIST(CONSTANT_FIRST_NAME, CONSTANT_NEXT_NAME)}

#endif
