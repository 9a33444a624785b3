/* The first place at which a switch in x moves to another piece, however briefly. */
#ifndef ODELET_MODEL_CHANGE_H
#define ODELET_MODEL_CHANGE_H

#include "enclose.h"
#include "switch.h"

/* For a switch whose margin has just been evaluated. */
double odl_piece_of(const evaluator *e, const node *n, double margin);

/* Between `from` and `to`, which are finite; NaN if there is none. It is found sooner if it comes
 * before `likely`. A search that takes long gives a point up to which there is no change. */
double odl_first_change(const x_switch *s, evaluator *e, interval *bounds, double from,
                        double likely, double to);
/* Whether the piece between two changes is only the margin's rounding, as in sin^2 + cos^2 > 1. */
bool odl_is_flicker(const x_switch *s, evaluator *e, interval *bounds, double change, double next);

#endif
