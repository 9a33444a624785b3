#include "grid.h"

#include <math.h>

grid grid_for(const plan *curve, double from, double to)
{
    const number_list *listed = &curve->listed_points;
    if (listed->count > 0) {
        return (grid){from, to, listed->count + (listed->items[listed->count - 1] != to), listed};
    }
    return (grid){from, to, from == to ? 1 : curve->points, NULL};
}

double row_point(const grid *rows, size_t index)
{
    if (index + 1 == rows->count) {
        return rows->to;
    }
    if (rows->listed) {
        return rows->listed->items[index];
    }
    /* Dividing last gives 0.3 and not 0.30000000000000004. That may overflow where long double is
     * no wider than double. */
    const long double intervals = (long double)(rows->count - 1);
    const long double length = (long double)rows->to - rows->from;
    const double share = (double)index / (double)intervals;
    const double exact = (double)(rows->from + length * (long double)index / intervals);
    const double x = isfinite(exact) ? exact : rows->from * (1 - share) + rows->to * share;
    return rows->from < rows->to ? fmin(x, rows->to) : fmax(x, rows->to);
}
