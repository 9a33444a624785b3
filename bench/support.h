/* Small things that every part of the harness needs. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include <stddef.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Prints the cause and exits with status 1. */
__attribute__((noreturn)) PRINTF_LIKE(1) void die(const char *format, ...);

/* Zeroed memory, never NULL. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* Bytes that malloc has handed out and not got back; 0 where the C library does not tell. */
size_t heap_in_use(void);

typedef struct geometric_mean {
    double log_sum;
    size_t count;
} geometric_mean;

void mean_add(geometric_mean *mean, double value);
double mean_value(geometric_mean mean); /* NaN if nothing was added */

#endif
