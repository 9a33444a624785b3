#include "complain.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 8192 }; /* room for the longest path and a cause */

static bool write_message(char *message, bool keeps_lines)
{
    for (char *c = message; *c; c++) {
        if (iscntrl((unsigned char)*c) && !(keeps_lines && *c == '\n')) {
            *c = '?';
        }
    }
    fprintf(stderr, "odelet: %s\n", message);
    return false;
}

bool complain(const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return write_message(message, false);
}

bool complain_in_lines(const char *message)
{
    char copy[MESSAGE_SIZE];
    snprintf(copy, sizeof copy, "%s", message);
    return write_message(copy, true);
}
