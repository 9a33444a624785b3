/* What the command line asks of every section. */
#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_PATTERNS = 32 };

typedef struct options {
    const char *patterns[MAX_PATTERNS]; /* of problem names; none selects all */
    size_t pattern_count;
    const char *directory; /* for CSV and Markdown files, or NULL */
    bool quick;
} options;

bool options_select(const options *chosen, const char *problem);

/* How long to spend on repeated timings that deserve `seconds` in a full run. */
double options_patience(const options *chosen, double seconds);

#endif
