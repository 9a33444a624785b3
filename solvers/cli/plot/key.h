/* The lines of one panel, with their colours and their entries in the key. */
#ifndef CLI_KEY_H
#define CLI_KEY_H

#include "panels.h"

typedef struct keyed_line {
    const number_list *points;
    unsigned colour;
    byte_list title; /* empty if the key leaves it out */
} keyed_line;

typedef struct key {
    keyed_line *lines; /* none is empty */
    size_t count;
    const char *shared_label; /* of the panel's one formula; empty if it has several */
} key;

/* Of more than `most_entries` lines, which is at least 2, some are named at even intervals. */
key key_for(const figure *picture, const panels *layout, size_t panel, size_t most_entries);
/* The characters in the longest title. */
size_t key_width(const key *legend);
void key_free(key *legend);

#endif
