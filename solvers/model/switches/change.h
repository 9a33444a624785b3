/* The first place at which a switch in x moves to another piece, however briefly. */
#ifndef ODELET_MODEL_CHANGE_H
#define ODELET_MODEL_CHANGE_H

#include "enclose.h"
#include "switch.h"

/* Between `from` and `to`, which are finite; NaN if there is none. If the search takes long, it
 * gives a point up to which there is none. */
double odl_first_change(const x_switch *s, evaluator *e, interval *bounds, double from, double to);

#endif
