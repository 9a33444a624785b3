/* gnuplot is started without a shell, between nameless temporary files. It never learns the name
 * of the picture, and a run that fails leaves an earlier picture as it was. */
#include "gnuplot.h"

#include "base/complain.h"
#include "base/interrupts.h"
#include "script.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { EXIT_NOT_FOUND = 127 }; /* how some systems report a failed exec from posix_spawn */

/* The standard streams of gnuplot. */
typedef struct streams {
    FILE *script, *image, *messages;
} streams;

/* Returns 0 or an errno value. */
static int start_gnuplot(const streams *files, pid_t *child)
{
    /* gnuplot reads a named file ten times as fast as its standard input. */
    static char name[] = "gnuplot", ignore_user_settings[] = "-d", script[] = "/dev/stdin";
    char *const arguments[] = {name, ignore_user_settings,
                               access("/dev/fd/2", F_OK) == 0 ? script : NULL, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0) {
        return error;
    }
    FILE *const in_order[] = {files->script, files->image, files->messages};
    for (int target = STDIN_FILENO; target <= STDERR_FILENO && error == 0; target++) {
        error = posix_spawn_file_actions_adddup2(&actions, fileno(in_order[target]), target);
    }
    if (error == 0) {
        error = posix_spawnp(child, name, &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Likewise. gnuplot inherits the held signals, so it is for us alone to end it. */
static int run_gnuplot(const streams *files, int *status)
{
    pid_t child = 0;
    hold_interrupts(true);
    int error = start_gnuplot(files, &child);
    end_at_interrupt_with(error == 0 ? child : 0);
    hold_interrupts(false);
    if (error == 0 && waitpid(child, status, 0) < 0) {
        error = errno;
    }
    end_at_interrupt_with(0);
    return error;
}

static bool copy(FILE *from, FILE *to)
{
    char block[BUFSIZ];
    rewind(from);
    while (!feof(from) && !ferror(from) && !ferror(to)) {
        fwrite(block, 1, fread(block, 1, sizeof block, from), to);
    }
    return !ferror(from) && !ferror(to);
}

static bool render(const figure *picture, const streams *files)
{
    write_script(picture, files->script);
    if (fflush(files->script) != 0 || ferror(files->script)) {
        return complain("cannot write a temporary file for gnuplot: %s", strerror(errno));
    }
    rewind(files->script);
    int status = 0;
    const int error = run_gnuplot(files, &status);
    if (error == ENOENT || (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NOT_FOUND)) {
        return complain("plots need gnuplot, which is not on the PATH. Install it with "
                        "'apt install gnuplot-nox', 'dnf install gnuplot' or 'brew install "
                        "gnuplot', or from http://www.gnuplot.info");
    }
    if (error != 0) {
        return complain("cannot run gnuplot: %s", strerror(error));
    }
    if (status != 0) {
        copy(files->messages, stderr);
        return complain("gnuplot could not draw the plot");
    }
    return true;
}

/* gnuplot leaves the last line of a text picture open. */
static bool finish_line(FILE *image)
{
    return (fseek(image, -1, SEEK_END) == 0 && fgetc(image) == '\n') || putchar('\n') != EOF;
}

static bool deliver(const plot_style *style, FILE *image)
{
    if (style->format == PLOT_TERMINAL) {
        return copy(image, stdout) && finish_line(image);
    }
    FILE *file = fopen(style->path, "wb");
    const bool copied = file && copy(image, file);
    const bool closed = file && fclose(file) == 0;
    return (copied && closed) || complain("cannot write %s: %s", style->path, strerror(errno));
}

static void discard(FILE *file)
{
    if (file) {
        fclose(file);
    }
}

bool draw_figure(const figure *picture)
{
    const plot_style *style = picture->style;
    if (is_empty(figure_width(picture))) {
        return complain("nothing to plot: no point is finite%s",
                        style->log_x || style->log_y ? " and positive, as --log needs" : "");
    }
    const streams files = {tmpfile(), tmpfile(), tmpfile()};
    const bool drawn = files.script && files.image && files.messages
                           ? render(picture, &files) && deliver(style, files.image)
                           : complain("cannot create a temporary file: %s", strerror(errno));
    discard(files.script);
    discard(files.image);
    discard(files.messages);
    return drawn;
}
