/* Ratios between two teams of a finished race. A case is one problem at one target. */
#ifndef BENCH_COMPARISON_H
#define BENCH_COMPARISON_H

#include "race.h"
#include "report.h"

typedef struct pairing {
    const char *ours, *theirs;
} pairing;

/* The means cover the cases that both teams reach. */
typedef struct comparison {
    geometric_mean speed_up;    /* their time over ours */
    geometric_mean evaluations; /* ours over theirs */
    size_t we_miss, they_miss;  /* cases */
} comparison;

comparison compare_on(const race *r, pairing teams, size_t problem);
comparison compare_overall(const race *r, pairing teams);

/* A table with one row for each pairing added. */
table *summary_new(const char *name, const char *caption);
void summary_add(table *summary, const race *r, pairing teams);

double microseconds(const run *winner); /* NaN for NULL */

#endif
