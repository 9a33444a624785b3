/* A measured series as a function. */
#ifndef ODELET_MODEL_LOOKUP_H
#define ODELET_MODEL_LOOKUP_H

#include "series.h"

typedef struct {
    series rows;
    double lowest, highest; /* of y */
    const char *file;
} table;

size_t odl_knots_up_to(const table *t, double x);
/* Linear between the knots, and NaN beyond them by more than rounding. */
double odl_table_value(const table *t, double x);
double odl_table_slope(const table *t, double x);
void odl_describe_miss(const table *t, double x, char *text, size_t capacity);

#endif
