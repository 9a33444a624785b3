#include "destination.h"

#include <errno.h>
#include <string.h>

static void note_result(destination *out, bool succeeded)
{
    if (!succeeded && out->error == 0) {
        out->error = errno != 0 ? errno : EIO;
    }
}

static bool report(const destination *out)
{
    return out->error == 0 || complain("cannot write to %s: %s", out->name, strerror(out->error));
}

bool destination_open(destination *out, const char *path)
{
    const bool is_file = path && strcmp(path, "-") != 0;
    atomic_init(&out->error, 0);
    out->name = is_file ? path : "standard output";
    out->stream = is_file ? fopen(path, "w") : stdout;
    note_result(out, out->stream != NULL);
    return report(out);
}

bool destination_close(destination *out)
{
    note_result(out, (out->stream == stdout ? fflush(stdout) : fclose(out->stream)) == 0);
    return report(out);
}

void destination_write(destination *out, const byte_list *text)
{
    if (text->count > 0 && out->error == 0) {
        note_result(out, fwrite(text->items, 1, text->count, out->stream) == text->count);
    }
}

void destination_flush(destination *out)
{
    note_result(out, fflush(out->stream) == 0);
}
