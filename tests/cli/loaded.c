#include "loaded.h"

#include <program.h>
#include <statements.h>
#include <stdlib.h>
#include <string.h>

loaded *load_bytes(const char *bytes, size_t size)
{
    loaded *subject = allocate(1, sizeof *subject);
    subject->system.input = &subject->input;
    subject->is_valid =
        source_add(&subject->input, "model.ode", bytes, size) && read_statements(&subject->system);
    return subject;
}

loaded *load(const char *text)
{
    return load_bytes(text, strlen(text));
}

void unload(loaded *subject)
{
    model_free(&subject->system);
    source_free(&subject->input);
    free(subject);
}

void slopes_at(const loaded *subject, double x, const double *y, double *dydx)
{
    enum { LANE = 5 }; /* any one; the others hold zeros, so that mixing them up shows */
    const size_t n = subject->system.state_count;
    double points[ODELET_BATCH] = {[LANE] = x};
    double(*states)[ODELET_BATCH] = allocate(n, sizeof *states);
    double(*slopes)[ODELET_BATCH] = allocate(n, sizeof *slopes);
    for (size_t i = 0; i < n; i++) {
        states[i][LANE] = y[i];
    }
    program plan = program_for_equations(&subject->system);
    program_slopes(&plan, points, (const double(*)[ODELET_BATCH])states, slopes);
    for (size_t i = 0; i < n; i++) {
        dydx[i] = slopes[i][LANE];
    }
    program_free(&plan);
    free(states);
    free(slopes);
}

char *report_of(const loaded *subject)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        out_of_memory();
    }
    source_report(&subject->input, stream);
    fclose(stream);
    return text;
}
