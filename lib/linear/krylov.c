#include "krylov.h"

#include <complex.h>

/* A residual this many times the first will not come back in single precision. */
#define LOST 1e6

typedef struct {
    double complex pair[PAIRS];
} scalars;

static void set_multiplier(multiplier *m, const scalars *z)
{
    for (size_t p = 0; p < PAIRS; p++) {
        m->re[p] = m->re[PAIRS + p] = (float)creal(z->pair[p]);
        m->im[PAIRS + p] = (float)cimag(z->pair[p]);
        m->im[p] = -m->im[PAIRS + p];
    }
}

static scalars all_pairs(double value)
{
    return (scalars){{value, value, value, value}};
}

static scalars shifts_of(const krylov_task *task)
{
    scalars z;
    for (size_t p = 0; p < PAIRS; p++) {
        z.pair[p] = task->shift[p] + task->shift[PAIRS + p] * (double complex)I;
    }
    return z;
}

static double largest_multiple(const krylov_task *task, const octet *r, const scalars *factor)
{
    multiplier m;
    set_multiplier(&m, factor);
    return task->kernel->largest(task->n, r, &m, task->to_residuals);
}

double odl_largest_residual(const krylov_task *task, const octet *r)
{
    const scalars one = all_pairs(1);
    return largest_multiple(task, r, &one);
}

/* ---- Lanczos ----
 *
 * All lanes share one real three-term recurrence for the basis, and each solves its own tridiagonal
 * system as that grows (Saad's DIOM). The error is then an analytic function of the shift, so the
 * way back from the pairs to the nodes, which is ill-conditioned, does not magnify it. The residual
 * is `length` times the next v, however far from orthogonal the basis is. */

typedef struct {
    scalars shift, length, over_pivot;
    double gamma;     /* below the diagonal, from the last step */
    double earlier_2; /* the square of the norm of `earlier` */
} tridiagonal;

/* Returns the largest `length` for the next step. */
static double extend(tridiagonal *t, lanczos_products found, lanczos_step *step)
{
    const double alpha = found.w_v / found.v_v;
    const double beta = found.w_earlier / t->earlier_2;
    const double rest = found.w_w - alpha * found.w_v - beta * found.w_earlier;
    const double gamma =
        sqrt((larger(rest, (double)FLT_EPSILON * found.w_w) / found.v_v) + (double)FLT_MIN);
    *step = (lanczos_step){
        .alpha = (float)alpha, .beta = (float)beta, .over_gamma = (float)(1 / gamma)};
    set_multiplier(&step->length, &t->length);
    double longest = 0;
    for (size_t p = 0; p < PAIRS; p++) {
        t->over_pivot.pair[p] =
            1 / (t->shift.pair[p] - alpha - beta * t->gamma * t->over_pivot.pair[p]);
        t->length.pair[p] *= gamma * t->over_pivot.pair[p];
        longest = larger(longest, cabs(t->length.pair[p]));
    }
    set_multiplier(&step->over_pivot, &t->over_pivot);
    t->gamma = gamma;
    t->earlier_2 = found.v_v;
    return longest;
}

krylov_result odl_solve_by_lanczos(const krylov_task *task)
{
    octet *const *const given = task->vectors;
    lanczos_vectors l = {task->n, given[0], given[2], given[3], given[4], given[1]};
    memset(l.earlier, 0, l.n * sizeof(octet));
    memset(l.p, 0, l.n * sizeof(octet));
    memset(l.x, 0, l.n * sizeof(octet));
    tridiagonal t = {.shift = shifts_of(task), .length = all_pairs(1), .earlier_2 = 1};
    krylov_result result = {.residual = odl_largest_residual(task, l.v)};
    /* Measuring the residual takes a pass, so between measurements it is taken to follow `length`.
     */
    double per_length = result.residual / 4;
    while (result.residual > task->goal && result.products < task->most_products) {
        if (!task->matrix && !task->multiply(task->context, l.v, l.w)) {
            result.residual = NAN;
            break;
        }
        const lanczos_products found = task->kernel->project(&l, task->matrix);
        lanczos_step step;
        const double length = extend(&t, found, &step);
        task->kernel->advance(&l, &step);
        l = (lanczos_vectors){l.n, l.earlier, l.v, l.w, l.p, l.x};
        result.stretch = larger(sqrt(found.w_w / found.v_v), result.stretch);
        if (++result.products == task->most_products ||
            !(per_length * length > task->goal && length < LOST)) {
            result.residual = length < LOST ? largest_multiple(task, l.v, &t.length) : (double)NAN;
            per_length = result.residual / length;
        }
    }
    return result;
}

/* ---- BiCGStab, with scalars of its own for each system ---- */

static scalars inner(size_t n, const octet *a, const octet *b)
{
    enum { SHORT_SUM = 256 };
    scalars z = all_pairs(0);
    for (size_t first = 0; first < n; first += SHORT_SUM) {
        octet same = {0}, crossed = {0};
        for (size_t i = first, end = fewer(first + SHORT_SUM, n); i < end; i++) {
            same += a[i] * b[i];
            crossed += a[i] * SWAPPED(b[i]);
        }
        for (size_t p = 0; p < PAIRS; p++) {
            z.pair[p] += (double)(same[p] + same[PAIRS + p]) +
                         (double)(crossed[p] - crossed[PAIRS + p]) * (double complex)I;
        }
    }
    return z;
}

/* A system that is solved already has 0 / 0, and rests. */
static scalars ratio(double sign, scalars a, scalars b)
{
    for (size_t p = 0; p < PAIRS; p++) {
        a.pair[p] = b.pair[p] != 0 ? sign * a.pair[p] / b.pair[p] : 0;
    }
    return a;
}

/* sum = a + factor b, where sum may be either. */
static void combine(size_t n, octet *sum, const octet *a, scalars factor, const octet *b)
{
    multiplier m;
    set_multiplier(&m, &factor);
    for (size_t i = 0; i < n; i++) {
        sum[i] = a[i] + TIMES(m, b[i]);
    }
}

typedef struct {
    const krylov_task *task;
    octet *r, *x, *shadow, *p, *v, *t, *z;
    krylov_result result;
} stabilised;

/* z is the preconditioned direction, and `image` the matrix less the shift times that. */
static bool apply_to(stabilised *s, const octet *direction, octet *image)
{
    const krylov_task *const task = s->task;
    s->result.products++;
    if (!task->precondition) {
        memcpy(s->z, direction, task->n * sizeof(octet));
    } else if (!task->precondition(task->context, direction, s->z)) {
        return false;
    }
    if (!task->matrix && !task->multiply(task->context, s->z, image)) {
        return false;
    }
    const lanczos_products found = task->kernel->project(
        &(lanczos_vectors){.n = task->n, .v = s->z, .earlier = s->z, .w = image}, task->matrix);
    s->result.stretch = larger(sqrt(found.w_w / found.v_v), s->result.stretch);
    combine(task->n, image, image, ratio(-1, shifts_of(task), all_pairs(1)), s->z);
    return true;
}

/* Returns whether to go on. */
static bool move(stabilised *s, scalars length, const octet *image, double lost)
{
    const krylov_task *const task = s->task;
    combine(task->n, s->x, s->x, length, s->z);
    combine(task->n, s->r, s->r, length, image);
    s->result.residual = odl_largest_residual(task, s->r);
    return s->result.residual > task->goal && s->result.residual < lost &&
           s->result.products < task->most_products;
}

krylov_result odl_solve_stabilised(const krylov_task *task)
{
    octet *const *const given = task->vectors;
    const size_t n = task->n;
    stabilised s = {task,     given[0], given[1], given[2],       given[3],
                    given[4], given[5], given[6], {.products = 0}};
    const double lost = LOST * odl_largest_residual(task, s.r);
    memset(s.x, 0, n * sizeof(octet));
    memcpy(s.shadow, s.r, n * sizeof(octet));
    memcpy(s.p, s.r, n * sizeof(octet));
    while (apply_to(&s, s.p, s.v)) {
        const scalars shadow_v = inner(n, s.shadow, s.v);
        if (!move(&s, ratio(-1, inner(n, s.shadow, s.r), shadow_v), s.v, lost)) {
            return s.result;
        }
        if (!apply_to(&s, s.r, s.t)) {
            break;
        }
        const scalars omega = ratio(-1, inner(n, s.t, s.r), inner(n, s.t, s.t));
        if (!move(&s, omega, s.t, lost)) {
            return s.result;
        }
        combine(n, s.p, s.p, omega, s.v);
        combine(n, s.p, s.r, ratio(-1, ratio(1, inner(n, s.shadow, s.r), shadow_v), omega), s.p);
    }
    s.result.residual = NAN;
    return s.result;
}
