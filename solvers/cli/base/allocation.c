#include "allocation.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void out_of_memory(void)
{
    complain("out of memory");
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    void *items = calloc(count > 0 ? count : 1, size);
    if (!items) {
        out_of_memory();
    }
    return items;
}

void *reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity) {
        return items;
    }
    /* Doubling keeps a run of appends linear. */
    void *moved = needed <= SIZE_MAX / 2 / size ? realloc(items, 2 * needed * size) : NULL;
    if (!moved) {
        out_of_memory();
    }
    *capacity = 2 * needed;
    return moved;
}

void append_number(number_list *list, double value)
{
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = value;
}

void append_bytes(byte_list *list, const char *bytes, size_t count)
{
    list->items = reserve(list->items, &list->capacity, list->count + count + 1, 1);
    memcpy(list->items + list->count, bytes, count);
    list->count += count;
    list->items[list->count] = '\0';
}

void append_text(byte_list *list, const char *text)
{
    append_bytes(list, text, strlen(text));
}

void append_format(byte_list *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        out_of_memory();
    }
    const size_t size = (size_t)length + 1;
    list->items = reserve(list->items, &list->capacity, list->count + size, 1);
    va_start(arguments, format);
    vsnprintf(list->items + list->count, size, format, arguments);
    va_end(arguments);
    list->count += (size_t)length;
}
