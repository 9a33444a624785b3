#include "lookahead.h"

/* A run of `count` samples, each that many levels beyond the last. */
typedef struct {
    size_t count;
    double levels;
} stage;

/* Dense where a second feature is likely, and then ever sparser: out to 1e39 times as far, or in to
 * 1e-149. */
static const stage outward_stages[] = {{80, 0.125}, {40, 0.5}, {25, 4}, {0, 0}};
static const stage inward_stages[] = {{28, 4}, {16, 24}, {0, 0}};

void odl_lookahead_lay_out(lookahead *l, size_t n, arena *memory)
{
    l->envelope = arena_doubles(memory, n);
    l->f = arena_doubles(memory, n);
    l->last = arena_doubles(memory, n);
}

void odl_lookahead_start(lookahead *l, const approach *a)
{
    l->done = l->settles = false;
    l->alive_until = a->now.first;
    l->swells_until = 0;
    zero_values(l->envelope, a->st->fr.n);
}

/* Adds a sample, which stands for that much of log distance, to the remainders. */
static bool matters(approach *a, const double *f, double distance, double span)
{
    bool matter = false;
    for (size_t i = 0; i < a->st->fr.n; i++) {
        const double G = isfinite(f[i]) ? fabs(f[i]) * distance : 0;
        a->each[i].remainder += G * span;
        matter |= G * larger(span, 1) > NEGLIGIBLE * tolerance_so_far(a->books, i);
    }
    return matter;
}

static bool has_settled(const lookahead *l, const approach *a, bool matter)
{
    bool same = true;
    for (size_t i = 0; i < a->st->fr.n; i++) {
        same &= is_level(l->last[i], l->f[i]);
    }
    return is_outward(a) ? !matter : same;
}

/* The first samples show how large f is here, and the later ones whether it swells. */
static void follow_envelope(lookahead *l, const approach *a, double distance, bool here)
{
    for (size_t i = 0; is_outward(a) && i < a->st->fr.n; i++) {
        if (here) {
            l->envelope[i] = larger(fabs(l->f[i]), l->envelope[i]);
        } else if (fabs(l->f[i]) > 2 * l->envelope[i]) {
            l->swells_until = distance;
        }
    }
}

outcome odl_look_ahead(lookahead *l, approach *a, check_points *checks)
{
    const stepper *const st = a->st;
    const double horizon = a->now.horizon;
    double distance = distance_now(a);
    bool first_sighting = true;
    zero_values(l->f, st->fr.n);
    for (const stage *run = is_outward(a) ? outward_stages : inward_stages; run->count > 0; run++) {
        for (size_t k = 0; k < run->count && distance != horizon; k++) {
            distance *= exp2(a->now.outward * run->levels);
            distance = is_beyond(a, distance, horizon) ? horizon : distance;
            const double x = on_leg(&st->course, approach_x(a, distance));
            copy_values(l->last, l->f, st->fr.n);
            if (odl_sample_point(st->f, x, st->fr.start.value, l->f) == FAILED) {
                return FAILED;
            }
            const bool matter = matters(a, l->f, distance, 2 * LN2 * run->levels);
            l->settles = has_settled(l, a, matter);
            l->alive_until = matter ? distance : l->alive_until;
            follow_envelope(l, a, distance, distance <= 2 * distance_now(a));
            if (matter && first_sighting) {
                add_check_point(checks, x);
            }
            first_sighting = !matter && (first_sighting || checks->count < MOST_CHECK_POINTS / 2);
        }
    }
    l->done = true;
    return GOING;
}
