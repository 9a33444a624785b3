#include "cancellation.h"

/* Levels from one rung of the ladder to the next. It ends where any formula has lost all digits. */
enum { RUNG_LEVELS = 2, RUNGS = DBL_MANT_DIG / RUNG_LEVELS };
/* Samples to a distance: so close that a power of it has no seventh difference, and so far apart
 * that they span several of the steps in which f rounds. */
#define DENSITY 512.0

typedef struct {
    double share;      /* of f */
    double tolerances; /* in the integral over one level */
} scatter;

/* From the lanes of one component, less what the rounding of f and of x would explain. */
static double scatter_of(const double *f, double ulps_apart)
{
    double table[LANES];
    copy_values(table, f, LANES);
    for (size_t order = 1; order < LANES; order++) {
        for (size_t k = 0; k + order < LANES; k++) {
            table[k] = (table[k + 1] - table[k]) / 2;
        }
    }
    const double explained = rounding_of(f[0]) + ROUNDINGS * fabs(f[1] - f[0]) / ulps_apart;
    return larger(2 * fabs(table[0]) - explained, 0);
}

static outcome measure(const approach *a, const searcher *search, double distance, double density,
                       scatter *found)
{
    const stepper *const st = a->st;
    const double x = approach_x(a, distance);
    const double gap = (x + a->now.side * distance / density) - x;
    for (size_t k = 0; k < LANES; k++) {
        search->X[k] = x + (double)k * gap;
    }
    st->kernel.gauss->spread(st->fr.n, st->fr.start.value, search->Y);
    const outcome result = odl_sample(st->f, LANES, search->X, search->Y, search->F);
    *found = (scatter){0};
    for (size_t i = 0; i < st->fr.n; i++) {
        const double *const f = search->F + i * LANES;
        const double size = scatter_of(f, fabs(gap) / spacing(x));
        const double level = fabs(f[0]) * distance;
        const double tolerance =
            odl_tolerance_at(a->books, i, level, a->books->accounts[i].norm + level);
        found->share = larger(size / fabs(f[0]), found->share);
        found->tolerances = larger(size * distance / tolerance, found->tolerances);
    }
    return result;
}

/* To the tolerance, or because half the digits are gone; but f is not all noise yet. */
static bool matters(scatter s)
{
    return (s.tolerances > HARMLESS || s.share > sqrt(DBL_EPSILON)) && s.share < LEVEL;
}

/* Rounding, unlike a smooth f, is no less between closer samples, and rises toward the origin. */
static outcome confirm(const approach *a, const searcher *search, double distance, scatter there,
                       bool *is_rounding)
{
    scatter closer;
    outcome result = measure(a, search, distance, CLEARLY * DENSITY, &closer);
    const bool is_rough = closer.share * OTHER_SCALE > there.share;
    for (int rung = 1; rung <= CONFIRMATIONS && result == GOING && is_rough; rung++) {
        scatter nearer;
        result = measure(a, search, ldexp(distance, -rung * RUNG_LEVELS), DENSITY, &nearer);
        *is_rounding |= nearer.share > CLEARLY * larger(there.share, closer.share);
    }
    return result;
}

outcome odl_find_cancellation(approach *a, const searcher *search, bool *found)
{
    const double nearest =
        larger(ldexp(distance_now(a), -RUNGS * RUNG_LEVELS), DENSITY * DENSITY * a->now.horizon);
    for (int rung = 0; rung < RUNGS && !*found; rung++) {
        const double distance = ldexp(distance_now(a) * uneven(0) / 2, -rung * RUNG_LEVELS);
        scatter here = {0};
        if ((distance > nearest && measure(a, search, distance, DENSITY, &here) == FAILED) ||
            (matters(here) && confirm(a, search, distance, here, found) == FAILED)) {
            return FAILED;
        }
        if (*found) { /* the limit needs some levels to go by */
            a->now.horizon = smaller(distance, ldexp(a->now.first, -2 - FEWEST_TERMS));
            a->now.cancels = true;
        }
    }
    return GOING;
}
