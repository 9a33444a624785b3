/* The settings that tell of the Jacobian. */
#include "solver.h"

#include <stdlib.h>

static void replace_pattern(problem *p, const size_t *row_start)
{
    free((void *)p->row_start);
    adopt_pattern(p, row_start);
}

odelet_status odelet_set_band(odelet_solver *s, size_t lower, size_t upper)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (lower >= s->problem.n || upper >= s->problem.n) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "the band is %zu below and %zu above; both must be less than n = %zu",
                          lower, upper, s->problem.n);
    }
    replace_pattern(&s->problem, NULL);
    s->problem.shape = banded_shape(s->problem.n, lower, upper);
    return changed(s);
}

odelet_status odelet_set_jacobian(odelet_solver *s, odelet_jacobian dfdy)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.jacobian = dfdy;
    return changed(s);
}

static odelet_status check_rows(odelet_solver *s, const size_t *row_start, const size_t *columns)
{
    const size_t n = s->problem.n;
    if (row_start[0] != 0) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "row_start[0] is %zu; it must be 0",
                          row_start[0]);
    }
    for (size_t i = 0; i < n; i++) {
        if (row_start[i + 1] < row_start[i] || row_start[i + 1] - row_start[i] > n) {
            return odl_refuse(s, ODELET_BAD_ARGUMENT,
                              "row %zu of the pattern runs from %zu to %zu in row_start; it must "
                              "have 0 to %zu entries",
                              i, row_start[i], row_start[i + 1], n);
        }
    }
    return columns || row_start[n] == 0
               ? ODELET_OK
               : odl_refuse(s, ODELET_BAD_ARGUMENT, "the array columns is NULL");
}

/* `last_row` is zeroed scratch: for each column, 1 more than the last row that had it. */
static odelet_status check_columns(odelet_solver *s, const size_t *row_start, const size_t *columns,
                                   size_t *last_row)
{
    for (size_t i = 0; i < s->problem.n; i++) {
        for (size_t at = row_start[i]; at < row_start[i + 1]; at++) {
            const size_t j = columns[at];
            if (j >= s->problem.n) {
                return odl_refuse(
                    s, ODELET_BAD_ARGUMENT,
                    "row %zu of the pattern has column %zu; it must be less than n = %zu", i, j,
                    s->problem.n);
            }
            if (last_row[j] == i + 1) {
                return odl_refuse(s, ODELET_BAD_ARGUMENT,
                                  "row %zu of the pattern has column %zu twice", i, j);
            }
            last_row[j] = i + 1;
        }
    }
    return ODELET_OK;
}

static odelet_status copy_pattern(odelet_solver *s, const size_t *row_start, const size_t *columns,
                                  size_t **copy)
{
    const size_t n = s->problem.n;
    size_t *const rows = calloc(1, pattern_bytes(n, row_start));
    if (!rows) {
        return odl_refuse(s, ODELET_NO_MEMORY, "no room for a pattern of %zu entries",
                          row_start[n]);
    }
    if (check_columns(s, row_start, columns, rows) != ODELET_OK) {
        free(rows);
        return ODELET_BAD_ARGUMENT;
    }
    memcpy(rows, row_start, (n + 1) * sizeof *rows);
    for (size_t at = 0; at < row_start[n]; at++) {
        ((uint32_t *)(rows + n + 1))[at] = (uint32_t)columns[at];
    }
    *copy = rows;
    return ODELET_OK;
}

odelet_status odelet_set_sparsity(odelet_solver *s, const size_t *row_start, const size_t *columns)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!row_start && columns) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array row_start is NULL");
    }
    size_t *copy = NULL;
    odelet_status status = row_start ? check_rows(s, row_start, columns) : ODELET_OK;
    status = row_start && status == ODELET_OK ? copy_pattern(s, row_start, columns, &copy) : status;
    if (status != ODELET_OK) {
        return status;
    }
    replace_pattern(&s->problem, copy);
    s->problem.shape = dense_shape(s->problem.n);
    return changed(s);
}

odelet_status odelet_set_jacobian_product(odelet_solver *s, odelet_jacobian_product times)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    s->problem.product = times;
    return changed(s);
}

odelet_status odelet_set_preconditioner(odelet_solver *s, odelet_preconditioner_setup set_up,
                                        odelet_preconditioner solve)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (set_up && !solve) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the preconditioner has a set-up but no solve");
    }
    s->problem.set_up = set_up;
    s->problem.precondition = solve;
    return changed(s);
}
