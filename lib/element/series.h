/* How an element's series decays, judged from the sizes of its terms: |B_mu|, or the largest
 * weighted ones of all components. Terms go in pairs, since either parity may vanish. */
#ifndef ODELET_SERIES_H
#define ODELET_SERIES_H

#include "basis.h"
#include "scalar/scalar.h"

/* A series has stopped falling when its last quarter exceeds this share of the quarter before. It
 * then crosses a break, or shows noise, and the terms left out are no smaller than the last. */
#define PLATEAU 0.15

/* Sizes are in units of the slope, where s_mu is (P_(mu+1) - P_(mu-1)) / (2 mu + 1). */
typedef struct {
    double last;    /* term */
    double rate;    /* from one term to the next, there; at most 1 */
    double plateau; /* the last terms if the series has stopped falling, and else 0 */
    bool has_trend; /* there are enough terms to tell */
} series_tail;

/* The largest of the `width` terms before `end`. */
static inline double largest_before(const double *terms, size_t end, size_t width)
{
    double largest = 0;
    for (size_t mu = end - width; mu < end; mu++) {
        largest = larger(largest, fabs(terms[mu]));
    }
    return largest;
}

/* Whether the terms before `end` are more than that share of those `span` earlier. The last pair
 * shows it early, and the whole span is not small by luck. */
static inline bool falls_slower(const double *terms, size_t end, size_t span, double share)
{
    return largest_before(terms, end, 2) > share * largest_before(terms, end - span, 2) ||
           largest_before(terms, end, span) > share * largest_before(terms, end - span, span);
}

static inline series_tail tail_of(const double *terms, size_t count)
{
    const size_t quarter = count / 4;
    const double to_slope = 1 / (double)(2 * count - 1);
    const bool stopped = quarter >= 2 && falls_slower(terms, count, quarter, PLATEAU);
    const double last_pair = largest_before(terms, count, 2);
    const double before = count >= 4 ? largest_before(terms, count - 2, 2) : 0;
    return (series_tail){
        fabs(terms[count - 1]) * to_slope, smaller(rough_root_of_ratio(last_pair, before), 1),
        stopped ? largest_before(terms, count, quarter) * to_slope : 0, quarter >= 2};
}

/* The first term left out, if the series goes on falling as it does. It has the parity that the
 * residual at the element's end misses. */
static inline double next_term(series_tail tail)
{
    return tail.rate * tail.last;
}

/* Outside its element a series may diverge, and amplifies its noise. Like an asymptotic series, it
 * is best cut near its smallest pair of terms, as they are at tau. */
static inline size_t useful_terms(const double *sizes, size_t count, double tau)
{
    size_t terms = count;
    double growth = 1;
    double previous = sizes[1];
    double smallest = HUGE_VAL;
    UNROLLED
    for (size_t mu = 2; mu < count; mu++) {
        growth *= odl_recurrence[BASIS_U][mu].rise * tau;
        const double term = sizes[mu] * growth;
        const double pair = term + previous;
        terms = pair <= 2 * smallest ? mu + 1 : terms;
        smallest = smaller(pair, smallest);
        previous = term;
    }
    return terms;
}

#endif
