#include "radau_error.h"

#include "element/basis.h"

/* In t. Any nearer, and the last element's own error would drown the miss; any farther, and it
 * would tell of the past. */
#define BACKWARD 0.1
/* From filtered defects to the worst error in the element, by the shape of the Radau polynomial. */
#define INTERIOR_TO_ERROR 1.5
#define START_TO_ERROR 0.3

static void tabulate_backward(backward_check *b, const radau_table *table, double back)
{
    /* Interpolation at the start and the nodes errs by a multiple of this polynomial. */
    double node_polynomial = -back;
    for (size_t k = 0; k < table->nodes.count; k++) {
        node_polynomial *= -back - table->nodes.t[k];
    }
    for (size_t k = 0; k < LANES; k++) {
        b->lagrange[k] = node_polynomial * table->barycentric[k] / (-back - table->nodes.t[k]);
    }
    b->to_error = table->largest_swing / fabs(node_polynomial);
    b->back = back;
}

void odl_aim_backward(backward_check *b, const stepper *st, const radau_table *table)
{
    const element *const last = &st->accepted.e;
    const double ratio = st->trial.e.map.q / last->map.q;
    const double back = BACKWARD * ratio < 2 ? BACKWARD : 2 / ratio;
    if (back != b->back) {
        tabulate_backward(b, table, back);
    }
    const double distance = back * ratio;
    double u[MOST_NODES];
    odl_basis_at(BASIS_U, last->count, 2 - distance, u);
    u[0] -= 2; /* less their values at the end, where the others are 0 */
    u[1] += 2.0 / 3;
    for (size_t i = 0; i < st->fr.n; i++) {
        b->target[i] =
            series_value(u, last->B + i * last->stride, last->count) - distance * last->slope[i];
    }
}

/* Turns the slopes in W into defects q f - dy/dtau: the interior two as one complex right-hand
 * side, the start's as another. */
static void gather_defects(const stepper *st, double *W)
{
    const frame *const fr = &st->fr;
    const double q = st->trial.e.map.q;
    for (size_t i = 0; i < fr->n; i++, W += LANES) {
        const double *const F = fr->F + i * LANES;
        const double first = INTERIOR_TO_ERROR * (q * F[0] - W[0]);
        const double second = INTERIOR_TO_ERROR * (q * F[1] - W[1]);
        const double start = st->open ? 0 : q * fr->start.f[i] - st->trial.e.slope[i];
        const double defects[LANES] = {first, START_TO_ERROR * start, 0, 0, second, 0, 0, 0};
        memcpy(W, defects, sizeof defects);
        fr->end.f[i] = F[END_CHECK];
    }
}

/* The defects are filtered through (shift - q J)^-1. For a stiff component that gives the error at
 * the point itself, and for the others about its integral. So the defect at the start cannot see a
 * stiff interior go wrong, hence the two inside. */
outcome odl_defect_error(stepper *st, const radau_table *table, systems *linear, double *W,
                         double *error)
{
    const frame *const fr = &st->fr;
    st->kernel.gauss->place(&table->checks, &st->trial.e.map, st->course.lowest, st->course.highest,
                            fr->X);
    if (odl_sample(st->f, table->checks.count, fr->X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    gather_defects(st, W);
    double unsolved = 0;
    const outcome result =
        solve_systems(linear, 2, W, (accuracy){.absolute = NEGLIGIBLE}, &unsolved);
    if (result != GOING) {
        return result;
    }
    double largest = 0;
    double sum = 0;
    for (size_t i = 0; i < fr->n; i++, W += LANES) {
        const double size = larger(fabs(W[0]) + fabs(W[PAIRS]), fabs(W[1]) + fabs(W[PAIRS + 1]));
        largest = larger(largest, size * fr->weight[i]);
        sum += W[0] + W[1] + 0 * fr->end.f[i];
    }
    *error = isfinite(sum) ? largest + unsolved : (double)NAN;
    return GOING;
}
