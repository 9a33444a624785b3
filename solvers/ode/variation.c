#include "variation.h"

/* In sizes: far wider than the bracket of a jump. */
#define JUMP_STEP 1e-3

void odl_variation_lay_out(variation *v, const stepper *st, arena *memory)
{
    const problem *const p = st->problem;
    const size_t block = p->n * LANES;
    const size_t parameters = parameter_count(p);
    v->st = st;
    v->X = arena_doubles(memory, LANES);
    v->Y = arena_doubles(memory, block);
    v->F = arena_zeros(memory, block);
    v->moved = arena_doubles(memory, block);
    v->changed = arena_zeros(memory, block);
    v->J = arena_doubles(memory, is_exact(p) ? p->system->row_start[p->n] * LANES : 0);
    v->dfdp = is_exact(p) || p->dfdp ? arena_doubles(memory, parameters * block) : NULL;
    v->users = arena_doubles(memory, p->dfdp ? parameters * p->n : 0);
    v->point = new_probe(p->n, memory);
}

static outcome ask_for_dfdp(variation *v, size_t node)
{
    const stepper *const st = v->st;
    const size_t count = parameter_count(st->problem) * st->fr.n;
    for (size_t i = 0; i < st->fr.n; i++) {
        v->point.y[i] = v->Y[i * LANES + node];
    }
    zero_values(v->users, count);
    const int code = st->problem->dfdp(v->X[node], v->point.y, v->users, st->f->data);
    for (size_t at = 0; at < count; at++) {
        for (size_t k = node; k < LANES; k++) { /* the padding repeats the last node */
            v->dfdp[at * LANES + k] = v->users[at];
        }
    }
    return code == 0 ? GOING
           : code > 0
               ? UNDEFINED
               : odl_fail(st->report, ODELET_CALLBACK_FAILED, st->x,
                          "df/dp returned %d; without that callback, differences are used", code);
}

outcome odl_linearise(variation *v)
{
    const stepper *const st = v->st;
    const element *const e = &st->trial.e;
    frame at_nodes = st->fr;
    at_nodes.Y = v->Y;
    st->kernel.gauss->place(st->nodes, &e->map, st->course.lowest, st->course.highest, v->X);
    st->kernel.gauss->seed(&at_nodes, st->nodes, &(seed_source){e, e->count, 0, 1});
    if (is_exact(st->problem)) {
        st->f->system->derivatives->linearise(st->f->context, st->nodes->count, v->X, v->Y, v->J,
                                              v->dfdp);
        return st->f->resting.which ? odl_sample(st->f, st->nodes->count, v->X, v->Y, v->F) : GOING;
    }
    outcome result = odl_sample(st->f, st->nodes->count, v->X, v->Y, v->F);
    for (size_t k = 0; v->dfdp && k < st->nodes->count && result == GOING; k++) {
        result = ask_for_dfdp(v, k);
    }
    return result;
}

static const double *dfdp_of(const variation *v, size_t number)
{
    return v->dfdp && number < parameter_count(v->st->problem)
               ? v->dfdp + number * v->st->fr.n * LANES
               : NULL;
}

static void multiply(const variation *v, const frame *fr, const double *dfdp)
{
    const size_t *const row_start = v->st->f->system->row_start;
    const uint32_t *const column_of = v->st->f->system->column;
    for (size_t i = 0; i < fr->n; i++) {
        double sum[LANES] = {0};
        for (size_t k = 0; dfdp && k < LANES; k++) {
            sum[k] = dfdp[i * LANES + k];
        }
        for (size_t at = row_start[i]; at < row_start[i + 1]; at++) {
            const double *const S = fr->Y + column_of[at] * LANES;
            for (size_t k = 0; k < LANES; k++) {
                sum[k] += v->J[at * LANES + k] * S[k];
            }
        }
        memcpy(fr->F + i * LANES, sum, sizeof sum);
    }
}

/* How far to go along `direction` so that no component changes by more than its size. Each has
 * `width` values. */
static double reach_along(const frame *fr, const double *direction, size_t width, double most)
{
    double steepest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        double largest = 0;
        for (size_t k = 0; k < width; k++) {
            largest = larger(largest, fabs(direction[i * width + k]));
        }
        steepest = has_scale(fr, i) ? larger(steepest, largest * fr->weight[i]) : steepest;
    }
    return smaller(most, 1 / (steepest * larger(fr->rtol, LEAST_RTOL * OTHER_SCALE)));
}

static double *parameter_of(const variation *v, size_t number)
{
    const problem *const p = v->st->problem;
    return number < p->parameter_count && !p->dfdp ? &p->parameters[number] : NULL;
}

static outcome sample_along(const variation *v, const double *direction, double *parameter,
                            double step, double *F)
{
    const stepper *const st = v->st;
    for (size_t at = 0; at < st->fr.n * LANES; at++) {
        v->moved[at] = v->Y[at] + step * direction[at];
    }
    double unused = 0;
    double *const p = parameter ? parameter : &unused;
    const double kept = *p;
    *p += step;
    const outcome result = odl_sample(st->f, st->nodes->count, v->X, v->moved, F);
    *p = kept;
    return result;
}

/* One that the parameter takes without rounding. */
static double exact_step(const double *parameter, double step)
{
    const double moved = parameter ? (*parameter + step) - *parameter : 0;
    return moved > 0 ? moved : step;
}

outcome odl_vary(variation *v, const column *c, size_t number)
{
    const frame *const fr = &c->st.fr;
    const double *const dfdp = dfdp_of(v, number);
    if (is_exact(v->st->problem)) {
        multiply(v, fr, dfdp);
        return GOING;
    }
    double *const p = parameter_of(v, number);
    const double step =
        exact_step(p, CENTRAL_STEP * reach_along(&v->st->fr, fr->Y, LANES, c->size));
    if (sample_along(v, fr->Y, p, step, fr->F) == FAILED ||
        sample_along(v, fr->Y, p, -step, v->changed) == FAILED) {
        return FAILED;
    }
    const double per_step = 1 / step;
    for (size_t at = 0; at < fr->n * LANES; at++) {
        const double ahead = fr->F[at] - v->F[at];
        const double behind = v->F[at] - v->changed[at];
        /* At the edge of f's domain one side must do. */
        const double change = isnan(behind) ? ahead : isnan(ahead) ? behind : (ahead + behind) / 2;
        fr->F[at] = change * per_step + (dfdp ? dfdp[at] : 0);
    }
    return GOING;
}

outcome odl_vary_further(variation *v, const column *c, size_t number, const double *step)
{
    const frame *const fr = &c->st.fr;
    if (is_exact(v->st->problem)) {
        return odl_vary(v, c, number);
    }
    const double length =
        sqrt(DBL_EPSILON) * reach_along(&v->st->fr, step, LANES, c->size / DBL_EPSILON);
    if (sample_along(v, step, NULL, length, v->changed) == FAILED) {
        return FAILED;
    }
    const double per_length = 1 / length;
    double sum = 0;
    for (size_t at = 0; at < fr->n * LANES; at++) {
        fr->F[at] += (v->changed[at] - v->F[at]) * per_length;
    }
    for (size_t i = 0; i < fr->n; i++) {
        sum += fr->F[i * LANES] + fr->F[i * LANES + v->st->nodes->count - 1];
    }
    return isfinite(sum) ? GOING : odl_vary(v, c, number);
}

/* Adds `weight` times f, that far along the column from the trial element's end. */
static outcome add_sample(variation *v, const double *S, size_t number, double step, double weight,
                          double *sum)
{
    const stepper *const st = v->st;
    const problem *const spec = st->problem;
    double unused = 0;
    double *const p =
        number < spec->parameter_count && spec->parameters ? &spec->parameters[number] : &unused;
    const double kept = *p;
    v->point.x = st->trial.e.map.to;
    for (size_t i = 0; i < st->fr.n; i++) {
        v->point.y[i] = st->fr.end.value[i] + step * S[i];
    }
    *p += step;
    const outcome result = sample_probe(&v->point, st);
    *p = kept;
    for (size_t i = 0; i < st->fr.n; i++) {
        sum[i] += weight * v->point.f[i];
    }
    return result;
}

/* A second difference over CLEARLY times the width grows as much at a kink, far more where f is
 * smooth, and not at all at a jump. */
outcome odl_moves_a_jump(variation *v, const column *c, size_t number, const double *S, bool *moves)
{
    const stepper *const st = v->st;
    const size_t n = st->fr.n;
    const double step = JUMP_STEP * reach_along(&st->fr, S, 1, c->size);
    double *const second[] = {v->changed, v->changed + n};
    zero_values(v->changed, 2 * n);
    for (size_t k = 0; k < 6; k++) {
        const double offset = ((double)(k % 3) - 1) * step * (k < 3 ? 1 : CLEARLY);
        if (add_sample(v, S, number, offset, k % 3 == 1 ? -2 : 1, second[k / 3]) == FAILED) {
            return FAILED;
        }
    }
    const double h = larger(st->now.h, st->symptoms.longest);
    for (size_t i = 0; i < n; i++) {
        const double height = fabs(second[0][i]);
        *moves |=
            height * h * st->fr.weight[i] > NEARBY && fabs(second[1][i]) < CLEARLY / 3.0 * height;
    }
    return GOING;
}
