#include "pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef union pool_block {
    struct {
        union pool_block *previous, *next;
    };
    max_align_t alignment;
} block;

/* Makes a block's neighbours point to it. */
static void *link_block(pool *memory, block *b)
{
    *(b->previous ? &b->previous->next : &memory->blocks) = b;
    if (b->next) {
        b->next->previous = b;
    }
    return b + 1;
}

static size_t block_bytes(const pool *memory, size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size) {
        longjmp(*memory->escape, ESCAPE_NO_MEMORY);
    }
    return sizeof(block) + count * size;
}

void *odl_take(pool *memory, size_t count, size_t size)
{
    block *const b = calloc(1, block_bytes(memory, count, size));
    if (!b) {
        longjmp(*memory->escape, ESCAPE_NO_MEMORY);
    }
    b->next = memory->blocks;
    return link_block(memory, b);
}

void *odl_reserve(pool *memory, void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed > 2 * *capacity ? needed : 2 * *capacity;
    if (!items) {
        return odl_take(memory, *capacity, size);
    }
    block *const moved = realloc((block *)items - 1, block_bytes(memory, *capacity, size));
    if (!moved) {
        longjmp(*memory->escape, ESCAPE_NO_MEMORY);
    }
    return link_block(memory, moved);
}

void odl_give_back(pool *memory, void *items)
{
    if (items) {
        block *const b = (block *)items - 1;
        *(b->previous ? &b->previous->next : &memory->blocks) = b->next;
        if (b->next) {
            b->next->previous = b->previous;
        }
        free(b);
    }
}

void odl_pool_free(pool *memory)
{
    while (memory->blocks) {
        block *const first = memory->blocks;
        memory->blocks = first->next;
        free(first);
    }
}

void odl_append_bytes(pool *memory, byte_list *list, const char *bytes, size_t count)
{
    RESERVE(memory, *list, list->count + count + 1);
    if (count > 0) {
        memcpy(list->items + list->count, bytes, count);
    }
    list->count += count;
    list->items[list->count] = '\0';
}

void odl_append_text(pool *memory, byte_list *list, const char *text)
{
    odl_append_bytes(memory, list, text, strlen(text));
}
