#include "support.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
#include <malloc.h>
#define HAVE_MALLINFO2
#endif

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("odelet-bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory) {
        die("out of memory");
    }
    return memory;
}

size_t heap_in_use(void)
{
#ifdef HAVE_MALLINFO2
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#else
    return 0;
#endif
}

void mean_add(geometric_mean *mean, double value)
{
    mean->log_sum += log(value);
    mean->count++;
}

double mean_value(geometric_mean mean)
{
    return mean.count > 0 ? exp(mean.log_sum / (double)mean.count) : NAN;
}
