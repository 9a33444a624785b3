#include "iterative.h"

#include "products.h"

/* A solve that needs more has an element that is too long for it, or needs factors. */
enum { FEW_PRODUCTS = 30, MOST_PRODUCTS = 400 };
/* For one component: an iteration of each method, an entry of J, and a call of a preconditioner. */
enum { LANCZOS_CYCLES = 12, BICGSTAB_CYCLES = 50, PRODUCT_CYCLES = 2, PRECONDITIONER_CYCLES = 15 };
/* The other method gets about one part in this many of the work, for trials. */
enum { TRIAL_SHARE = 16 };

void odl_iterative_lay_out(iterative_solver *it, const jacobian *jac, arena *memory)
{
    const size_t n = jac->st->fr.n > ALWAYS_FACTORED ? jac->st->fr.n : 0;
    const problem *const p = jac->st->problem;
    const size_t for_callbacks = p->product || p->precondition ? n : 0;
    it->jac = jac;
    it->weight = arena_doubles(memory, n);
    it->tolerance = arena_doubles(memory, n);
    it->lane = arena_doubles(memory, for_callbacks);
    it->image = arena_doubles(memory, for_callbacks);
}

void odl_iterative_forget(iterative_solver *it)
{
    for (size_t k = 0; k < STABILISED_VECTORS; k++) {
        free(it->blocks[k]);
    }
    free(it->entries);
    *it = (iterative_solver){.jac = it->jac,
                             .weight = it->weight,
                             .tolerance = it->tolerance,
                             .lane = it->lane,
                             .image = it->image};
}

static outcome fail_for_memory(const stepper *st)
{
    return odl_fail(st->report, ODELET_NO_MEMORY, st->x,
                    "no room for the linear systems of a stiff problem");
}

static bool scale_entries(iterative_solver *it)
{
    const sparse_matrix *const J = &it->jac->J;
    if (it->entry_room < entry_count(J)) {
        free(it->entries);
        it->entries = malloc(entry_count(J) * sizeof *it->entries);
        it->entry_room = it->entries ? entry_count(J) : 0;
    }
    it->radius = 0; /* by Gershgorin's bound */
    for (size_t i = 0; it->entries && i < J->n; i++) {
        double sum = 0;
        for (size_t at = J->row_start[i]; at < J->row_start[i + 1]; at++) {
            const double entry = J->value[at] * (it->weight[i] * it->tolerance[J->column[at]]);
            it->entries[at] = (float)(it->q * entry);
            sum += fabs(entry);
        }
        it->radius = larger(sum, it->radius);
    }
    return it->entries != NULL;
}

outcome odl_iterative_prepare(iterative_solver *it, const radau_table *table, double q)
{
    const stepper *const st = it->jac->st;
    if (!it->table) {
        it->favourite = st->problem->precondition ? BY_BICGSTAB : BY_LANCZOS;
    }
    it->table = table;
    it->q = q;
    for (size_t i = 0; i < st->fr.n; i++) {
        it->weight[i] = st->fr.weight[i];
        it->tolerance[i] = 1 / it->weight[i];
    }
    return !has_entries(it->jac) || scale_entries(it) ? GOING : fail_for_memory(st);
}

static double cycles_of(const iterative_solver *it, krylov_method method)
{
    const stepper *const st = it->jac->st;
    const double n = (double)st->fr.n;
    const double product = has_entries(it->jac) ? PRODUCT_CYCLES * (double)entry_count(&it->jac->J)
                                                : cost_of_f(st, LANES);
    const double preconditioner =
        st->problem->precondition ? PRECONDITIONER_CYCLES * (double)st->nodes->count : 0;
    return product + n * (method == BY_LANCZOS ? LANCZOS_CYCLES : BICGSTAB_CYCLES + preconditioner);
}

double odl_product_cycles(const iterative_solver *it)
{
    return cycles_of(it, BY_LANCZOS);
}

static bool provide_vectors(iterative_solver *it, krylov_task *task, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        it->blocks[k] =
            it->blocks[k] ? it->blocks[k] : aligned_alloc(sizeof(octet), task->n * sizeof(octet));
        task->vectors[k] = it->blocks[k];
        if (!it->blocks[k]) {
            it->trouble = fail_for_memory(it->jac->st);
            return false;
        }
    }
    return true;
}

typedef struct {
    krylov_task task;
    const double *W;
    double unit;  /* in tolerances: it makes the largest entry of the right-hand side 1 */
    double first; /* the residual of x = 0 */
    double residual;
} solve;

static void load(const iterative_solver *it, const solve *s)
{
    octet *const b = s->task.vectors[0];
    const double per_unit = 1 / s->unit;
    for (size_t i = 0; i < s->task.n; i++) {
        const double scale = it->weight[i] * per_unit;
        for (size_t k = 0; k < LANES; k++) {
            b[i][k] = (float)(s->W[i * LANES + k] * scale);
        }
    }
}

/* With at most that many cycles. Returns whether the goal was met. */
static bool attempt_by(iterative_solver *it, solve *s, krylov_method method, double cycles)
{
    const bool is_lanczos = method == BY_LANCZOS;
    if (it->trouble == FAILED ||
        !provide_vectors(it, &s->task, is_lanczos ? LANCZOS_VECTORS : STABILISED_VECTORS) ||
        (!is_lanczos && s->task.precondition && !odl_set_up_preconditioner(it))) {
        return false;
    }
    if (!isnan(s->residual) || it->cycles > 0) {
        load(it, s);
    }
    s->task.most_products = (size_t)clamp(cycles / cycles_of(it, method), 1, MOST_PRODUCTS);
    const krylov_result result =
        (is_lanczos ? odl_solve_by_lanczos : odl_solve_stabilised)(&s->task);
    const double spent = (double)result.products * cycles_of(it, method);
    const bool is_met = result.residual <= s->task.goal;
    const double price = spent / log(s->first / larger(result.residual, s->task.goal / CLEARLY));
    it->price[method] = !is_met                       ? HUGE_VAL
                        : isnormal(it->price[method]) ? (it->price[method] + price) / 2
                                                      : price;
    it->cycles += spent;
    it->products += result.products;
    it->radius = larger(result.stretch / fabs(it->q), it->radius);
    s->residual = result.residual;
    return is_met;
}

/* Several times what Chebyshev's bound gives for a spectrum on the negative axis. */
static double most_products(const iterative_solver *it, const solve *s)
{
    const double bound = sqrt(fabs(it->q) * it->radius) * log(s->first / s->task.goal);
    return it->radius > 0 ? smaller(FEW_PRODUCTS + bound, MOST_PRODUCTS) : MOST_PRODUCTS;
}

static bool solve_by_cheaper(iterative_solver *it, solve *s)
{
    const krylov_method usual = it->favourite;
    const krylov_method other = usual == BY_LANCZOS ? BY_BICGSTAB : BY_LANCZOS;
    const double expected = it->price[usual] * log(s->first / s->task.goal);
    const bool is_rival = other == BY_LANCZOS || s->task.precondition;
    if (is_rival && isnormal(expected) &&
        (it->price[other] == 0 || it->credit > TRIAL_SHARE * expected)) {
        it->credit = 0;
        if (attempt_by(it, s, other, expected)) {
            it->favourite = other;
            return true;
        }
    }
    const double most = most_products(it, s);
    const bool is_usual_met = attempt_by(it, s, usual, most * cycles_of(it, usual));
    it->is_exhausted = !is_usual_met && most == MOST_PRODUCTS;
    it->credit += it->cycles;
    /* Mostly the element is at fault, so a second method is tried only if that happens often. */
    it->failures = is_usual_met ? it->failures * (1 - 1.0 / TRIAL_SHARE) : it->failures + 1;
    if (is_usual_met || (it->failures < 1.5 && usual == BY_LANCZOS)) {
        return is_usual_met;
    }
    const bool is_met = attempt_by(it, s, other, most * cycles_of(it, other));
    it->favourite = is_met ? other : usual;
    return is_met;
}

static void set_measure(const iterative_solver *it, bool is_at_nodes, octet map[LANES])
{
    for (size_t lane = 0; lane < LANES; lane++) {
        const size_t pair = lane % PAIRS;
        const double *const column = it->table->from_pairs + (2 * pair + lane / PAIRS) * LANES;
        for (size_t k = 0; k < LANES; k++) {
            map[lane][k] = pair >= it->systems ? 0
                           : is_at_nodes       ? (float)column[k]
                                               : (float)(k == lane);
        }
    }
}

static double largest_entry(const iterative_solver *it, const double *W, size_t n)
{
    double largest[LANES] = {0};
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < LANES; k++) {
            largest[k] = larger(largest[k], fabs(W[i * LANES + k]) * it->weight[i]);
        }
    }
    for (size_t k = 1; k < LANES; k++) {
        largest[0] = larger(largest[0], largest[k]);
    }
    return largest[0];
}

outcome odl_iterative_solve(iterative_solver *it, size_t systems, double *W, accuracy wanted,
                            double *residual)
{
    const stepper *const st = it->jac->st;
    const sparse_matrix *const J = &it->jac->J;
    const light_matrix matrix = {J->row_start, J->column, it->entries};
    octet map[LANES];
    solve s = {.task = {.n = st->fr.n,
                        .kernel = st->kernel.krylov,
                        .shift = it->table->shift,
                        .matrix = has_entries(it->jac) ? &matrix : NULL,
                        .multiply = odl_multiply_by_jacobian,
                        .precondition = st->problem->precondition ? odl_precondition : NULL,
                        .context = it,
                        .to_residuals = map},
               .W = W,
               .unit = largest_entry(it, W, st->fr.n) + DBL_MIN,
               .residual = NAN};
    it->systems = systems;
    it->trouble = GOING;
    it->cycles = 0;
    set_measure(it, wanted.is_at_nodes, map);
    if (!provide_vectors(it, &s.task, LANCZOS_VECTORS)) {
        return FAILED;
    }
    load(it, &s);
    s.first = odl_largest_residual(&s.task, s.task.vectors[0]);
    /* Even a small residual is cut, or that of many short elements would add up. */
    s.task.goal = clamp(wanted.absolute / s.unit, wanted.relative * s.first, s.first / CLEARLY);
    if (!(s.first * s.unit > wanted.absolute / OTHER_SCALE)) {
        zero_values(W, st->fr.n * LANES);
        *residual = s.first * s.unit;
        return isfinite(*residual) ? GOING : UNDEFINED;
    }
    if (!solve_by_cheaper(it, &s)) {
        return it->trouble == FAILED ? FAILED : DIVERGED;
    }
    const octet *const x = s.task.vectors[1];
    for (size_t i = 0; i < st->fr.n; i++) {
        const double scale = s.unit * it->tolerance[i];
        for (size_t k = 0; k < LANES; k++) {
            W[i * LANES + k] = (double)x[i][k] * scale;
        }
    }
    *residual = s.residual * s.unit;
    return GOING;
}
