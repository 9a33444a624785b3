#include "judge.h"

#include "element/series.h"

/* From a residual to an error. A series that still falls is far better than its residual; one
 * that has stopped may hide a singularity between its nodes. */
#define SMOOTH_ERROR 0.25 /* also the fastest fall that is believed */
#define ROUGH_ERROR 2.0
#define NOISE_ERROR 0.2 /* the nodes average it */
/* A faint break can hide under a falling series. So the estimate is made this many times larger, as
 * far as that share of the tolerance has room. */
#define CAUTION 32
#define CAUTIOUS_SHARE 0.05
/* On a plateau a residual may hold this many roundings, as f loses digits of its own: exp(-400)
 * loses three. */
#define MOST_ROUNDINGS 1000

void odl_judge_lay_out(judge *j, stepper *st, ledger *books, arena *memory)
{
    j->st = st;
    j->books = books;
    j->edge = arena_doubles(memory, st->fr.n);
    j->residual = arena_doubles(memory, st->fr.n);
    j->sample = arena_doubles(memory, st->fr.n);
}

/* What the rounding of x does to the integral of these samples. */
static double blur_of_x(const stepper *st, const double *f)
{
    const double *const X = st->fr.X;
    double blur = 0;
    for (size_t k = 1; k < st->nodes->count; k++) {
        blur += fabs(f[k] - f[k - 1]) * spacing(smaller(fabs(X[k]), fabs(X[k - 1])));
    }
    return blur;
}

/* Nodes are rounded to doubles, which near a singularity moves them by much of their distance
 * from it. Returns the order to which that must be undone: 0, 1 or 2. */
static unsigned find_node_shifts(const stepper *st, double *shift)
{
    const chart *const map = &st->trial.e.map;
    const double finest = map->kind == CHART_LINEAR
                              ? fabs(map->q)
                              : smaller(fabs(odl_chart_stretch(map, map->from)),
                                        fabs(odl_chart_stretch(map, map->to)));
    const double worst = spacing(larger(fabs(map->from), fabs(map->to))) / finest;
    if (worst < LEAST_RTOL || CLEARLY * worst > 1 || (map->kind == CHART_LOG && map->origin == 0)) {
        return 0;
    }
    for (size_t k = 0; k < st->nodes->count; k++) {
        shift[k] = odl_chart_t(map, st->fr.X[k]) - st->nodes->t[k];
    }
    return worst * OTHER_SCALE < sqrt(DBL_EPSILON) ? 1 : 2;
}

/* The interpolant's slope moves the samples back. */
static void undo_node_shifts(const gauss_table *table, const double *shift, unsigned order,
                             double *G)
{
    const size_t M = table->nodes.count;
    double sampled[MOST_NODES];
    copy_values(sampled, G, M);
    for (unsigned round = 0; round < order; round++) {
        double slope[MOST_NODES] = {0};
        for (size_t j = 0; j < M; j++) {
            for (size_t k = 0; k < M; k++) {
                slope[k] += table->derivative[j][k] * G[j];
            }
        }
        for (size_t k = 0; k < M; k++) {
            G[k] = sampled[k] - shift[k] * slope[k];
        }
    }
}

/* The L1 norm of the first `count` samples. */
static double norm_of(const stepper *st, const double *G, size_t count)
{
    double norm = 0;
    for (size_t k = 0; k < count; k++) {
        norm += st->table->weight[k] * fabs(G[k] * st->trial.e.map.q);
    }
    return norm;
}

static double first_bad_x(const stepper *st, const double *G)
{
    size_t k = 0;
    while (isfinite(norm_of(st, G, k + 1))) {
        k++;
    }
    return st->fr.X[k];
}

double odl_weigh_samples(judge *j)
{
    stepper *const st = j->st;
    const frame *const fr = &st->fr;
    const chart *const map = &st->trial.e.map;
    const size_t M = st->nodes->count;
    double shift[MOST_NODES] = {0};
    const unsigned order = find_node_shifts(st, shift);
    for (size_t i = 0; i < fr->n; i++) {
        double G[MOST_NODES] = {0};
        for (size_t k = 0; k < M; k += LANES) {
            memcpy(G + k, node_value(fr, i, k), LANES * sizeof *G);
        }
        const double blur = blur_of_x(st, G);
        for (size_t k = 0; map->kind == CHART_LOG && k < M; k++) {
            G[k] *= stretch_at(map, fr->X[k]);
        }
        j->books->entries[i] = (entry){.norm = norm_of(st, G, M), .noise = blur};
        if (!isfinite(j->books->entries[i].norm)) {
            j->bad_x = first_bad_x(st, G);
            return NAN;
        }
        if (order > 0) {
            undo_node_shifts(st->table, shift, order, G);
        }
        for (size_t k = 0; (order > 0 || map->kind == CHART_LOG) && k < M; k += LANES) {
            memcpy(node_value(fr, i, k), G + k, LANES * sizeof *G);
        }
        fr->start.f[i] = j->edge[i] * stretch_at(map, map->from);
    }
    if (j->at_leg_start) {
        odl_extrapolate_start_slope(st);
    }
    return 0;
}

/* Whether x is so coarse here that the nodes cannot be where they should. */
static bool has_coarse_nodes(const chart *map)
{
    return is_coarse(map->to - map->from, map->to) ||
           (map->kind == CHART_LOG && is_coarse((map->to - map->origin) / HEADROOM, map->to));
}

/* The residual that rounding could explain. An f that is exact at the rounded x has no blur, so
 * that counts only once a plateau has shown it. */
static double rounding_level(judge *j, const chart *map, double residual, double norm, double blur,
                             bool rough)
{
    if (map->kind == CHART_LOG && has_coarse_nodes(map)) {
        blur += norm * spacing(map->to) / fabs(map->to - map->origin);
    }
    const double most = MOST_ROUNDINGS * spacing(norm) + ROUNDINGS * blur;
    j->blurred |=
        rough && residual <= most && residual > ROUNDINGS * spacing(norm) && !has_coarse_nodes(map);
    return rough || has_coarse_nodes(map) ? most
                                          : ROUNDINGS * (spacing(norm) + (j->blurred ? blur : 0));
}

/* Books one component's residual as error or as rounding, and returns it in tolerances. */
static double weigh_residual(judge *j, size_t i, double residual, bool *rough)
{
    stepper *const st = j->st;
    const element *const el = &st->trial.e;
    entry *const e = &j->books->entries[i];
    const double blur = e->noise;
    const double *const B = el->B + i * el->stride;
    const series_tail tail = el->count == 2 * LANES ? tail_of(B, 2 * LANES) : tail_of(B, el->count);
    *rough = tail.plateau > 0 || !tail.has_trend;
    residual = larger(residual, larger(next_term(tail), SMOOTH_ERROR * tail.last));

    /* Shares that fall like 1 / k add up slowly, however many elements follow. */
    const double whole =
        odl_tolerance_at(j->books, i, st->fr.end.value[i], j->books->accounts[i].norm + e->norm);
    const double tolerance = larger(j->books->margin * j->books->slack * whole /
                                        (double)(j->books->elements + FEWEST_ELEMENTS),
                                    DBL_MIN);
    st->fr.weight[i] = 1 / tolerance;

    e->noise = spacing(e->norm);
    const double level = rounding_level(j, &el->map, residual, e->norm, blur, *rough);
    if (residual <= level) {
        e->noise += NOISE_ERROR * residual;
        /* f that changes wholly from one double to the next may hide anything between them. */
        e->error = el->map.kind == CHART_LINEAR && CLEARLY * blur > e->norm ? ROUNDINGS * blur : 0;
        *rough = false;
        /* A high power, so that elements grow until their own error shows above the noise. */
        const double square = (residual / level) * (residual / level);
        return smaller(square * square, NOISE_ERROR * residual / tolerance);
    }
    const double error =
        *rough ? ROUGH_ERROR * larger(residual, tail.plateau) : SMOOTH_ERROR * residual;
    const double room = CAUTIOUS_SHARE * tolerance * odl_unasked_accuracy(j->books, i);
    e->error = larger(error, smaller(CAUTION * error, room));
    return error / tolerance;
}

/* Raises each component's residual to the polynomial's miss of f at x. */
static outcome compare(judge *j, double x, const double *f)
{
    const stepper *const st = j->st;
    const element *const e = &st->trial.e;
    /* An element may be shorter than the way to the nearest double. */
    const double t = clamp(odl_chart_t(&e->map, x), 0, 2);
    for (size_t i = 0; i < st->fr.n; i++) {
        const double *const B = e->B + i * e->stride;
        const double slope =
            e->slope[i] + (t == 2 ? 2 * B[0] : odl_basis_sum(BASIS_S, e->count, B, t));
        const double miss = fabs(e->map.q * stretch_at(&e->map, x) * f[i] - slope);
        if (!isfinite(miss + st->fr.end.value[i])) {
            j->bad_x = x;
            return UNDEFINED;
        }
        j->residual[i] = larger(j->residual[i], miss);
    }
    return GOING;
}

static outcome sample_and_compare(judge *j, double x, double *f)
{
    const stepper *const st = j->st;
    x = on_leg(&st->course, x);
    return odl_sample_point(st->f, x, st->fr.start.value, f) == FAILED ? FAILED : compare(j, x, f);
}

static outcome measure_residuals(judge *j, const check_points *checks)
{
    stepper *const st = j->st;
    const element *const e = &st->trial.e;
    zero_values(j->residual, st->fr.n);
    outcome result = sample_and_compare(j, e->map.to, st->fr.end.f);
    if (result == GOING && j->at_leg_start) {
        result = compare(j, on_leg(&st->course, st->x), j->edge);
    }
    for (size_t k = 0; k < checks->count && result == GOING; k++) {
        const double x = checks->x[k];
        if (before(&st->course, e->map.from, x) && before(&st->course, x, e->map.to)) {
            result = sample_and_compare(j, x, j->sample);
        }
    }
    return result;
}

outcome odl_judge_element(judge *j, const check_points *checks)
{
    stepper *const st = j->st;
    frame *const fr = &st->fr;
    st->kernel.gauss->finish(fr, st->table, st->trial.e.map.q);
    zero_values(fr->end.f, fr->n);
    st->kernel.gauss->expand(fr, st->table, st->trial.e.map.q, &st->trial.e, st->trial.sizes);
    const outcome result = measure_residuals(j, checks);
    if (result != GOING) {
        return result;
    }
    for (size_t i = 0; i < fr->n; i++) {
        bool rough = false;
        const double error = weigh_residual(j, i, j->residual[i], &rough);
        if (i == 0 || !(error <= st->now.error)) {
            st->now.error = error;
            j->worst = i;
            j->rough = rough;
        }
    }
    return GOING;
}
