/* Heat on a square whose edges are held at 0: a stiff system of 10,201 unknowns. Declaring which
 * of them each equation uses is optional, and spares the solver finding that out. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { SIDE = 101, CELLS = SIDE * SIDE, STENCIL = 5 };
static const double SPACING = 1.0 / (SIDE + 1), PI = 3.14159265358979323846;

static int diffuse(double t, const double *u, double *dudt, void *data)
{
    (void)t, (void)data;
    for (size_t i = 0; i < CELLS; i++) {
        const double west = i % SIDE > 0 ? u[i - 1] : 0;
        const double east = i % SIDE < SIDE - 1 ? u[i + 1] : 0;
        const double south = i >= SIDE ? u[i - SIDE] : 0;
        const double north = i + SIDE < CELLS ? u[i + SIDE] : 0;
        dudt[i] = (west + east + south + north - 4 * u[i]) / (SPACING * SPACING);
    }
    return 0;
}

/* Each row lists a cell and its neighbours, in any order. */
static void declare_stencil(odelet_solver *s)
{
    static size_t row_start[CELLS + 1], columns[STENCIL * CELLS];
    size_t count = 0;
    for (size_t i = 0; i < CELLS; i++) {
        columns[count++] = i;
        if (i % SIDE > 0)
            columns[count++] = i - 1;
        if (i % SIDE < SIDE - 1)
            columns[count++] = i + 1;
        if (i >= SIDE)
            columns[count++] = i - SIDE;
        if (i + SIDE < CELLS)
            columns[count++] = i + SIDE;
        row_start[i + 1] = count;
    }
    odelet_set_sparsity(s, row_start, columns);
}

/* A broad hump, and ripples that fade seventeen times as fast. */
static void warm(double *u)
{
    for (size_t row = 0; row < SIDE; row++) {
        for (size_t column = 0; column < SIDE; column++) {
            const double x = (double)(column + 1) * SPACING, y = (double)(row + 1) * SPACING;
            u[row * SIDE + column] = sin(PI * x) * sin(PI * y) + sin(3 * PI * x) * sin(5 * PI * y);
        }
    }
}

int main(void)
{
    static double u[CELLS];
    warm(u);
    odelet_solver *s = odelet_new(CELLS, diffuse, NULL);
    odelet_set_tolerance(s, 1e-6, 1e-8);
    declare_stencil(s);

    odelet_status status = odelet_start(s, 0, u, 0.1);
    puts("t      centre    elements");
    for (int decade = -3; decade <= -1 && status == ODELET_OK; decade++) {
        status = odelet_advance(s, pow(10, decade), u);
        printf("%.3f  %.6f  %8llu\n", odelet_x(s), u[CELLS / 2],
               (unsigned long long)odelet_count(s, ODELET_ELEMENTS));
    }
    if (status != ODELET_OK)
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s);
    return status == ODELET_OK ? 0 : 1;
}
