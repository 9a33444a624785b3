/* Memory for reading a model. All that a pool has given is freed with it, so a fault or a lack of
 * memory can jump straight out of the parser's recursion. */
#ifndef ODELET_MODEL_POOL_H
#define ODELET_MODEL_POOL_H

#include <setjmp.h>
#include <stddef.h>

typedef enum { ESCAPE_FAULT = 1, ESCAPE_NO_MEMORY } escape_reason;

typedef struct {
    union pool_block *blocks;
    jmp_buf *escape;
} pool;

/* Zeroed, and never NULL. */
void *odl_take(pool *memory, size_t count, size_t size);
/* Returns `items`, moved if necessary so that it holds `needed` items. */
void *odl_reserve(pool *memory, void *items, size_t *capacity, size_t needed, size_t size);
void odl_give_back(pool *memory, void *items);
void odl_pool_free(pool *memory);

/* An array that grows. It starts zeroed. */
#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }
#define RESERVE(memory, list, needed)                                                              \
    ((list).items =                                                                                \
         odl_reserve(memory, (list).items, &(list).capacity, needed, sizeof *(list).items))
/* The item must not use the list. */
#define APPEND(memory, list, ...)                                                                  \
    (RESERVE(memory, list, (list).count + 1), (list).items[(list).count++] = (__VA_ARGS__))

/* Followed by a NUL once anything has been appended. */
typedef LIST_OF(char) byte_list;

void odl_append_bytes(pool *memory, byte_list *list, const char *bytes, size_t count);
void odl_append_text(pool *memory, byte_list *list, const char *text);

#endif
