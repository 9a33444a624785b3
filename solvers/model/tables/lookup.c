#include "lookup.h"

#include "scalar/scalar.h"

#include <stdio.h>

size_t odl_knots_up_to(const table *t, double x)
{
    size_t first = 0;
    size_t beyond = t->rows.count;
    while (first < beyond) {
        const size_t middle = first + (beyond - first) / 2;
        if (t->rows.x[middle] <= x) {
            first = middle + 1;
        } else {
            beyond = middle;
        }
    }
    return first;
}

/* A range that ends at 3*0.1 is within a table that ends at 0.3. */
static bool covers(const series *rows, double x)
{
    const double first = rows->x[0];
    const double last = rows->x[rows->count - 1];
    const double slack = 4 * spacing(larger(fabs(first), fabs(last)));
    return x >= first - slack && x <= last + slack;
}

static size_t segment_at(const table *t, double x)
{
    const size_t knots = fewer(odl_knots_up_to(t, x), t->rows.count - 1);
    return knots > 0 ? knots - 1 : 0;
}

double odl_table_value(const table *t, double x)
{
    if (!covers(&t->rows, x)) {
        return NAN;
    }
    const size_t i = segment_at(t, x);
    const double *const X = t->rows.x + i;
    const double *const Y = t->rows.y + i;
    const double share = larger((x - X[0]) / (X[1] - X[0]), 0);
    return share < 1 ? Y[0] + share * (Y[1] - Y[0]) : Y[1];
}

double odl_table_slope(const table *t, double x)
{
    const size_t i = segment_at(t, x);
    return (t->rows.y[i + 1] - t->rows.y[i]) / (t->rows.x[i + 1] - t->rows.x[i]);
}

void odl_describe_miss(const table *t, double x, char *text, size_t capacity)
{
    const series *const rows = &t->rows;
    const bool is_early = x < rows->x[0];
    snprintf(text, capacity, "%s, line %zu: the table %s at %.15g, and a value is needed %s it",
             t->file, is_early ? rows->first_line : rows->last_line, is_early ? "begins" : "ends",
             rows->x[is_early ? 0 : rows->count - 1], is_early ? "before" : "beyond");
}
