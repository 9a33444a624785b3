#include "limit.h"

#include "scalar.h"

/* Order p removes p geometric sequences, using 2p + 1 terms. */
enum { ORDERS = 6 };
/* Increments that shrink no faster than this do not add up. */
#define DIVERGENT_RATIO 0.9995
/* An increment with less blur than this gives a ratio that can be trusted. */
#define CLEAR 1e-5

/* at[p][m] is the estimate of order p from the terms that end at m, or NaN. */
typedef struct {
    double at[ORDERS][MOST_TERMS];
} estimates;

static void fill_epsilon_table(const sequence *q, estimates *table)
{
    double older[MOST_TERMS] = {0};
    double column[MOST_TERMS];
    copy_values(column, q->sum, q->count);
    for (size_t k = 0; k < 2 * ORDERS - 1; k++) {
        for (size_t m = 0; k % 2 == 0 && m < q->count; m++) {
            table->at[k / 2][m] = m >= k ? column[m - k] : (double)NAN;
        }
        for (size_t j = 0; j + k + 1 < q->count; j++) {
            const double next = older[j + 1] + 1 / (column[j + 1] - column[j]);
            older[j] = column[j];
            column[j] = next;
        }
        if (k < q->count) {
            older[q->count - k - 1] = column[q->count - k - 1];
        }
    }
}

static double increment(const sequence *q, size_t m)
{
    return q->sum[m] - q->sum[m - 1];
}

static double ratio_at(const sequence *q, size_t m)
{
    return increment(q, m) / increment(q, m - 1);
}

static size_t last_clear_term(const sequence *q)
{
    size_t m = q->count - 1;
    while (m >= FEWEST_TERMS && (q->blur[m] > CLEAR || q->noise > CLEAR * fabs(increment(q, m)))) {
        m--;
    }
    return m;
}

/* Increments like k^-p have 1 / (1 - ratio) rising by 1 / p a term; geometric ones, by 0. */
static double drift(const sequence *q, size_t last)
{
    const size_t span = last / 3;
    const double late = ratio_at(q, last);
    const double early = ratio_at(q, last - span);
    const bool steady = late > 0 && late < 1 && early > 0 && early < 1;
    return steady ? (1 / (1 - late) - 1 / (1 - early)) / (double)span : 0;
}

static double largest_increment(const sequence *q, size_t first, size_t beyond)
{
    double largest = 0;
    for (size_t m = first; m < beyond; m++) {
        largest = larger(largest, fabs(increment(q, m)));
    }
    return largest;
}

static bool diverges(const sequence *q, size_t clear)
{
    const size_t count = q->count;
    const size_t span = count / 4;
    bool one_sign = true;
    for (size_t m = count - span; m < count; m++) {
        one_sign &= ratio_at(q, m) > 0;
    }
    if (!one_sign) {
        return largest_increment(q, count - span, count) >
               0.7 * largest_increment(q, count - 2 * span, count - span);
    }
    /* The last term is blurred, but it does show a pole that lies just beyond the end. */
    return ratio_at(q, count - 1) > 0.9 &&
           (ratio_at(q, clear) >= DIVERGENT_RATIO || drift(q, clear) > 0.95);
}

/* How far an estimate is from its neighbours of the same order; NaN if it has too few. */
static double scatter(const double *row, size_t m, size_t count)
{
    const double behind = fabs(row[m] - row[m - 1]) + fabs(row[m - 1] - row[m - 2]);
    return m + 1 < count ? larger(fabs(row[m + 1] - row[m]), behind) : behind;
}

/* Early terms are the sharpest, but may follow a law that breaks down nearer the end. So every
 * later term must bear an estimate out, at some order, within its blur. */
static bool is_borne_out(const sequence *q, const estimates *table, size_t m, limit candidate,
                         double amplification)
{
    for (size_t later = m + 1; later < q->count; later++) {
        const double blur = q->blur[later] * fabs(increment(q, later)) + q->noise;
        const double allowed = 2 * candidate.error + amplification * blur;
        bool agrees = false;
        for (size_t p = 0; p < ORDERS; p++) {
            agrees |= fabs(table->at[p][later] - candidate.value) <= allowed;
        }
        if (!agrees) {
            return false;
        }
    }
    return true;
}

static limit best_estimate(const sequence *q, double ratio)
{
    estimates table;
    fill_epsilon_table(q, &table);
    const double slowness = 1 / (1 - clamp(ratio, 0, DIVERGENT_RATIO));
    limit best = {.value = q->sum[q->count - 1], .error = HUGE_VAL, .ratio = ratio};
    /* Blur stays in all later sums, where their scatter cannot show it. */
    double blurred = 0;
    for (size_t m = 2; m < q->count; m++) {
        blurred = hypot(blurred, q->blur[m] * increment(q, m));
        for (size_t p = 0; p < ORDERS; p++) {
            const limit candidate = {.value = table.at[p][m],
                                     .error =
                                         scatter(table.at[p], m, q->count) * slowness + blurred,
                                     .ratio = ratio};
            if (candidate.error < best.error &&
                is_borne_out(q, &table, m, candidate, 8 * slowness * slowness)) {
                best = candidate;
            }
        }
    }
    best.error += slowness * spacing(best.value);
    return best;
}

limit odl_find_limit(const sequence *q)
{
    const double last = q->sum[q->count - 1];
    if (largest_increment(q, q->count - 3, q->count) <= q->noise) {
        return (limit){.value = last, .error = 3 * largest_increment(q, q->count - 3, q->count)};
    }
    const size_t clear = last_clear_term(q);
    if (diverges(q, clear)) {
        return (limit){.value = last, .error = HUGE_VAL, .divergent = true};
    }
    const double ratio = ratio_at(q, clear);
    limit best = best_estimate(q, ratio < 1 ? ratio : ratio_at(q, q->count - 1));
    /* On a sequence that converges like a power of k the estimates agree with each other far
     * better than with the limit. */
    const double remainder = fabs(best.value - last);
    const double slowing = drift(q, clear);
    if (slowing > 0.01 && best.error > 1e-7 * remainder) {
        best.error += 2 * remainder * slowing / (1 - smaller(slowing, 0.95));
    }
    return best;
}
