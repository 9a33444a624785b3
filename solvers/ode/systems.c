#include "systems.h"

#include "linear/ordering.h"

enum {
    USUAL_PRODUCTS = 40, /* in an element, until that is known */
    SOLVES = 4,          /* in an element, which also takes half a factorisation */
    /* Large factors wait for memory, and take much, so they must seem this many times cheaper. */
    MARGIN = 4
};

void odl_systems_lay_out(systems *s, const domain *edges, double *Y, double *F, arena *memory)
{
    odl_jacobian_lay_out(&s->jacobian, edges, Y, F, memory);
    odl_iterative_lay_out(&s->iterative, &s->jacobian, memory);
}

static void release_factors(systems *s)
{
    if (s->direct) {
        s->direct->release(s->direct);
    }
    s->direct = NULL;
}

void odl_systems_forget(systems *s)
{
    release_factors(s);
    odl_jacobian_forget(&s->jacobian);
    odl_iterative_forget(&s->iterative);
    s->needs_pivots = false;
    s->rent = s->element_cycles = s->since_prepared = s->too_dear = 0;
}

static bool is_small(const systems *s)
{
    return s->jacobian.st->fr.n <= ALWAYS_FACTORED;
}

/* Takes factors unless they would cost an element more than that many cycles. */
static outcome provide_factors(systems *s, double most_cycles)
{
    const stepper *const st = s->jacobian.st;
    const sparse_matrix *const J = &s->jacobian.J;
    const band shape = is_small(s) && !s->jacobian.is_given
                           ? st->problem->shape
                           : odl_band_of_pattern(J->n, J->row_start, J->column);
    const work_limit most = {.solves = 2 * SOLVES, .work = 2 * most_cycles / ENTRY_CYCLES};
    s->direct = s->needs_pivots ? odl_pivoting_solver(J, most)
                                : odl_linear_solver_for(J, &shape, st->kernel.lu, most);
    s->too_dear = s->direct ? 0 : most_cycles;
    s->rent = 0;
    return s->direct || !is_small(s)
               ? GOING
               : odl_fail(st->report, ODELET_NO_MEMORY, st->x,
                          "no room for the factors of a stiff problem's Jacobian");
}

static outcome consider_factors(systems *s)
{
    const sparse_matrix *const J = &s->jacobian.J;
    if (is_small(s)) {
        return provide_factors(s, HUGE_VAL);
    }
    const double usual = USUAL_PRODUCTS * odl_product_cycles(&s->iterative);
    const double affordable = larger(s->element_cycles, usual) / MARGIN;
    const band shape = odl_band_of_pattern(J->n, J->row_start, J->column);
    return affordable > CLEARLY * s->too_dear && s->rent + usual >= odl_ordering_cycles(J, &shape)
               ? provide_factors(s, affordable)
               : GOING;
}

outcome odl_renew_systems(systems *s, size_t node)
{
    jacobian *const jac = &s->jacobian;
    const size_t known = jac->J.row_start ? entry_count(&jac->J) : 0;
    const outcome result = odl_form_jacobian(jac, node, s->rent);
    if (s->direct &&
        (!has_entries(jac) || (entry_count(&jac->J) > known && !s->direct->covers(s->direct)))) {
        release_factors(s);
    }
    return result == GOING && !s->direct && has_entries(jac) ? consider_factors(s) : result;
}

outcome odl_prepare_systems(systems *s, const radau_table *table, double q)
{
    if (s->direct) {
        s->factorisations++;
        return s->direct->factor(s->direct, table->shift, table->nodes.count / 2, q) ? GOING
                                                                                     : DIVERGED;
    }
    s->element_cycles += (s->since_prepared - s->element_cycles) / SOLVES;
    s->since_prepared = 0;
    return odl_iterative_prepare(&s->iterative, table, q);
}

outcome odl_solve_by_iteration(systems *s, size_t count, double *W, accuracy wanted,
                               double *residual)
{
    const outcome result = odl_iterative_solve(&s->iterative, count, W, wanted, residual);
    s->rent += s->iterative.cycles;
    s->since_prepared += s->iterative.cycles;
    if (result == DIVERGED &&
        s->iterative.is_exhausted) { /* nobody knows how much longer the elements could be */
        s->element_cycles = CLEARLY * larger(s->element_cycles, s->since_prepared);
        s->rent += s->element_cycles;
    }
    return result;
}

outcome odl_check_factors(systems *s, const radau_table *table, double q, double *W)
{
    const jacobian *const jac = &s->jacobian;
    if (!s->direct || s->direct->pivots ||
        (q != 0 &&
         odl_solves_accurately(s->direct, &jac->J, table->shift, q, jac->st->fr.weight, W))) {
        return GOING;
    }
    s->needs_pivots = true;
    release_factors(s);
    return consider_factors(s);
}
