/* The stored solution: accepted elements in the order of travel, each in force until the next
 * one starts. */
#ifndef ODELET_SOLUTION_H
#define ODELET_SOLUTION_H

#include "element.h"

/* An empty solution, or NULL. non_negative may be NULL, and is copied. */
odelet_solution *odl_solution_new(size_t n, const bool *non_negative);
void odl_solution_clear(odelet_solution *solution);

/* Copies the element; false if memory runs out, which leaves the solution as it was. */
bool odl_solution_append(odelet_solution *solution, const element *e);

/* Ends the range at x, inside or at the end of the last element, with the value y there. dydx
 * serves a solution without elements, and may be NULL. */
void odl_solution_close(odelet_solution *solution, double x, const double *y, const double *dydx);

odelet_status odl_solution_eval(const odelet_solution *solution, double x, double *y, double *dydx);

/* A view that lasts until the next append. */
element odl_solution_element(const odelet_solution *solution, size_t index);

/* The last element that starts at or before x; the first, if none does. */
size_t odl_solution_find(const odelet_solution *solution, double x);

/* Raises to 0 the flagged components that rounding or tolerance left below it. */
void odl_clip_negative(size_t n, const bool *non_negative, double *y);

#endif
