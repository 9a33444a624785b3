#include "ordering.h"

#include "bits.h"

#include <limits.h>
#include <stdlib.h>

#if defined(ODELET_AMD)
#include <suitesparse/amd.h>
#endif

/* Markowitz's rule takes n^2 steps and bits. It is the better for the lopsided patterns of
 * kinetics, and AMD much the faster for large ones. */
enum { MOST_FOR_MARKOWITZ = 8192, FEWEST_FOR_AMD = 1000, AMD_CYCLES = 200 /* for each entry */ };

/* The part of the matrix that is still to be eliminated, without its diagonal, as bit sets. */
typedef struct {
    size_t words;
    uint64_t *rows, *columns;
    uint32_t *in_row, *in_column; /* how many */
} active_part;

static void add_entry(active_part *m, size_t i, size_t j)
{
    m->rows[i * m->words + j / WORD] |= bit(j);
    m->columns[j * m->words + i / WORD] |= bit(i);
    m->in_row[i]++;
    m->in_column[j]++;
}

/* Row i loses its entry in column k, and gains those of row k. */
static void fill_row(active_part *m, size_t i, size_t k)
{
    uint64_t *const row = m->rows + i * m->words;
    row[k / WORD] &= ~bit(k);
    m->in_row[i]--;
    for (size_t w = 0; w < m->words; w++) {
        const uint64_t diagonal = w == i / WORD ? bit(i) : 0;
        for (uint64_t rest = m->rows[k * m->words + w] & ~(row[w] | diagonal); rest;
             rest &= rest - 1) {
            add_entry(m, i, w * WORD + lowest_bit(rest));
        }
    }
}

static void eliminate(active_part *m, size_t k)
{
    for (size_t w = 0; w < m->words; w++) {
        for (uint64_t rest = m->rows[k * m->words + w]; rest; rest &= rest - 1) {
            const size_t j = w * WORD + lowest_bit(rest);
            m->columns[j * m->words + k / WORD] &= ~bit(k);
            m->in_column[j]--;
        }
    }
    for (size_t w = 0; w < m->words; w++) {
        for (uint64_t rest = m->columns[k * m->words + w]; rest; rest &= rest - 1) {
            fill_row(m, w * WORD + lowest_bit(rest), k);
        }
    }
}

/* Markowitz's rule: next comes the unknown that can cause the least fill. */
static bool by_markowitz(const sparse_matrix *a, uint32_t *unknown)
{
    const size_t n = a->n;
    active_part m = {.words = (n + WORD - 1) / WORD};
    m.rows = calloc(n + 1, 2 * (m.words * sizeof(uint64_t) + sizeof(uint32_t)));
    if (!m.rows) {
        return false;
    }
    m.columns = m.rows + n * m.words;
    m.in_row = (uint32_t *)(m.columns + n * m.words);
    m.in_column = m.in_row + n;
    for (size_t i = 0; i < n; i++) {
        for (size_t at = a->row_start[i]; at < a->row_start[i + 1]; at++) {
            if (a->column[at] != i) {
                add_entry(&m, i, a->column[at]);
            }
        }
    }
    for (size_t place = 0; place < n; place++) {
        size_t best = place;
        uint32_t least = UINT32_MAX;
        for (size_t other = place; other < n && least > 0; other++) {
            const uint32_t fill = m.in_row[unknown[other]] * m.in_column[unknown[other]];
            best = fill < least ? other : best;
            least = fill < least ? fill : least;
        }
        const uint32_t k = unknown[best];
        unknown[best] = unknown[place];
        unknown[place] = k;
        eliminate(&m, k);
    }
    free(m.rows);
    return true;
}

#if defined(ODELET_AMD)
static bool suits_amd(const sparse_matrix *a)
{
    return a->n >= FEWEST_FOR_AMD && entry_count(a) < INT_MAX / 4;
}

static bool by_amd(const sparse_matrix *a, uint32_t *unknown)
{
    int *const row_start = malloc((a->n + 1) * sizeof *row_start);
    for (size_t i = 0; row_start && i <= a->n; i++) {
        row_start[i] = (int)a->row_start[i];
    }
    const bool is_ordered = row_start && amd_order((int)a->n, row_start, (const int *)a->column,
                                                   (int *)unknown, NULL, NULL) == AMD_OK;
    free(row_start);
    return is_ordered;
}
#else
#define suits_amd(a) false
#define by_amd(a, unknown) false
#endif

/* A narrow band is a good order already, and factors sooner than another could be found. */
static bool keeps_order(const sparse_matrix *a, const band *shape)
{
    const size_t width = band_width(shape);
    return a->n > width * width || (a->n > MOST_FOR_MARKOWITZ && !suits_amd(a));
}

bool odl_order_unknowns(const sparse_matrix *a, const band *shape, uint32_t *unknown)
{
    for (size_t i = 0; i < a->n; i++) {
        unknown[i] = (uint32_t)i;
    }
    return keeps_order(a, shape) || (suits_amd(a) ? by_amd(a, unknown) : by_markowitz(a, unknown));
}

double odl_ordering_cycles(const sparse_matrix *a, const band *shape)
{
    return keeps_order(a, shape) ? 0
           : suits_amd(a)        ? AMD_CYCLES * (double)entry_count(a)
                                 : 2 * (double)a->n * (double)a->n;
}
