/* Where the table goes: standard output, or the file of --output. */
#ifndef CLI_DESTINATION_H
#define CLI_DESTINATION_H

#include "base/allocation.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct destination {
    FILE *stream;
    const char *name;
    atomic_int error; /* errno of the first write that failed; any thread may look */
} destination;

/* NULL and "-" are standard output. Opening and closing complain if they return false. */
bool destination_open(destination *out, const char *path);
bool destination_close(destination *out);

void destination_write(destination *out, const byte_list *text);
void destination_flush(destination *out);

#endif
