#include "elimination.h"

#include "bits.h"
#include "ordering.h"

#include <stdlib.h>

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

static bool find_pattern(elimination *plan, const sparse_matrix *a, work_limit most)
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
            has_room = is_within(most, (double)plan->updates, plan->row_start[place + 1], n);
        }
    }
    free(set);
    return has_room;
}

bool odl_plan_elimination(elimination *plan, const sparse_matrix *a, const band *shape,
                          work_limit most)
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
    if (!odl_order_unknowns(a, shape, plan->unknown)) {
        return false;
    }
    for (size_t place = 0; place < n; place++) {
        plan->place[plan->unknown[place]] = (uint32_t)place;
    }
    return find_pattern(plan, a, most);
}

void odl_release_elimination(elimination *plan)
{
    free(plan->row_start);
    free(plan->column);
    *plan = (elimination){0};
}
