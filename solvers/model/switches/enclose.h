/* Interval arithmetic on formulas in x alone. It bounds the values that the computer gets, and not
 * the exact ones; rounding is monotone, so the bounds need no widening. */
#ifndef ODELET_MODEL_ENCLOSE_H
#define ODELET_MODEL_ENCLOSE_H

#include "model/graph/evaluate.h"

typedef struct {
    double low, high; /* low > high if there is nothing but NaN */
    bool may_be_nan, may_jump;
} interval;

/* `bounds` is scratch, by slot. The evaluator forgets its point. */
interval odl_enclose(evaluator *e, interval *bounds, node_id root, double from, double to);

#endif
