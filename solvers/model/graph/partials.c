/* Columns that share no row get one colour, and each colour one lane. A pass of forward
 * differentiation gives eight colours, and leaves out the nodes that none of them reaches. */
#include "partials.h"

#include "derive.h"
#include "linear/sparse.h"

enum {
    /* In search of the pattern: as many as the largest dense Jacobian has entries. */
    MOST_VISITS = 4096 * 4096,
    /* Nodes in all passes. Beyond this, reading would take seconds; coloured differences serve. */
    MOST_DIFFERENTIATED = 1000000
};

static bool find_pattern(partials *p, walk *order, const node_id *slopes, size_t n, pool *memory)
{
    LIST_OF(uint32_t) columns = {0};
    size_t *const row_start = odl_take(memory, n + 1, sizeof *row_start);
    size_t visits = 0;
    for (size_t i = 0; i < n; i++) {
        odl_next_round(order);
        FOR_NODES (id, order, slopes[i]) {
            const node *const used = &order->g->nodes.items[id];
            if (used->op == OP_STATE) {
                APPEND(memory, columns, (uint32_t)index_of(used));
            }
            visits++;
        }
        if (visits > (size_t)MOST_VISITS + 2 * order->g->nodes.count) {
            odl_give_back(memory, columns.items);
            return false;
        }
        RESERVE(memory, columns, columns.count + 1);
        columns.count = row_start[i + 1] =
            row_start[i] +
            odl_tidy_row(columns.items + row_start[i], columns.count - row_start[i], i);
    }
    p->row_start = row_start;
    p->column = columns.items;
    return true;
}

typedef struct {
    graph *g;
    const node_id *slopes;
    size_t n;
    const uint32_t *colour;
    walk *order;
    node_id *tangents; /* by slot */
    node_list results; /* the first is 0 */
    uint32_t *place;
} differentiation;

static node_id tangent_in_pass(const differentiation *d, node_id id, size_t pass)
{
    const node *const n = &d->g->nodes.items[id];
    if (n->op != OP_STATE) {
        return tangent_by_slot(d->g, id, d->tangents, USES_Y);
    }
    const size_t colour = d->colour[index_of(n)];
    return colour / ODELET_BATCH == pass ? indexed(d->g, OP_UNIT, 0, colour % ODELET_BATCH)
                                         : NO_NODE;
}

static void differentiate(differentiation *d, const partials *p, size_t pass, pool *scratch)
{
    odl_next_round(d->order);
    for (size_t i = 0; i < d->n; i++) {
        FOR_NODES (id, d->order, d->slopes[i]) {
            const node_id tangent = tangent_in_pass(d, id, pass);
            d->tangents[d->g->nodes.items[id].slot] = tangent;
        }
        const node *const slope = &d->g->nodes.items[d->slopes[i]];
        if (!(slope->uses & USES_Y) || d->tangents[slope->slot] == NO_NODE) {
            continue;
        }
        for (size_t at = p->row_start[i]; at < p->row_start[i + 1]; at++) {
            const size_t colour = d->colour[p->column[at]];
            if (colour / ODELET_BATCH == pass) {
                d->place[at] = (uint32_t)(d->results.count * ODELET_BATCH + colour % ODELET_BATCH);
            }
        }
        APPEND(scratch, d->results, d->tangents[slope->slot]);
    }
}

static bool is_too_long(const graph *g, size_t colours)
{
    return (colours + ODELET_BATCH - 1) / ODELET_BATCH * g->varying_count > MOST_DIFFERENTIATED;
}

partials odl_find_partials(graph *g, const node_id *slopes, size_t n, pool *scratch)
{
    partials p = {0};
    walk order = {0};
    odl_prepare_walk(&order, g, USES_Y, scratch);
    if (!find_pattern(&p, &order, slopes, n, g->memory) || is_too_long(g, p.row_start[n] / n)) {
        return p;
    }
    uint32_t *const colour = odl_take(scratch, n, sizeof *colour);
    const size_t colours =
        odl_colour_columns(&(sparse_matrix){n, p.row_start, p.column, NULL}, colour);
    if (colours == 0) {
        longjmp(*scratch->escape, ESCAPE_NO_MEMORY);
    }
    if (is_too_long(g, colours)) {
        return p;
    }
    differentiation d = {.g = g, .slopes = slopes, .n = n, .colour = colour, .order = &order};
    d.tangents = odl_take(scratch, g->varying_count, sizeof *d.tangents);
    d.place = odl_take(g->memory, p.row_start[n], sizeof *d.place);
    APPEND(scratch, d.results, odl_number(g, 0));
    for (size_t pass = 0; pass * ODELET_BATCH < colours; pass++) {
        differentiate(&d, &p, pass, scratch);
    }
    p.entries = odl_compile(
        g, (program_request){.roots = d.results.items, .count = d.results.count}, scratch);
    p.result_count = d.results.count;
    p.place = d.place;
    return p;
}
