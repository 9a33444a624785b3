/* Messages on standard error. */
#ifndef CLI_COMPLAIN_H
#define CLI_COMPLAIN_H

#include <stdbool.h>

#if defined(__GNUC__)
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define PRINTF_LIKE(position)
#endif

/* Writes "odelet: ", the message and a newline. Returns false, for `return complain(...)`. */
bool complain(const char *format, ...) PRINTF_LIKE(1);

#endif
