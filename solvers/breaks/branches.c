/* The margins are sampled along the element's polynomial, at eight values of t, and again between
 * two of those wherever more than one root may lie there. A piece is a stretch in which no margin
 * changes sign. One without a node is judged by the defect y' - f inside and on either side. */
#include "branches.h"

#include "element/basis.h"

enum {
    GAPS = LANES - 1,
    MOST_BATCHES = 40, /* of margins: twice as many as it takes to part any two roots */
    MOST_PIECES = 8,   /* that are judged */
    MOST_ROOTS = 8     /* in one gap; more are those of many unrelated components */
};

typedef struct {
    uint64_t signs;
    double before; /* the last sample of the piece before; NaN for the first piece */
    double first, last;
} piece;

typedef struct {
    branch_watch *w;
    piece current;
    size_t batches, pieces;
    double error;
    outcome result;
} survey;

static void fill_basis(double *basis, size_t terms, const double t[LANES])
{
    for (size_t k = 0; k < LANES; k++) {
        double members[ODELET_MAX_NODES];
        odl_basis_at(BASIS_U, terms, t[k], members);
        for (size_t mu = 0; mu < terms; mu++) {
            basis[mu * LANES + k] = members[mu];
        }
    }
}

static void spread_points(double t[LANES], double from, double to)
{
    for (size_t k = 0; k < LANES; k++) {
        t[k] = k == GAPS ? to : from + (to - from) * ((double)k / GAPS);
    }
}

void odl_branches_lay_out(branch_watch *w, const stepper *st, arena *memory)
{
    const size_t margins = st->problem->system->margin_count;
    const size_t n = margins > 0 ? st->fr.n : 0;
    w->st = st;
    w->Y = arena_zeros(memory, n * LANES);
    w->values = arena_doubles(memory, (margins > n ? margins : n) * LANES);
    w->slope = arena_doubles(memory, n * 3);
    w->basis = arena_doubles(memory, n > 0 ? ODELET_MAX_NODES * LANES : 0);
    if (n > 0 && w->basis) {
        double t[LANES];
        spread_points(t, 0, 2);
        fill_basis(w->basis, ODELET_MAX_NODES, t);
    }
}

static void place(const stepper *st, const double t[LANES], double X[LANES])
{
    const chart *const map = &st->trial.e.map;
    for (size_t k = 0; k < LANES; k++) {
        X[k] = on_leg(&st->course, map->from + (map->low + map->q * t[k]));
    }
}

static void evaluate_component(const branch_watch *w, size_t i, const double *basis,
                               const double t[LANES])
{
    const element *const e = &w->st->trial.e;
    double rise[LANES];
    for (size_t k = 0; k < LANES; k++) {
        rise[k] = e->slope[i] * t[k];
    }
    for (size_t mu = 0; mu < e->count; mu++) {
        for (size_t k = 0; k < LANES; k++) {
            rise[k] += e->B[i * e->stride + mu] * basis[mu * LANES + k];
        }
    }
    for (size_t k = 0; k < LANES; k++) {
        w->Y[i * LANES + k] = e->start[i] + rise[k];
    }
}

/* In tolerances: what f does at t[1] that neither the polynomial nor t[0] and t[2] account for. */
static outcome missed_error(const branch_watch *w, const double t[LANES], double *error)
{
    const stepper *const st = w->st;
    const size_t n = st->fr.n;
    alignas(LANE_ALIGNMENT) double X[LANES];
    double basis[ODELET_MAX_NODES * LANES];
    place(st, t, X);
    fill_basis(basis, st->trial.e.count, t);
    for (size_t i = 0; i < n; i++) {
        evaluate_component(w, i, basis, t);
    }
    if (odl_sample(st->f, LANES, X, w->Y, w->values) == FAILED) {
        return FAILED;
    }
    for (size_t k = 0; k < 3; k++) {
        odl_element_eval(&st->trial.e, n, X[k], NULL, w->slope + k * n);
    }
    const double share = (t[1] - t[0]) / (t[2] - t[0]);
    for (size_t i = 0; i < n; i++) {
        double defect[3];
        for (size_t k = 0; k < 3; k++) {
            defect[k] = w->values[i * LANES + k] - w->slope[k * n + i];
        }
        const double excess = defect[1] - (defect[0] + share * (defect[2] - defect[0]));
        *error =
            larger(fabs(excess * (t[2] - t[0]) * st->trial.e.map.q) * st->fr.weight[i], *error);
    }
    return GOING;
}

static bool has_node(const node_set *nodes, const piece *p)
{
    bool any = false;
    for (size_t k = 0; k < nodes->count; k++) {
        any |= p->first <= nodes->t[k] && nodes->t[k] <= p->last;
    }
    return any;
}

static bool is_over(const survey *s)
{
    return s->error > 1 || s->result == FAILED || s->pieces == MOST_PIECES;
}

static void visit(survey *s, double t, uint64_t signs)
{
    const piece old = s->current;
    if (signs == old.signs) {
        s->current.last = t;
        return;
    }
    s->current = (piece){signs, old.last, t, t};
    if (!isnan(old.before) && !has_node(s->w->st->nodes, &old) && !is_over(s)) {
        const double inside = old.first / 2 + old.last / 2;
        s->pieces++;
        s->result =
            missed_error(s->w, (double[LANES]){old.before, inside, t, t, t, t, t, t}, &s->error);
        s->w->landing = s->error > 1 ? inside / 2 : 0;
    }
}

/* Adds how many roots a margin may have in each gap, or close by. */
static void count_roots(const double g[LANES], size_t roots[GAPS])
{
    double bend[LANES];
    for (size_t k = 1; k < GAPS; k++) {
        bend[k] = fabs(g[k - 1] - 2 * g[k] + g[k + 1]);
    }
    bend[0] = bend[GAPS] = 0;
    for (size_t k = 0; k < GAPS; k++) {
        const double clearance = smaller(fabs(g[k]), fabs(g[k + 1]));
        const double rise = fabs(g[k + 1] - g[k]);
        const double curve = larger(bend[k], bend[k + 1]);
        roots[k] += clearance < curve && rise < 2 * curve ? 2 : clearance < rise;
    }
}

static bool is_clear_of_zero(const double g[LANES])
{
    double lowest = g[0];
    double highest = g[0];
    for (size_t k = 1; k < LANES; k++) {
        lowest = smaller(lowest, g[k]);
        highest = larger(highest, g[k]);
    }
    return larger(lowest, -highest) >= 2 * (highest - lowest);
}

typedef struct {
    double t[LANES];
    uint64_t signs[LANES]; /* a hash of the margins' signs, and of the levels */
    size_t roots[GAPS];
} samples;

static void add_margin(samples *found, const double g[LANES], uint64_t mark)
{
    for (size_t k = 0; k < LANES; k++) {
        found->signs[k] += g[k] > 0 ? mark : 0;
    }
    if (!is_clear_of_zero(g)) {
        count_roots(g, found->roots);
    }
}

/* Such as the periods of mod(y, 24), whose value alone may look the same at every sample. */
static void add_level(samples *found, const double level[LANES], uint64_t mark)
{
    for (size_t k = 0; k < LANES; k++) {
        found->signs[k] += (bits_of(level[k] + 0) >> 32) * mark;
    }
    for (size_t k = 0; k < GAPS; k++) {
        found->roots[k] += fabs(level[k + 1] - level[k]) > 0 ? 2 : 0;
    }
}

static samples sample_margins(const branch_watch *w, double from, double to)
{
    const rhs *const f = w->st->f;
    const odl_system *const equations = f->system;
    const bool is_whole = to - from == 2;
    samples found = {0};
    alignas(LANE_ALIGNMENT) double X[LANES];
    double basis[ODELET_MAX_NODES * LANES];
    spread_points(found.t, from, to);
    place(w->st, found.t, X);
    if (!is_whole) {
        fill_basis(basis, w->st->trial.e.count, found.t);
    }
    for (size_t j = 0; j < equations->input_count; j++) {
        evaluate_component(w, equations->inputs[j], is_whole ? w->basis : basis, found.t);
    }
    equations->margins(X, (const double(*)[LANES])w->Y, (double(*)[LANES])w->values, f->context);
    for (size_t j = 0; j < equations->margin_count; j++) {
        const uint64_t mark = (j + 1) * (j + 1) * UINT64_C(0x9E3779B97F4A7C15) >> 8;
        (j < equations->margin_count - equations->level_count ? add_margin : add_level)(
            &found, w->values + j * LANES, mark);
    }
    return found;
}

static void survey_between(survey *s, double from, double to)
{
    const samples found = sample_margins(s->w, from, to);
    s->current.signs = s->batches++ == 0 ? found.signs[0] : s->current.signs;
    for (size_t k = 0; k < GAPS; k++) {
        if (found.roots[k] > 1 && found.roots[k] <= MOST_ROOTS && !is_over(s) &&
            s->batches < MOST_BATCHES && !is_coarse(found.t[k + 1] - found.t[k], 1)) {
            survey_between(s, found.t[k], found.t[k + 1]);
        }
        visit(s, found.t[k + 1], found.signs[k + 1]);
    }
}

outcome odl_check_branches(branch_watch *w, double *error)
{
    survey s = {.w = w, .current.before = NAN, .result = GOING};
    survey_between(&s, 0, 2);
    *error = s.error > 1 ? s.error : *error;
    return s.result;
}
