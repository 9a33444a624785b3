/* A hash table from names in the source to indices, which keeps reading a model linear. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include "source.h"

#define NO_INDEX SIZE_MAX

typedef struct name_entry {
    span name; /* empty in a free slot */
    size_t index;
} name_entry;

/* Starts zeroed. Free `slots` afterwards. */
typedef struct name_table {
    name_entry *slots;
    size_t count, capacity;
} name_table;

/* NO_INDEX if the name is not there. */
size_t find_name(const name_table *table, const source *input, span name);
/* The name must be new. */
void add_name(name_table *table, const source *input, span name, size_t index);

#endif
