/* Samples of f without elements: scouts ahead of an approach, and the search that precedes an
 * answer of 0. A sample that is not finite says nothing here, since formulas overflow far out. */
#include "course.h"
#include "integral.h"
#include "sample.h"

outcome odl_glimpse(odelet_solver *s)
{
    const gauss_table *const rule = odl_gauss_table(LANES);
    const frame *const fr = &s->fr;
    const double x0 = s->course.x0;
    const double x1 = s->course.x1;
    const chart whole = {.from = x0, .q = x1 / 2 - x0 / 2};
    /* With events the run may end long before the mass. */
    if (!isfinite(x1 - x0) || s->set.event_count > 0 || fabs(whole.q) < 1e3 * spacing(x0)) {
        return GOING;
    }
    s->set.kernel.gauss->place(&rule->nodes, &whole, smaller(x0, x1), larger(x0, x1), fr->X);
    s->set.kernel.gauss->spread(fr->n, fr->start.value, fr->Y);
    if (odl_sample(s, LANES, fr->X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        double mass = 0;
        for (size_t k = 0; k < LANES; k++) {
            mass += rule->weight[k] * fabs(whole.q * fr->F[i * LANES + k]);
        }
        s->integral->accounts[i].glimpse = isfinite(mass) ? mass : 0;
    }
    return GOING;
}

/* Below its scale an integrand is a power of the distance: it keeps its sign, and |f| times the
 * distance rises. */
outcome odl_find_scale(odelet_solver *s, double *length)
{
    const double step = 16;
    double *const f = probe_vector(s, 0);
    double *const last = probe_vector(s, 1);
    double distance = step * fabs(on_leg(s, s->x) - s->x);
    size_t rises = 0;
    zero_values(f, s->set.n);
    while (distance < *length / step) {
        copy_values(last, f, s->set.n);
        if (odl_sample_point(s, s->x + s->course.direction * distance, s->fr.start.value, f) ==
            FAILED) {
            return FAILED;
        }
        bool rising = false;
        bool turned = false;
        for (size_t i = 0; i < s->set.n; i++) {
            rising |= isnormal(last[i]) && f[i] / last[i] * step > 1;
            turned |= isnormal(last[i]) && f[i] / last[i] * step <= 1;
        }
        if (turned && rises >= 3) {
            *length = distance / (step * step);
        }
        rises = turned ? 0 : rises + rising;
        distance *= step;
    }
    return GOING;
}

/* A run of `count` samples, each that many levels beyond the last. */
typedef struct {
    size_t count;
    double levels;
} stage;

enum { FIRST_LEVEL_SCOUTS = 8 };
static const stage outward_scouts[] = {{80, 0.125}, {40, 0.5}, {25, 4}, {0, 0}};
static const stage inward_scouts[] = {{28, 4}, {16, 24}, {0, 0}};

/* Adds a sample, which stands for that much of log distance, to the remainders. */
static bool matters(const odelet_solver *s, const double *f, double distance, double span)
{
    bool matter = false;
    for (size_t i = 0; i < s->set.n; i++) {
        const double G = isfinite(f[i]) ? fabs(f[i]) * distance : 0;
        s->integral->approach.each[i].remainder += G * span;
        matter |= G * larger(span, 1) > NEGLIGIBLE * odl_tolerance_so_far(s, i);
    }
    return matter;
}

/* Toward the origin, f settles if it is continuous there; toward infinity, if it dies. */
static bool has_settled(const odelet_solver *s, const double *f, const double *last, bool matter)
{
    bool same = true;
    for (size_t i = 0; i < s->set.n; i++) {
        same &= fabs(f[i] - last[i]) <= 1e-3 * fabs(f[i]);
    }
    return s->integral->approach.outward > 0 ? !matter : same;
}

/* The first scouts show how large f is here, and the later ones whether it swells. */
static void follow_envelope(odelet_solver *s, const double *f, double distance, bool here)
{
    approach *const a = &s->integral->approach;
    for (size_t i = 0; a->outward > 0 && i < s->set.n; i++) {
        if (here) {
            a->each[i].envelope = larger(fabs(f[i]), a->each[i].envelope);
        } else if (fabs(f[i]) > 2 * a->each[i].envelope) {
            a->swells_until = distance;
        }
    }
}

outcome odl_scout(odelet_solver *s)
{
    approach *const a = &s->integral->approach;
    double *const f = probe_vector(s, 0);
    double *const last = probe_vector(s, 1);
    double distance = fabs(s->x - a->origin);
    bool first_sighting = true;
    zero_values(f, s->set.n);
    for (const stage *run = a->outward > 0 ? outward_scouts : inward_scouts; run->count > 0;
         run++) {
        for (size_t k = 0; k < run->count && distance != a->horizon; k++) {
            distance *= exp2(a->outward * run->levels);
            distance = is_beyond(a, distance, a->horizon) ? a->horizon : distance;
            const double x = on_leg(s, approach_x(a, distance));
            copy_values(last, f, s->set.n);
            if (odl_sample_point(s, x, s->fr.start.value, f) == FAILED) {
                return FAILED;
            }
            const bool matter = matters(s, f, distance, 2 * LN2 * run->levels);
            a->settles = has_settled(s, f, last, matter);
            a->alive_until = matter ? distance : a->alive_until;
            follow_envelope(s, f, distance, run == outward_scouts && k < FIRST_LEVEL_SCOUTS);
            if (matter && first_sighting) {
                odl_add_witness(s, x);
            }
            first_sighting =
                !matter && (first_sighting || s->integral->witness_count < MOST_WITNESSES / 2);
        }
    }
    a->scouted = true;
    return GOING;
}

/* ---- The search for mass ---- */

/* Samples spaced evenly across a finite range; and around 0 and each finite limit, samples to a
 * level at everyday distances, at less likely ones, and out to the horizons. */
enum { EVEN_SAMPLES = 16384 };
static const struct {
    double lowest, highest, density;
} bands[] = {{-498, -128, 2}, {-128, -10, 16}, {-10, 24, 512}, {24, 128, 16}, {128, 498, 2}};

typedef struct {
    odelet_solver *s;
    size_t count;
    double x[LANES];
    double best, best_x; /* in the stretch of non-zero samples under way */
} comb;

static void end_stretch(comb *c)
{
    integral_state *const in = c->s->integral;
    if (c->best > 0 && in->landmark_count < MOST_LANDMARKS) {
        in->landmarks[in->landmark_count++] = c->best_x;
    }
    c->best = 0;
}

static outcome flush(comb *c)
{
    odelet_solver *const s = c->s;
    const frame *const fr = &s->fr;
    for (size_t k = 0; c->count > 0 && k < LANES; k++) {
        fr->X[k] = c->x[fewer(k, c->count - 1)];
    }
    if (odl_sample(s, c->count, fr->X, fr->Y, fr->F) == FAILED) {
        return FAILED;
    }
    for (size_t k = 0; k < c->count; k++) {
        double size = 0;
        for (size_t i = 0; i < fr->n; i++) {
            const double f = fr->F[i * LANES + k];
            size += is_unseen(&s->integral->accounts[i]) && isfinite(f) ? fabs(f) : 0;
        }
        if (size > c->best) {
            c->best = size;
            c->best_x = c->x[k];
        } else if (size == 0) {
            end_stretch(c);
        }
    }
    c->count = 0;
    return GOING;
}

static outcome add_sample(comb *c, double x)
{
    const course *const range = &c->s->course;
    if (before(c->s, range->x0, x) && before(c->s, x, range->x1)) {
        c->x[c->count++] = x;
    }
    return c->count == LANES ? flush(c) : GOING;
}

static outcome comb_around(comb *c, double centre, double side)
{
    const double range = fabs(c->s->course.x1 - c->s->course.x0);
    outcome result = GOING;
    for (size_t b = 0; b < sizeof bands / sizeof bands[0]; b++) {
        /* A finite range has its even samples. */
        const double density = smaller(bands[b].density, isfinite(range) ? 16 : HUGE_VAL);
        const size_t count = (size_t)((bands[b].highest - bands[b].lowest) * density);
        for (size_t k = 0; k < count && result == GOING; k++) {
            const double x = centre + side * exp2(bands[b].lowest + ((double)k + 0.5) / density);
            result = x != centre ? add_sample(c, x) : GOING;
        }
    }
    result = result == GOING ? flush(c) : result;
    end_stretch(c);
    return result;
}

outcome odl_search_for_mass(odelet_solver *s)
{
    const double x0 = s->course.x0;
    const double x1 = s->course.x1;
    const double direction = s->course.direction;
    const bool holds_zero = before(s, x0, 0) && before(s, 0, x1);
    const double centres[] = {x0, x1, holds_zero ? 0 : (double)NAN, holds_zero ? 0 : (double)NAN};
    comb c = {.s = s};
    outcome result = GOING;
    s->set.kernel.gauss->spread(s->set.n, s->fr.start.value, s->fr.Y);
    for (size_t k = 0; isfinite(x1 - x0) && k < EVEN_SAMPLES && result == GOING; k++) {
        result = add_sample(&c, x0 + (x1 - x0) * (((double)k + 0.5) / EVEN_SAMPLES));
    }
    for (size_t k = 0; k < 4 && result == GOING; k++) {
        result = isfinite(centres[k])
                     ? comb_around(&c, centres[k], k % 2 == 0 ? direction : -direction)
                     : GOING;
    }
    return result;
}
