#include "names.h"

enum { FIRST_CAPACITY = 64 }; /* a power of two that small models never outgrow */

/* Byte i of a name in which every micro sign has become a mu. Both take two bytes. */
static unsigned char folded(const char *name, size_t length, size_t i)
{
    static const char micro[] = "\xC2\xB5";
    static const char mu[] = "\xCE\xBC";
    if (name[i] == micro[0] && i + 1 < length && name[i + 1] == micro[1]) {
        return (unsigned char)mu[0];
    }
    return (unsigned char)(name[i] == micro[1] && i > 0 && name[i - 1] == micro[0] ? mu[1]
                                                                                   : name[i]);
}

static bool are_alike(const char *a, const char *b, size_t length)
{
    size_t i = 0;
    while (i < length && folded(a, length, i) == folded(b, length, i)) {
        i++;
    }
    return i == length;
}

bool odl_same_name(const source *input, span a, span b)
{
    const size_t length = a.end - a.begin;
    return b.end - b.begin == length &&
           are_alike(input->text.items + a.begin, input->text.items + b.begin, length);
}

/* FNV-1a, with the high half folded in because a slot is chosen by the low bits. */
static size_t hash(const char *name, size_t length)
{
    uint64_t value = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++) {
        value = (value ^ folded(name, length, i)) * 0x100000001B3U;
    }
    return (size_t)(value ^ value >> 32);
}

size_t odl_find_name(const name_table *table, const char *text, const char *name, size_t length)
{
    const size_t mask = table->capacity - 1;
    size_t alike = NO_INDEX;
    for (size_t i = hash(name, length) & mask; table->count > 0 && !is_empty(table->slots[i].name);
         i = (i + 1) & mask) {
        const name_entry *const slot = &table->slots[i];
        if (slot->name.end - slot->name.begin != length) {
            continue;
        }
        if (memcmp(text + slot->name.begin, name, length) == 0) {
            return slot->index;
        }
        alike = are_alike(text + slot->name.begin, name, length) ? slot->index : alike;
    }
    return alike;
}

static void insert(name_table *table, const char *text, name_entry entry)
{
    const size_t mask = table->capacity - 1;
    size_t i = hash(text + entry.name.begin, entry.name.end - entry.name.begin) & mask;
    while (!is_empty(table->slots[i].name)) {
        i = (i + 1) & mask;
    }
    table->slots[i] = entry;
}

void odl_add_name(pool *memory, name_table *table, const char *text, span name, size_t index)
{
    const name_table old = *table;
    if (2 * old.count >= old.capacity) {
        table->capacity = old.capacity > 0 ? 2 * old.capacity : FIRST_CAPACITY;
        table->slots = odl_take(memory, table->capacity, sizeof *table->slots);
        for (size_t i = 0; i < old.capacity; i++) {
            if (!is_empty(old.slots[i].name)) {
                insert(table, text, old.slots[i]);
            }
        }
        odl_give_back(memory, old.slots);
    }
    insert(table, text, (name_entry){name, index});
    table->count++;
}
