/* Short, smooth textbook problems, on which a solver's start-up weighs as much as its stepping. */
#ifndef PROBLEMS_MILD_H
#define PROBLEMS_MILD_H

#include "ivp.h"

enum { MILD_COUNT = 12 };

extern const ivp mild_problems[MILD_COUNT];

#endif
