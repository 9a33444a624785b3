#include "search.h"

void odl_searcher_lay_out(searcher *search, const stepper *st, arena *memory)
{
    search->st = st;
    search->X = arena_doubles(memory, LANES);
    search->Y = arena_doubles(memory, st->fr.n * LANES);
    search->F = arena_doubles(memory, st->fr.n * LANES);
}

outcome odl_estimate_norms(searcher *search, ledger *books)
{
    const stepper *const st = search->st;
    const gauss_table *const rule = odl_gauss_table(LANES);
    const frame *const fr = &st->fr;
    const double x0 = st->course.x0;
    const double x1 = st->course.x1;
    const chart whole = {.from = x0, .q = x1 / 2 - x0 / 2};
    /* With events the run may end long before f is large. */
    if (!isfinite(x1 - x0) || has_events(st->problem) || is_coarse(whole.q, x0)) {
        return GOING;
    }
    st->kernel.gauss->place(&rule->nodes, &whole, smaller(x0, x1), larger(x0, x1), search->X);
    st->kernel.gauss->spread(fr->n, fr->start.value, search->Y);
    if (odl_sample(st->f, LANES, search->X, search->Y, search->F) == FAILED) {
        return FAILED;
    }
    for (size_t i = 0; i < fr->n; i++) {
        double norm = 0;
        for (size_t k = 0; k < LANES; k++) {
            norm += rule->weight[k] * fabs(whole.q * search->F[i * LANES + k]);
        }
        books->accounts[i].coarse_norm = isfinite(norm) ? norm : 0;
    }
    return GOING;
}

/* A factor in the distance that no integrand rises and falls within, unseen. */
#define SCALE_STEP 16

/* Below its scale an integrand is a power of the distance: it keeps its sign, and |f| times the
 * distance rises. */
outcome odl_find_scale(searcher *search, double *length)
{
    const stepper *const st = search->st;
    const double step = SCALE_STEP;
    double *const f = search->F;
    double *const last = search->Y;
    double distance = step * larger(fabs(on_leg(&st->course, st->x) - st->x), DBL_MIN);
    size_t rises = 0;
    zero_values(f, st->fr.n);
    while (distance < 1 / NEAREST_TO_ZERO) {
        copy_values(last, f, st->fr.n);
        if (odl_sample_point(st->f, st->x + st->course.direction * distance, st->fr.start.value,
                             f) == FAILED) {
            return FAILED;
        }
        bool rising = false;
        bool turned = false;
        for (size_t i = 0; i < st->fr.n; i++) {
            rising |= isnormal(last[i]) && f[i] / last[i] * step > 1;
            turned |= isnormal(last[i]) && f[i] / last[i] * step <= 1;
        }
        if (turned && rises >= CONFIRMATIONS) {
            /* Near the length that was given, that stands. */
            const double scale = distance / (step * step);
            *length = distance < *length / step ? scale : larger(scale, *length);
            break;
        }
        rises = turned ? 0 : rises + rising;
        distance *= step;
    }
    return GOING;
}

/* Samples spaced evenly across a finite range. */
enum { EVEN_SAMPLES = 16384 };

/* Around 0 and each finite limit: samples to a level, in the bands between these powers of two.
 * They are dense at everyday distances, sparser at less likely ones, and go out to the horizons. */
enum { BANDS = 5, EVERYDAY = 512, UNLIKELY = 16, EXTREME = 2 };
static const double band_edges[BANDS + 1] = {-498, -128, -10, 24, 128, 498};
static const double densities[BANDS] = {EXTREME, UNLIKELY, EVERYDAY, UNLIKELY, EXTREME};

typedef struct {
    const searcher *search;
    const ledger *books;
    check_points *found;
    size_t count;
    double x[LANES];
    double best, best_x; /* in the stretch of non-zero samples under way */
} comb;

static void end_stretch(comb *c)
{
    if (c->best > 0 && c->found->count < MOST_CHECK_POINTS) {
        add_check_point(c->found, c->best_x);
    }
    c->best = 0;
}

static outcome flush(comb *c)
{
    const searcher *const search = c->search;
    const stepper *const st = search->st;
    const frame *const fr = &st->fr;
    for (size_t k = 0; c->count > 0 && k < LANES; k++) {
        search->X[k] = c->x[fewer(k, c->count - 1)];
    }
    if (odl_sample(st->f, c->count, search->X, search->Y, search->F) == FAILED) {
        return FAILED;
    }
    for (size_t k = 0; k < c->count; k++) {
        double size = 0;
        for (size_t i = 0; i < fr->n; i++) {
            const double f = search->F[i * LANES + k];
            size += is_unseen(&c->books->accounts[i]) && isfinite(f) ? fabs(f) : 0;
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
    const course *const range = &c->search->st->course;
    if (before(range, range->x0, x) && before(range, x, range->x1)) {
        c->x[c->count++] = x;
    }
    return c->count == LANES ? flush(c) : GOING;
}

static outcome comb_around(comb *c, double centre, double side)
{
    const double range = fabs(c->search->st->course.x1 - c->search->st->course.x0);
    outcome result = GOING;
    for (size_t b = 0; b < BANDS; b++) {
        /* A finite range has its even samples. */
        const double density = smaller(densities[b], isfinite(range) ? UNLIKELY : HUGE_VAL);
        const size_t count = (size_t)((band_edges[b + 1] - band_edges[b]) * density);
        for (size_t k = 0; k < count && result == GOING; k++) {
            const double x = centre + side * exp2(band_edges[b] + ((double)k + 0.5) / density);
            result = x != centre ? add_sample(c, x) : GOING;
        }
    }
    result = result == GOING ? flush(c) : result;
    end_stretch(c);
    return result;
}

outcome odl_search_for_support(searcher *search, const ledger *books, check_points *found)
{
    const stepper *const st = search->st;
    const double x0 = st->course.x0;
    const double x1 = st->course.x1;
    const double direction = st->course.direction;
    const bool holds_zero = before(&st->course, x0, 0) && before(&st->course, 0, x1);
    const double centres[] = {x0, x1, holds_zero ? 0 : (double)NAN, holds_zero ? 0 : (double)NAN};
    comb c = {.search = search, .books = books, .found = found};
    outcome result = GOING;
    st->kernel.gauss->spread(st->fr.n, st->fr.start.value, search->Y);
    for (size_t k = 0; isfinite(x1 - x0) && k < EVEN_SAMPLES && result == GOING; k++) {
        result = add_sample(&c, x0 + (x1 - x0) * (((double)k + 0.5) / EVEN_SAMPLES));
    }
    for (size_t k = 0; k < sizeof centres / sizeof *centres && result == GOING; k++) {
        result = isfinite(centres[k])
                     ? comb_around(&c, centres[k], k % 2 == 0 ? direction : -direction)
                     : GOING;
    }
    return result;
}
