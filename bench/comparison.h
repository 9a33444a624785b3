/* Ratios between two teams of a finished race. A case is one problem at one target, or at
 * one of the usual tolerances. */
#ifndef BENCH_COMPARISON_H
#define BENCH_COMPARISON_H

#include "race.h"
#include "report.h"

typedef struct pairing {
    const char *ours, *theirs;
} pairing;

typedef enum footing { EQUAL_ERROR, EQUAL_TOLERANCE } footing;

/* The means cover the cases that both teams reach. */
typedef struct comparison {
    geometric_mean speed_up;    /* their time over ours */
    geometric_mean evaluations; /* ours over theirs */
    size_t we_miss, they_miss;  /* cases */
    /* At equal tolerance only: */
    geometric_mean our_error, their_error; /* over rtol */
    geometric_mean loosening; /* the loosest rtol at which we match their error, over their rtol */
} comparison;

comparison compare_on(const race *r, pairing teams, footing basis, size_t problem);
comparison compare_overall(const race *r, pairing teams, footing basis);

/* A table with one row for each pairing added. */
table *summary_new(const char *name, const char *caption, footing basis);
void summary_add(table *summary, const race *r, pairing teams, footing basis);

double microseconds(const run *winner); /* NaN for NULL */

#endif
