/* A model read from a string, for the suites of the command's parser. */
#ifndef TESTS_CLI_LOADED_H
#define TESTS_CLI_LOADED_H

#include <model.h>

typedef struct loaded {
    source input;
    model system;
    bool is_valid;
} loaded;

/* The origin of the text is "model.ode". */
loaded *load_bytes(const char *bytes, size_t size);
loaded *load(const char *text);
void unload(loaded *subject);

/* The slopes of a valid model at one point. */
void slopes_at(const loaded *subject, double x, const double *y, double *dydx);
/* What the user would see. The caller frees it. */
char *report_of(const loaded *subject);

#endif
