#include "names.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 64 }; /* a power of two that small models never outgrow */

/* FNV-1a, with the high half folded in because a slot is chosen by the low bits. */
static size_t hash(const source *input, span name)
{
    uint64_t value = 0xCBF29CE484222325U;
    for (size_t i = name.begin; i < name.end; i++) {
        value = (value ^ (unsigned char)input->text.items[i]) * 0x100000001B3U;
    }
    return (size_t)(value ^ value >> 32);
}

static bool is_taken(const name_entry *slot)
{
    return slot->name.end > slot->name.begin;
}

static name_entry *slot_for(const name_table *table, const source *input, span name)
{
    const size_t mask = table->capacity - 1;
    size_t i = hash(input, name) & mask;
    while (is_taken(&table->slots[i]) && !spans_match(input, table->slots[i].name, name)) {
        i = (i + 1) & mask;
    }
    return &table->slots[i];
}

size_t find_name(const name_table *table, const source *input, span name)
{
    if (table->count == 0) {
        return NO_INDEX;
    }
    const name_entry *slot = slot_for(table, input, name);
    return is_taken(slot) ? slot->index : NO_INDEX;
}

static void grow(name_table *table, const source *input)
{
    const name_table old = *table;
    table->capacity = old.capacity > 0 ? 2 * old.capacity : FIRST_CAPACITY;
    table->slots = allocate(table->capacity, sizeof *table->slots);
    for (size_t i = 0; i < old.capacity; i++) {
        if (is_taken(&old.slots[i])) {
            *slot_for(table, input, old.slots[i].name) = old.slots[i];
        }
    }
    free(old.slots);
}

void add_name(name_table *table, const source *input, span name, size_t index)
{
    if (2 * table->count >= table->capacity) {
        grow(table, input);
    }
    *slot_for(table, input, name) = (name_entry){name, index};
    table->count++;
}
