#include "products.h"

/* One preconditioner serves shifts that differ by more, so it is set up anew only beyond this. */
#define SIMILAR_GAMMA 1.5

static bool heed(iterative_solver *it, int code, const char *callback)
{
    const stepper *const st = it->jac->st;
    if (code < 0) {
        it->trouble = odl_fail(st->report, ODELET_CALLBACK_FAILED, st->x,
                               "%s returned %d; a positive value asks for another try instead",
                               callback, code);
    }
    return code == 0;
}

/* Through the user's callbacks, which take one real vector at a time. */
static bool map_lanes(iterative_solver *it, const octet *v, octet *image, bool is_product)
{
    const stepper *const st = it->jac->st;
    const probe *const at = &it->jac->differences.at;
    const size_t n = st->fr.n;
    memset(image, 0, n * sizeof *image);
    for (size_t k = 0; k < 2 * it->systems; k++) {
        const size_t lane = k / 2 + k % 2 * PAIRS;
        for (size_t i = 0; i < n; i++) {
            it->lane[i] = (double)v[i][lane] * it->tolerance[i];
        }
        const int code = is_product
                             ? st->problem->product(at->x, at->y, it->lane, it->image, st->f->data)
                             : st->problem->precondition(at->x, at->y, it->lane, it->image,
                                                         it->gamma, st->f->data);
        if (!heed(it, code, is_product ? "the Jacobian's product" : "the preconditioner")) {
            return false;
        }
        for (size_t i = 0; i < n; i++) {
            image[i][lane] = (float)(it->image[i] * it->weight[i] * (is_product ? it->q : 1));
        }
    }
    return true;
}

/* Each lane moves y by the square root of its rounding, in the component where v is largest. */
static void choose_steps(const frame *fr, const octet *v, double step[LANES])
{
    float largest[LANES] = {0};
    for (size_t i = 0; i < fr->n; i++) {
        for (size_t k = 0; k < LANES; k++) {
            largest[k] = fabsf(v[i][k]) > largest[k] ? fabsf(v[i][k]) : largest[k];
        }
    }
    const double tolerances = larger(fr->precision / sqrt(DBL_EPSILON), HARMLESS);
    for (size_t k = 0; k < LANES; k++) {
        step[k] = tolerances / (double)(largest[k] + FLT_MIN);
    }
}

static bool by_differences(iterative_solver *it, const octet *v, octet *image)
{
    const stepper *const st = it->jac->st;
    const probe *const at = &it->jac->differences.at;
    double *const Y = st->fr.Y;
    double *const F = it->jac->differences.F;
    alignas(LANE_ALIGNMENT) double X[LANES];
    double step[LANES];
    choose_steps(&st->fr, v, step);
    st->kernel.gauss->spread(1, &at->x, X);
    for (size_t i = 0; i < st->fr.n; i++) {
        const double tolerance = it->tolerance[i];
        for (size_t k = 0; k < LANES; k++) {
            Y[i * LANES + k] = at->y[i] + tolerance * step[k] * (double)v[i][k];
        }
    }
    it->trouble = odl_sample(st->f, LANES, X, Y, F);
    for (size_t k = 0; k < LANES; k++) {
        step[k] = it->q / step[k];
    }
    for (size_t i = 0; i < st->fr.n; i++) {
        for (size_t k = 0; k < LANES; k++) {
            image[i][k] = (float)((F[i * LANES + k] - at->f[i]) * it->weight[i] * step[k]);
        }
    }
    return it->trouble == GOING;
}

bool odl_multiply_by_jacobian(void *self, const octet *v, octet *image)
{
    iterative_solver *const it = self;
    return it->jac->st->problem->product ? map_lanes(it, v, image, true)
                                         : by_differences(it, v, image);
}

bool odl_set_up_preconditioner(iterative_solver *it)
{
    const stepper *const st = it->jac->st;
    const probe *const at = &it->jac->differences.at;
    const double *const shift = it->table->shift;
    const double gamma =
        it->q / sqrt(hypot(shift[0], shift[PAIRS]) * hypot(shift[PAIRS - 1], shift[LANES - 1]));
    const bool is_same_point = it->gamma != 0 && it->set_up_at == it->jac->count;
    if (is_same_point && gamma / it->gamma < SIMILAR_GAMMA && it->gamma / gamma < SIMILAR_GAMMA) {
        return true;
    }
    const odelet_preconditioner_setup set_up = st->problem->set_up;
    const bool is_ready =
        !set_up || heed(it, set_up(at->x, at->y, at->f, is_same_point, gamma, st->f->data),
                        "the preconditioner's set-up");
    it->gamma = is_ready ? gamma : 0;
    it->set_up_at = it->jac->count;
    return is_ready;
}

bool odl_precondition(void *self, const octet *r, octet *z)
{
    return map_lanes(self, r, z, false);
}
