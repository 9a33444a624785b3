#ifndef ODELET_PYTHON_PLOT_POINTS_H
#define ODELET_PYTHON_PLOT_POINTS_H

#include "binding.h"

/* A bytearray of points between which straight lines draw the solution smoothly, and show its
 * jumps. What stays below `atol` is not drawn with care. The solution has at least one element. */
PyObject *plot_points(const odelet_solution *solution, double atol);

#endif
