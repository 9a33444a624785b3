/* The linker's --wrap option sends the library's allocations through these. A program includes this
 * file once. */
#ifndef WATCHED_HEAP_H
#define WATCHED_HEAP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void *real_aligned_alloc(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void real_free(void *block) __asm__("__real_free");
void *watched_malloc(size_t size) __asm__("__wrap_malloc");
void *watched_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *watched_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void *watched_aligned_alloc(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
void watched_free(void *block) __asm__("__wrap_free");

static struct {
    atomic_long requests, live_blocks;
    atomic_size_t bytes_requested;
    long failing_request; /* counted from 1; 0 for none */
} heap;

static void watch_heap(long failing_request)
{
    heap.requests = 0;
    heap.bytes_requested = 0;
    heap.failing_request = failing_request;
}

static bool grant(size_t bytes)
{
    heap.bytes_requested += bytes;
    return ++heap.requests != heap.failing_request;
}

static void *counted(void *block)
{
    heap.live_blocks += block != NULL;
    return block;
}

void *watched_malloc(size_t size)
{
    return grant(size) ? counted(real_malloc(size)) : NULL;
}

void *watched_calloc(size_t count, size_t size)
{
    return grant(count * size) ? counted(real_calloc(count, size)) : NULL;
}

void *watched_realloc(void *block, size_t size)
{
    if (!block)
        return watched_malloc(size);
    return grant(size) ? real_realloc(block, size) : NULL;
}

void *watched_aligned_alloc(size_t alignment, size_t size)
{
    return grant(size) ? counted(real_aligned_alloc(alignment, size)) : NULL;
}

void watched_free(void *block)
{
    heap.live_blocks -= block != NULL;
    real_free(block);
}

#endif
