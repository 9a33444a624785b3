/* Reads one column of a table, as people and spreadsheets save it, against the first. */
#ifndef ODELET_MODEL_SERIES_H
#define ODELET_MODEL_SERIES_H

#include <odelet.h>
#include <stddef.h>

typedef struct {
    size_t count;
    double *x, *y;                /* one malloc block: free(x) */
    size_t first_line, last_line; /* of the rows with the lowest and highest x */
} series;

typedef struct {
    const char *name; /* a header's text, or NULL */
    size_t number;    /* counted from 1; used if name is NULL */
} series_column;

typedef struct {
    size_t line; /* from 1; 0 if no line is to blame */
    char cause[400];
} series_fault;

/* `text` is valid UTF-8 with \n line ends, no byte-order mark and a NUL after `size` bytes.
 * Returns ODELET_OK with two or more finite points whose x rises strictly, ODELET_BAD_ARGUMENT
 * with the fault, or ODELET_NO_MEMORY. A failure leaves nothing to free. */
odelet_status odl_read_series(const char *text, size_t size, series_column wanted, series *result,
                              series_fault *fault);

#endif
