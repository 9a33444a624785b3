/* u' = 1 + u^2 v - 4.4 u + a Laplacian u and v' = 3.4 u - u^2 v + a Laplacian v on the unit square.
 * The cells are stored row by row, with u and v interleaved. */
#include "grid.h"

#include "rhs.h"

#include <stdlib.h>

static const double diffusivity = 0.02;

enum { OUTPUTS = 5, MAX_NEIGHBOURS = 4, MAX_ROW_ENTRIES = 2 + MAX_NEIGHBOURS };

typedef struct block {
    double of[2][2];
} block;

struct grid {
    size_t side, cells;
    double coupling; /* between neighbours */
    double *y0;
    size_t *row_start, *columns;
    block *inverses; /* the preconditioner */
};

static grid *grid_of(const void *data)
{
    return ((const ivp *)data)->owner;
}

/* ---- f. Beyond a wall a cell sees itself, so the loop along a row has no branch and the point
 * callback vectorises too. ---- */

#define GRID_CELL(i, left, right)                                                                  \
    EACH_LANE {                                                                                    \
        const size_t at = row + (i), on_left = row + (left), on_right = row + (right);             \
        const double u = Y(at), v = Y(at + 1);                                                     \
        const double near_u = Y(on_left) + Y(on_right) + Y(below + (i)) + Y(above + (i));          \
        const double near_v =                                                                      \
            Y(on_left + 1) + Y(on_right + 1) + Y(below + (i) + 1) + Y(above + (i) + 1);            \
        F(at) = 1.0 + u * u * v - 4.4 * u + coupling * (near_u - 4.0 * u);                         \
        F(at + 1) = 3.4 * u - u * u * v + coupling * (near_v - 4.0 * v);                           \
    }

RHS(grid)
{
    const size_t width = 2 * grid_of(data)->side, n = 2 * grid_of(data)->cells;
    const double coupling = grid_of(data)->coupling;
    for (size_t row = 0; row < n; row += width) {
        const size_t below = row > 0 ? row - width : row;
        const size_t above = row + width < n ? row + width : row;
        GRID_CELL(0, 0, 2)
        for (size_t i = 2; i < width - 2; i += 2) {
            GRID_CELL(i, i - 2, i + 2)
        }
        GRID_CELL(width - 2, width - 4, width - 2)
    }
}

/* ---- The Jacobian. A row lists its own cell's u and v, and then the neighbours. ---- */

static size_t list_neighbours(const grid *g, size_t cell, size_t neighbours[MAX_NEIGHBOURS])
{
    const size_t side = g->side, column = cell % side;
    const bool exists[] = {cell >= side, column > 0, column + 1 < side, cell + side < g->cells};
    const size_t candidates[] = {cell - side, cell - 1, cell + 1, cell + side};
    size_t count = 0;
    for (size_t k = 0; k < MAX_NEIGHBOURS; k++) {
        if (exists[k]) {
            neighbours[count++] = candidates[k];
        }
    }
    return count;
}

static void fill_pattern(grid *g)
{
    size_t entry = 0;
    for (size_t i = 0; i < 2 * g->cells; i++) {
        size_t neighbours[MAX_NEIGHBOURS];
        const size_t cell = i / 2, count = list_neighbours(g, cell, neighbours);
        g->columns[entry++] = 2 * cell;
        g->columns[entry++] = 2 * cell + 1;
        for (size_t k = 0; k < count; k++) {
            g->columns[entry++] = 2 * neighbours[k] + i % 2;
        }
        g->row_start[i + 1] = entry;
    }
}

static block diagonal_block(const grid *g, const double *y, size_t cell)
{
    const size_t neighbours = g->row_start[2 * cell + 1] - g->row_start[2 * cell] - 2;
    const double u = y[2 * cell], v = y[2 * cell + 1], outflow = (double)neighbours * g->coupling;
    return (block){{{2.0 * u * v - 4.4 - outflow, u * u}, {3.4 - 2.0 * u * v, -u * u - outflow}}};
}

static int jacobian(double x, const double *y, double *dfdy, void *data)
{
    (void)x;
    const grid *g = grid_of(data);
    for (size_t i = 0; i < 2 * g->cells; i++) {
        const block J = diagonal_block(g, y, i / 2);
        size_t entry = g->row_start[i];
        dfdy[entry++] = J.of[i % 2][0];
        dfdy[entry++] = J.of[i % 2][1];
        while (entry < g->row_start[i + 1]) {
            dfdy[entry++] = g->coupling;
        }
    }
    return 0;
}

/* ---- The preconditioner. A block of J costs less to compute than to keep. ---- */

static int invert_blocks(double x, const double *y, const double *dydx, bool same_point,
                         double gamma, void *data)
{
    (void)x, (void)dydx, (void)same_point;
    const grid *g = grid_of(data);
    for (size_t cell = 0; cell < g->cells; cell++) {
        const block J = diagonal_block(g, y, cell);
        const double a = 1.0 - gamma * J.of[0][0], b = -gamma * J.of[0][1];
        const double c = -gamma * J.of[1][0], d = 1.0 - gamma * J.of[1][1];
        const double scale = 1.0 / (a * d - b * c);
        g->inverses[cell] = (block){{{scale * d, -scale * b}, {-scale * c, scale * a}}};
    }
    return 0;
}

static int apply_blocks(double x, const double *y, const double *r, double *z, double gamma,
                        void *data)
{
    (void)x, (void)y, (void)gamma;
    const grid *g = grid_of(data);
    for (size_t cell = 0; cell < g->cells; cell++) {
        const block P = g->inverses[cell];
        const double u = r[2 * cell], v = r[2 * cell + 1];
        z[2 * cell] = P.of[0][0] * u + P.of[0][1] * v;
        z[2 * cell + 1] = P.of[1][0] * u + P.of[1][1] * v;
    }
    return 0;
}

/* ---- The problem ---- */

static double profile(const grid *g, size_t position)
{
    const double centre = ((double)position + 0.5) / (double)g->side;
    return centre * pow(1.0 - centre, 1.5);
}

grid *grid_new(size_t side)
{
    grid *g = malloc(sizeof *g);
    if (!g) {
        return NULL;
    }
    const size_t cells = side * side, n = 2 * cells;
    *g = (grid){.side = side,
                .cells = cells,
                .coupling = diffusivity * (double)cells,
                .y0 = calloc(n, sizeof *g->y0),
                .row_start = calloc(n + 1, sizeof *g->row_start),
                .columns = calloc(MAX_ROW_ENTRIES * n, sizeof *g->columns),
                .inverses = calloc(cells, sizeof *g->inverses)};
    if (!g->y0 || !g->row_start || !g->columns || !g->inverses) {
        grid_free(g);
        return NULL;
    }
    for (size_t cell = 0; cell < cells; cell++) {
        g->y0[2 * cell] = 22.0 * profile(g, cell / side);
        g->y0[2 * cell + 1] = 27.0 * profile(g, cell % side);
    }
    fill_pattern(g);
    return g;
}

void grid_free(grid *g)
{
    free(g->y0);
    free(g->row_start);
    free(g->columns);
    free(g->inverses);
    free(g);
}

ivp grid_problem(grid *g)
{
    return (ivp){.name = "grid",
                 CALLBACKS(grid),
                 .owner = g,
                 .n = 2 * g->cells,
                 .stiff = true,
                 .x1 = 11.5,
                 .y0 = g->y0,
                 .interior_outputs = OUTPUTS - 1,
                 .atol_scale = 1.0};
}

ivp_hints grid_hints(const grid *g, grid_hint given)
{
    const ivp_hints hints[GRID_HINTS] = {
        [GRID_PRECONDITIONER] = {.set_up = invert_blocks, .precondition = apply_blocks},
        [GRID_PATTERN] = {.row_start = g->row_start, .columns = g->columns, .jacobian = jacobian}};
    return hints[given];
}
