/* An axis whose ticks can be told apart. */
#ifndef CLI_AXIS_H
#define CLI_AXIS_H

#include "base/allocation.h"
#include "extent.h"

typedef struct axis {
    extent range; /* as in the figure's lines */
    bool is_log;
    double origin; /* subtracted from values that differ only in their late digits; else 0 */
} axis;

axis axis_for(extent range, bool is_log);
/* What gnuplot is given for a coordinate of a line. */
double axis_value(const axis *scale, double coordinate);
/* Such as "E - 0.5". The name may be empty. */
void append_axis_label(byte_list *label, const axis *scale, const char *name);

#endif
