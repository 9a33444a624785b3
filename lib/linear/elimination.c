#include "elimination.h"

#include <stdlib.h>

enum { WORD = 64 };
/* The ordering takes n^2 steps and bits, so beyond this the unknowns keep their order. */
enum { MOST_ORDERED = 8192 };

static uint64_t bit(size_t j)
{
    return UINT64_C(1) << j % WORD;
}

static size_t lowest_bit(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

/* ---- The order ---- */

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
static bool order_unknowns(const sparse_matrix *a, uint32_t *unknown)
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

/* ---- The pattern ---- */

/* One row of the factors as a bit set over the places, and the words in use. */
typedef struct {
    uint64_t *set;
    size_t first, beyond;
    bool is_full; /* from here on */
} row_pattern;

static void include(row_pattern *row, size_t place)
{
    row->set[place / WORD] |= bit(place);
    row->first = fewer(row->first, place / WORD);
    row->beyond = place / WORD < row->beyond ? row->beyond : place / WORD + 1;
}

static bool make_room(elimination *plan, size_t *room, size_t needed)
{
    if (needed <= *room) {
        return true;
    }
    uint32_t *const grown = realloc(plan->column, 2 * needed * sizeof *grown);
    plan->column = grown ? grown : plan->column;
    *room = 2 * needed;
    return grown != NULL;
}

static void include_upper_row(elimination *plan, size_t k, row_pattern *row)
{
    const size_t first = plan->diagonal[k] + 1;
    const size_t end = plan->row_start[k + 1];
    plan->updates += end - first;
    for (size_t u = first; u < end && !row->is_full; u++) {
        include(row, plan->column[u]);
    }
    row->is_full |= end - first == plan->n - 1 - k;
}

/* Takes the entries out of `row` from the left. Each before the diagonal brings in a row of U. */
static void list_row(elimination *plan, size_t place, row_pattern *row)
{
    size_t at = plan->row_start[place];
    for (size_t w = row->first; w < row->beyond; w++) {
        for (; row->set[w]; row->set[w] &= row->set[w] - 1) {
            const size_t k = w * WORD + lowest_bit(row->set[w]);
            plan->diagonal[place] = k == place ? at : plan->diagonal[place];
            plan->column[at++] = (uint32_t)k;
            if (k < place) {
                include_upper_row(plan, k, row);
            }
        }
    }
    plan->row_start[place + 1] = at;
}

static bool find_pattern(elimination *plan, const sparse_matrix *a)
{
    const size_t n = a->n;
    size_t room = 0;
    uint64_t *const set = calloc(n / WORD + 1, sizeof *set);
    bool has_room = set != NULL;
    for (size_t place = 0; place < n && has_room; place++) {
        const size_t i = plan->unknown[place];
        row_pattern row = {.set = set, .first = SIZE_MAX};
        for (size_t at = a->row_start[i]; at < a->row_start[i + 1]; at++) {
            include(&row, plan->place[a->column[at]]);
        }
        has_room = make_room(plan, &room, plan->row_start[place] + n);
        if (has_room) {
            list_row(plan, place, &row);
        }
    }
    free(set);
    return has_room;
}

bool odl_plan_elimination(elimination *plan, const sparse_matrix *a, const band *shape)
{
    const size_t n = a->n;
    *plan = (elimination){.n = n};
    plan->row_start = calloc(n + 1, 2 * (sizeof(size_t) + sizeof(uint32_t)));
    if (!plan->row_start) {
        return false;
    }
    plan->diagonal = plan->row_start + n + 1;
    plan->unknown = (uint32_t *)(plan->diagonal + n);
    plan->place = plan->unknown + n;
    for (size_t i = 0; i < n; i++) {
        plan->unknown[i] = (uint32_t)i;
    }
    /* A narrow band is a good order already, and factors sooner than another could be found. */
    const size_t width = band_width(shape);
    if (n <= MOST_ORDERED && n <= width * width && !order_unknowns(a, plan->unknown)) {
        return false;
    }
    for (size_t place = 0; place < n; place++) {
        plan->place[plan->unknown[place]] = (uint32_t)place;
    }
    return find_pattern(plan, a);
}

void odl_release_elimination(elimination *plan)
{
    free(plan->row_start);
    free(plan->column);
    *plan = (elimination){0};
}
