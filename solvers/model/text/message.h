/* Faults and warnings as text that is safe to show on a terminal. */
#ifndef ODELET_MODEL_MESSAGE_H
#define ODELET_MODEL_MESSAGE_H

#include "source.h"

/* Text that does not fit is cut between characters. */
typedef struct {
    char *text; /* may be NULL if there is no room */
    size_t room;
} message_buffer;

/* Control characters become '?'. Returns the columns taken. */
size_t odl_echo(message_buffer *out, const char *text, size_t size);
/* The place and cause of the fault, its line, and a caret. */
void odl_write_fault(const source *input, message_buffer out);
void odl_write_warnings(const source *input, message_buffer out);
void odl_warn(source *input, size_t at, const char *cause);

#endif
