/* Where a rejected element is least like a polynomial. */
#ifndef ODELET_TROUBLE_H
#define ODELET_TROUBLE_H

#include "judge.h"

typedef enum { TROUBLE_AT_START, TROUBLE_INSIDE, TROUBLE_AT_END } trouble_spot;

typedef struct {
    trouble_spot spot;
    double x;        /* a node */
    double from, to; /* around it */
} trouble;

trouble odl_find_trouble(const judge *j);

#endif
