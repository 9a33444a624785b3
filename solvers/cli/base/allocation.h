/* Allocation for a short-lived command: running out of memory ends it with a message. */
#ifndef CLI_ALLOCATION_H
#define CLI_ALLOCATION_H

#include "complain.h"

#include <stddef.h>

_Noreturn void out_of_memory(void);
/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t size);
/* Returns `items`, moved if necessary so that it holds `needed` items. */
void *reserve(void *items, size_t *capacity, size_t needed, size_t size);

typedef struct number_list {
    double *items;
    size_t count, capacity;
} number_list;

void append_number(number_list *list, double value);

typedef struct byte_list {
    char *items; /* followed by a NUL once anything has been appended */
    size_t count, capacity;
} byte_list;

void append_bytes(byte_list *list, const char *bytes, size_t count);
void append_text(byte_list *list, const char *text);
void append_format(byte_list *list, const char *format, ...) PRINTF_LIKE(2);

#endif
