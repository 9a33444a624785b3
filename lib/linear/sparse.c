#include "sparse.h"

#include "bits.h"

#include <stdlib.h>

/* By the bits, which vectorises. */
static bool is_zero(double value)
{
    return bits_of(value) << 1 == 0;
}

/* Updates the entries of row i, and returns how many more are not 0. */
static size_t update_row(const sparse_matrix *a, const band *shape, const double *full, size_t i)
{
    const double *const row = full + band_index(shape, i, 0);
    size_t more = a->row_start ? 0 : is_zero(row[i]);
    for (size_t j = band_begin(shape, i), end = band_end(shape, i); j < end; j++) {
        more += !is_zero(row[j]);
    }
    for (size_t at = a->row_start ? a->row_start[i] : 0; a->row_start && at < a->row_start[i + 1];
         at++) {
        a->value[at] = row[a->column[at]];
        more -= !is_zero(a->value[at]);
    }
    return more;
}

/* Writes the union of row i and the entries of `full` that are not 0. */
static void merge_row(const sparse_matrix *a, const band *shape, const double *full, size_t i,
                      sparse_matrix *to)
{
    const double *const row = full + band_index(shape, i, 0);
    size_t old = a->row_start ? a->row_start[i] : 0;
    const size_t old_end = a->row_start ? a->row_start[i + 1] : 0;
    size_t at = to->row_start[i];
    for (size_t j = band_begin(shape, i), end = band_end(shape, i); j < end; j++) {
        const bool known = old < old_end && a->column[old] == j;
        if (known || !is_zero(row[j]) || j == i) {
            to->column[at] = (uint32_t)j;
            to->value[at++] = row[j];
        }
        old += known;
    }
    to->row_start[i + 1] = at;
}

bool odl_sparse_allocate(sparse_matrix *a, size_t n, size_t count)
{
    double *const value =
        calloc(1, count * (sizeof(double) + sizeof(uint32_t)) + (n + 1) * sizeof(size_t));
    if (value) {
        size_t *const row_start = (size_t *)(value + count);
        *a = (sparse_matrix){n, row_start, (uint32_t *)(row_start + n + 1), value};
    }
    return value != NULL;
}

static int rising(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

size_t odl_tidy_row(uint32_t *columns, size_t count, size_t i)
{
    enum { SHORT_ROW = 32 };
    columns[count++] = (uint32_t)i;
    if (count > SHORT_ROW) {
        qsort(columns, count, sizeof *columns, rising);
    }
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        const uint32_t j = columns[k];
        size_t place = kept;
        while (place > 0 && columns[place - 1] > j) {
            place--;
        }
        if (place == 0 || columns[place - 1] != j) {
            memmove(columns + place + 1, columns + place, (kept++ - place) * sizeof *columns);
            columns[place] = j;
        }
    }
    return kept;
}

bool odl_sparse_from_pattern(sparse_matrix *a, size_t n, const size_t *row_start,
                             const uint32_t *column)
{
    if (!odl_sparse_allocate(a, n, row_start[n] + n)) {
        return false;
    }
    for (size_t i = 0; i < n; i++) {
        const size_t count = row_start[i + 1] - row_start[i];
        memcpy(a->column + a->row_start[i], column + row_start[i], count * sizeof *column);
        close_row(a, i, count);
    }
    return true;
}

size_t odl_place_of(const sparse_matrix *a, size_t i, size_t j)
{
    const uint32_t key = (uint32_t)j;
    const uint32_t *const found =
        a->row_start ? bsearch(&key, a->column + a->row_start[i],
                               a->row_start[i + 1] - a->row_start[i], sizeof key, rising)
                     : NULL;
    return found ? (size_t)(found - a->column) : SIZE_MAX;
}

pattern_change odl_sparse_adopt(sparse_matrix *a, sparse_matrix *wider)
{
    const size_t n = wider->n;
    size_t kept = 0;
    for (size_t i = 0, at = 0; i < n; i++) {
        for (const size_t end = wider->row_start[i + 1]; at < end; at++) {
            const uint32_t j = wider->column[at];
            wider->column[kept] = j;
            wider->value[kept] = wider->value[at];
            kept += !is_zero(wider->value[at]) || j == i || odl_place_of(a, i, j) != SIZE_MAX;
        }
        wider->row_start[i + 1] = kept;
    }
    if (a->row_start && kept == entry_count(a)) {
        copy_values(a->value, wider->value, kept);
        return PATTERN_KEPT;
    }
    sparse_matrix trimmed;
    if (!odl_sparse_allocate(&trimmed, n, kept)) {
        return PATTERN_NO_MEMORY;
    }
    memcpy(trimmed.row_start, wider->row_start, (n + 1) * sizeof *wider->row_start);
    memcpy(trimmed.column, wider->column, kept * sizeof *wider->column);
    copy_values(trimmed.value, wider->value, kept);
    odl_sparse_release(a);
    *a = trimmed;
    return PATTERN_GROWN;
}

band odl_band_of_pattern(size_t n, const size_t *row_start, const uint32_t *column)
{
    size_t lower = 0;
    size_t upper = 0;
    for (size_t i = 0; i < n; i++) {
        const size_t left = i - column[row_start[i]];
        const size_t right = column[row_start[i + 1] - 1] - i;
        lower = left > lower ? left : lower;
        upper = right > upper ? right : upper;
    }
    return banded_shape(n, lower, upper);
}

pattern_change odl_sparse_absorb(sparse_matrix *a, const band *shape, const double *full)
{
    const size_t n = shape->n;
    size_t more = 0;
    for (size_t i = 0; i < n; i++) {
        more += update_row(a, shape, full, i);
    }
    if (more == 0) {
        return PATTERN_KEPT;
    }
    const size_t count = more + (a->row_start ? entry_count(a) : 0);
    sparse_matrix merged;
    if (!odl_sparse_allocate(&merged, n, count)) {
        return PATTERN_NO_MEMORY;
    }
    for (size_t i = 0; i < n; i++) {
        merge_row(a, shape, full, i, &merged);
    }
    odl_sparse_release(a);
    *a = merged;
    return PATTERN_GROWN;
}

void odl_sparse_release(sparse_matrix *a)
{
    free(a->value);
    *a = (sparse_matrix){0};
}

void odl_sparse_apply(const sparse_matrix *a, const double *v, double *image)
{
    for (size_t i = 0; i < a->n; i++) {
        double sum = 0;
        for (size_t at = a->row_start[i]; at < a->row_start[i + 1]; at++) {
            sum += a->value[at] * v[a->column[at]];
        }
        image[i] = sum;
    }
}

void odl_diagonal_sizes(const sparse_matrix *a, double *sizes)
{
    for (size_t i = 0; i < a->n; i++) {
        size_t at = a->row_start[i];
        while (a->column[at] != i) {
            at++;
        }
        sizes[i] = fabs(a->value[at]);
    }
}

/* ---- Colouring ---- */

/* The rows of column j are row[start[j]] to row[start[j + 1] - 1]. `start` is zeroed before. */
static void transpose(const sparse_matrix *a, size_t *start, uint32_t *row)
{
    for (size_t at = 0; at < entry_count(a); at++) {
        start[a->column[at]]++;
    }
    for (size_t j = 0; j < a->n; j++) {
        start[j + 1] += start[j];
    }
    for (size_t i = 0; i < a->n; i++) {
        for (size_t at = a->row_start[i]; at < a->row_start[i + 1]; at++) {
            row[--start[a->column[at]]] = (uint32_t)i;
        }
    }
}

/* Gives the columns that have none the first of WORD colours from `base` on that none of their rows
 * has yet. Returns the highest colour given, plus 1. */
static size_t colour_greedily(size_t n, const size_t *start, const uint32_t *row, size_t base,
                              uint64_t *in_row, uint32_t *colour)
{
    size_t count = base;
    memset(in_row, 0, n * sizeof *in_row);
    for (size_t j = 0; j < n; j++) {
        uint64_t taken = colour[j] == UINT32_MAX ? 0 : UINT64_MAX;
        for (size_t at = start[j]; at < start[j + 1] && taken != UINT64_MAX; at++) {
            taken |= in_row[row[at]];
        }
        if (taken != UINT64_MAX) {
            const size_t free_colour = lowest_bit(~taken);
            for (size_t at = start[j]; at < start[j + 1]; at++) {
                in_row[row[at]] |= bit(free_colour);
            }
            colour[j] = (uint32_t)(base + free_colour);
            count = base + free_colour + 1 > count ? base + free_colour + 1 : count;
        }
    }
    return count;
}

size_t odl_colour_columns(const sparse_matrix *a, uint32_t *colour)
{
    const size_t n = a->n;
    uint64_t *const in_row = calloc(1, n * sizeof *in_row + (n + 1) * sizeof(size_t) +
                                           entry_count(a) * sizeof(uint32_t));
    if (!in_row) {
        return 0;
    }
    size_t *const start = (size_t *)(in_row + n);
    uint32_t *const row = (uint32_t *)(start + n + 1);
    transpose(a, start, row);
    memset(colour, 0xff, n * sizeof *colour);
    size_t count = 0;
    for (size_t base = 0; count == base; base += WORD) {
        count = colour_greedily(n, start, row, base, in_row, colour);
    }
    free(in_row);
    return count;
}
