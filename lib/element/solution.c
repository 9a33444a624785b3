#include "record.h"

#include "scalar/scalar.h"

#include <stdlib.h>

odelet_solution *odl_solution_new(size_t n, const bool *non_negative)
{
    odelet_solution *const solution =
        malloc(sizeof *solution + n * (2 * sizeof(double) + sizeof(bool)));
    if (!solution) {
        return NULL;
    }
    *solution = (odelet_solution){.n = n, .direction = 1, .x_end = NAN};
    if (non_negative) {
        solution->non_negative = memcpy(solution->end + 2 * n, non_negative, n * sizeof(bool));
    }
    return solution;
}

void odelet_solution_free(odelet_solution *solution)
{
    if (solution) {
        free(solution->records);
        free(solution->pool);
        free(solution);
    }
}

void odl_solution_clear(odelet_solution *solution)
{
    solution->record_count = 0;
    solution->pool_count = 0;
}

/* The array, moved if it had to grow; NULL if it could not. */
static void *with_room(void *array, size_t *room, size_t needed, size_t item_size)
{
    if (needed <= *room) {
        return array;
    }
    void *const grown =
        needed <= SIZE_MAX / 2 / item_size ? realloc(array, 2 * needed * item_size) : NULL;
    if (grown) {
        *room = 2 * needed;
    }
    return grown;
}

static bool make_room(odelet_solution *solution, size_t values)
{
    record *const records = with_room(solution->records, &solution->record_room,
                                      solution->record_count + 1, sizeof(record));
    if (!records) {
        return false;
    }
    solution->records = records;
    double *const pool = with_room(solution->pool, &solution->pool_room,
                                   solution->pool_count + values, sizeof(double));
    if (!pool) {
        return false;
    }
    solution->pool = pool;
    return true;
}

bool odl_solution_append(odelet_solution *solution, const element *e)
{
    const size_t n = solution->n;
    const size_t values = n * (2 + e->count);
    if (!make_room(solution, values)) {
        return false;
    }
    const chart *const map = &e->map;
    solution->direction = copysign(1, map->kind == CHART_LINEAR ? map->q : map->to - map->from);
    solution->records[solution->record_count++] = (record){*map, e->count, solution->pool_count};
    solution->pool_count += values;

    const element copy = odl_solution_element(solution, solution->record_count - 1);
    copy_values(copy.start, e->start, n);
    copy_values(copy.slope, e->slope, n);
    for (size_t i = 0; i < n; i++) {
        copy_values(copy.B + i * copy.stride, e->B + i * e->stride, e->count);
    }
    return true;
}

void odl_solution_close(odelet_solution *solution, double x, const double *y, const double *dydx)
{
    const size_t n = solution->n;
    solution->x_end = x;
    copy_values(solution->end, y, n);
    for (size_t i = 0; i < n; i++) {
        solution->end[n + i] = dydx ? dydx[i] : (double)NAN;
    }
}

element odl_solution_element(const odelet_solution *solution, size_t index)
{
    const record *const r = &solution->records[index];
    double *const values = solution->pool + r->offset;
    const size_t n = solution->n;
    return (element){r->map, r->count, r->count, values, values + n, values + 2 * n};
}

static bool starts_after(const odelet_solution *solution, size_t index, double x)
{
    const chart *const map = &solution->records[index].map;
    return ((x - map->from) - map->low) * solution->direction < 0;
}

size_t odl_solution_find(const odelet_solution *solution, double x)
{
    size_t first = 0;
    size_t beyond = solution->record_count;
    while (beyond - first > 1) {
        const size_t middle = first + (beyond - first) / 2;
        if (starts_after(solution, middle, x)) {
            beyond = middle;
        } else {
            first = middle;
        }
    }
    return first;
}

void odl_clip_negative(size_t n, const bool *non_negative, double *y)
{
    for (size_t i = 0; non_negative && i < n; i++) {
        if (non_negative[i] && y[i] < 0) {
            y[i] = 0;
        }
    }
}

static bool covers(const odelet_solution *solution, double x)
{
    return x == solution->x_end || (solution->record_count > 0 && !starts_after(solution, 0, x) &&
                                    (solution->x_end - x) * solution->direction > 0);
}

odelet_status odl_solution_eval(const odelet_solution *solution, double x, double *y, double *dydx)
{
    if (!covers(solution, x)) {
        return ODELET_OUT_OF_RANGE;
    }
    const size_t n = solution->n;
    if (solution->record_count > 0) {
        const element e = odl_solution_element(solution, odl_solution_find(solution, x));
        odl_element_eval(&e, n, x, y, dydx);
    } else if (dydx) {
        copy_values(dydx, solution->end + n, n);
    }
    if (y && x == solution->x_end) {
        copy_values(y, solution->end, n);
    } else if (y) {
        odl_clip_negative(n, solution->non_negative, y);
    }
    return ODELET_OK;
}

size_t odelet_component_count(const odelet_solution *solution)
{
    return solution ? solution->n : 0;
}

size_t odelet_element_count(const odelet_solution *solution)
{
    return solution ? solution->record_count : 0;
}

odelet_status odelet_element_bounds(const odelet_solution *solution, size_t element, double *from,
                                    double *to)
{
    if (!solution || !from || !to) {
        return ODELET_BAD_ARGUMENT;
    }
    if (element >= solution->record_count) {
        return ODELET_OUT_OF_RANGE;
    }
    const record *const r = &solution->records[element];
    *from = r->map.from;
    *to = element + 1 < solution->record_count ? r[1].map.from : solution->x_end;
    return ODELET_OK;
}

odelet_status odelet_element_coefficients(const odelet_solution *solution, size_t element,
                                          size_t component, double B[ODELET_MAX_NODES],
                                          size_t *count)
{
    if (!solution || !B || !count) {
        return ODELET_BAD_ARGUMENT;
    }
    if (element >= solution->record_count || component >= solution->n) {
        return ODELET_OUT_OF_RANGE;
    }
    *count = solution->records[element].count;
    copy_values(B, odl_solution_element(solution, element).B + component * *count, *count);
    return ODELET_OK;
}
