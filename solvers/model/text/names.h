/* A hash table from names in a text to indices, which keeps reading a model linear. The micro sign
 * and Greek mu are one letter, unless the table holds a name in both spellings. */
#ifndef ODELET_MODEL_NAMES_H
#define ODELET_MODEL_NAMES_H

#include "source.h"

#define NO_INDEX SIZE_MAX

typedef struct {
    span name; /* empty in a free slot */
    size_t index;
} name_entry;

typedef struct {
    name_entry *slots;
    size_t count, capacity;
} name_table;

/* NO_INDEX if the name is not there. `text` is what the table's spans refer to. */
size_t odl_find_name(const name_table *table, const char *text, const char *name, size_t length);
/* The name must be new. */
void odl_add_name(pool *memory, name_table *table, const char *text, span name, size_t index);
bool odl_same_name(const source *input, span a, span b);

#endif
