/* The sparse solver, which runs the systems side by side in the lanes. */
#include "shifted.h"

#include "scalar/arena.h"

/* LAPACK is faster once the mean row of the factors is this long, and they are too large for the
 * cache, unless their zeros save all but this share of the work. */
#define LONG_ROW 96
#define DENSE_SHARE 0.3

typedef struct {
    linear_solver interface;
    const sparse_matrix *J;
    const lu_kernels *kernel;
    elimination plan;
    arena memory;
    lane_factors lu;
} lane_solver;

static bool factor(linear_solver *self, const double *shift, size_t systems, double q)
{
    (void)systems;
    const lane_solver *const s = (lane_solver *)self;
    return s->kernel->factor(&s->lu, s->J->row_start, s->J->column, s->J->value, shift, q);
}

static void solve(linear_solver *self, size_t systems, double *W)
{
    (void)systems;
    const lane_solver *const s = (lane_solver *)self;
    s->kernel->solve(&s->lu, W);
}

static bool covers(const linear_solver *self)
{
    const lane_solver *const s = (const lane_solver *)self;
    const elimination *const plan = &s->plan;
    size_t *const last_row = (size_t *)s->lu.row; /* that has an entry in each column, plus 1 */
    bool all = true;
    memset(last_row, 0, plan->n * sizeof *last_row);
    for (size_t place = 0; place < plan->n && all; place++) {
        const size_t i = plan->unknown[place];
        for (size_t at = plan->row_start[place]; at < plan->row_start[place + 1]; at++) {
            last_row[plan->column[at]] = place + 1;
        }
        for (size_t at = s->J->row_start[i]; at < s->J->row_start[i + 1]; at++) {
            all &= last_row[plan->place[s->J->column[at]]] == place + 1;
        }
    }
    return all;
}

static void release(linear_solver *self)
{
    lane_solver *const s = (lane_solver *)self;
    odl_release_elimination(&s->plan);
    free(s->memory.memory);
    free(s);
}

static void lay_out(lane_solver *s, size_t entries)
{
    s->lu.plan = &s->plan;
    s->lu.entries = arena_doubles(&s->memory, entries * LANES);
    s->lu.row = arena_doubles(&s->memory, s->plan.n * LANES);
}

/* Against the work of LAPACK's LU of the band, which row exchanges widen. */
static bool is_dense(const elimination *plan, const band *shape)
{
    const double n = (double)plan->n;
    const double banded = n * (double)shape->lower * (double)band_width(shape);
    return plan->row_start[plan->n] > LONG_ROW * plan->n &&
           (double)plan->updates > DENSE_SHARE * smaller(banded, n * n * n / 3);
}

linear_solver *odl_linear_solver_for(const sparse_matrix *J, const band *shape,
                                     const lu_kernels *kernel, work_limit most)
{
    lane_solver *const s = calloc(1, sizeof *s);
    if (!s) {
        return NULL;
    }
    const bool planned = odl_plan_elimination(&s->plan, J, shape, most);
    linear_solver *const dense =
        planned && is_dense(&s->plan, shape) ? odl_pivoting_solver(J, most) : NULL;
    if (!planned || dense) {
        release(&s->interface);
        return dense;
    }
    const size_t entries = s->plan.row_start[J->n];
    lay_out(s, entries);
    if (!arena_allocate(&s->memory)) {
        release(&s->interface);
        return NULL;
    }
    lay_out(s, entries);
    s->J = J;
    s->kernel = kernel;
    s->interface = (linear_solver){.factor = factor,
                                   .solve = solve,
                                   .covers = covers,
                                   .release = release,
                                   .factor_work = (double)(s->plan.updates + 2 * entries),
                                   .solve_work = (double)entries};
    return &s->interface;
}

bool odl_solves_accurately(linear_solver *solver, const sparse_matrix *J, const double *shift,
                           double q, const double *weight, double *W)
{
    zero_values(W, J->n * LANES);
    for (size_t i = 0; i < J->n; i++) {
        W[i * LANES] = uneven(i) / weight[i];
    }
    solver->solve(solver, 1, W);
    bool accurate = true;
    for (size_t i = 0; i < J->n; i++) { /* the real part */
        const double right = uneven(i) / weight[i];
        double residual = right - (shift[0] * W[i * LANES] - shift[PAIRS] * W[i * LANES + PAIRS]);
        double terms = right + fabs(residual);
        for (size_t at = J->row_start[i]; at < J->row_start[i + 1]; at++) {
            const double *const w = W + J->column[at] * LANES;
            residual += q * J->value[at] * w[0];
            terms += fabs(q * J->value[at]) * (fabs(w[0]) + fabs(w[PAIRS]));
        }
        accurate &= !(fabs(residual) > sqrt(DBL_EPSILON) * terms);
    }
    return accurate;
}
