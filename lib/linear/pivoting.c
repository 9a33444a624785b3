/* The dense or banded solver, which hands the systems to LAPACK one by one. */
#include "shifted.h"

#include "lapack.h"
#include "scalar/arena.h"

typedef struct {
    linear_solver interface;
    const sparse_matrix *J;
    int n, lower, upper;
    int height; /* of a column in LAPACK's storage */
    bool banded;
    arena memory;
    double *factors; /* one system after another */
    int *pivots;
    double *column; /* one right-hand side as LAPACK wants it */
} lapack_solver;

static size_t doubles_in_system(const lapack_solver *s)
{
    return 2 * (size_t)s->height * (size_t)s->n;
}

/* LAPACK stores columns, and in a band puts the diagonal in row lower + upper. */
static size_t index_of(const lapack_solver *s, size_t i, size_t j)
{
    const size_t top = j * (size_t)s->height;
    return 2 * (s->banded ? top + (size_t)(s->lower + s->upper) + i - j : top + i);
}

static void assemble(const lapack_solver *s, const double *shift, double q, double *matrix)
{
    const sparse_matrix *const J = s->J;
    zero_values(matrix, doubles_in_system(s));
    for (size_t i = 0; i < J->n; i++) {
        for (size_t at = J->row_start[i]; at < J->row_start[i + 1]; at++) {
            matrix[index_of(s, i, J->column[at])] = -q * J->value[at];
        }
        matrix[index_of(s, i, i)] += shift[0];
        matrix[index_of(s, i, i) + 1] = shift[PAIRS];
    }
}

static bool factor(linear_solver *self, const double *shift, size_t systems, double q)
{
    const lapack_solver *const s = (lapack_solver *)self;
    int info = 0;
    for (size_t p = 0; p < systems && info == 0; p++) {
        double *const matrix = s->factors + p * doubles_in_system(s);
        int *const pivots = s->pivots + p * s->J->n;
        assemble(s, shift + p, q, matrix);
        if (s->banded) {
            zgbtrf_(&s->n, &s->n, &s->lower, &s->upper, matrix, &s->height, pivots, &info);
        } else {
            zgetrf_(&s->n, &s->n, matrix, &s->height, pivots, &info);
        }
    }
    return info == 0;
}

static void solve_system(const lapack_solver *s, size_t p, double *W)
{
    const size_t n = s->J->n;
    const double *const matrix = s->factors + p * doubles_in_system(s);
    const int *const pivots = s->pivots + p * n;
    const int one = 1;
    int info = 0;
    for (size_t i = 0; i < n; i++) {
        s->column[2 * i] = W[i * LANES + p];
        s->column[2 * i + 1] = W[i * LANES + PAIRS + p];
    }
    if (s->banded) {
        zgbtrs_("N", &s->n, &s->lower, &s->upper, &one, matrix, &s->height, pivots, s->column,
                &s->n, &info, 1);
    } else {
        zgetrs_("N", &s->n, &one, matrix, &s->height, pivots, s->column, &s->n, &info, 1);
    }
    for (size_t i = 0; i < n; i++) {
        W[i * LANES + p] = s->column[2 * i];
        W[i * LANES + PAIRS + p] = s->column[2 * i + 1];
    }
}

static void solve(linear_solver *self, size_t systems, double *W)
{
    for (size_t p = 0; p < systems; p++) {
        solve_system((lapack_solver *)self, p, W);
    }
}

static bool covers(const linear_solver *self)
{
    return !((const lapack_solver *)self)->banded;
}

static void release(linear_solver *self)
{
    free(((lapack_solver *)self)->memory.memory);
    free(self);
}

/* Takes the band that the entries really span, if that needs less room than the square. */
static void choose_storage(lapack_solver *s)
{
    const sparse_matrix *const J = s->J;
    for (size_t i = 0; i < J->n; i++) {
        const int below = (int)(i - J->column[J->row_start[i]]);
        const int above = (int)(J->column[J->row_start[i + 1] - 1] - i);
        s->lower = below > s->lower ? below : s->lower;
        s->upper = above > s->upper ? above : s->upper;
    }
    const int widened = 2 * s->lower + s->upper + 1; /* by row exchanges */
    s->banded = widened < s->n;
    s->height = s->banded ? widened : s->n;
}

static void lay_out(lapack_solver *s)
{
    s->factors = arena_doubles(&s->memory, PAIRS * doubles_in_system(s));
    s->pivots = arena_take(&s->memory, PAIRS * s->J->n, sizeof(int));
    s->column = arena_doubles(&s->memory, 2 * s->J->n);
}

linear_solver *odl_pivoting_solver(const sparse_matrix *J, work_limit most)
{
    lapack_solver *const s = malloc(sizeof *s);
    if (!s) {
        return NULL;
    }
    *s = (lapack_solver){.J = J, .n = (int)J->n};
    choose_storage(s);
    lay_out(s);
    const double entries = (double)s->height * s->n;
    const double below = s->banded ? s->lower : s->n / 3.0;
    if (!is_within(most, entries * below / 2, (size_t)entries, J->n) ||
        !arena_allocate(&s->memory)) {
        free(s);
        return NULL;
    }
    lay_out(s);
    /* Its blocked LU does about two multiply-adds in the time of one in the lanes, and its solve
     * half of one. */
    s->interface = (linear_solver){.factor = factor,
                                   .solve = solve,
                                   .covers = covers,
                                   .release = release,
                                   .factor_work = entries * below / 2,
                                   .solve_work = 2 * entries,
                                   .pivots = true};
    return &s->interface;
}
