/* Models read from strings. These fixtures fail the test rather than return an error. */
#ifndef TESTS_MODEL_LOADED_H
#define TESTS_MODEL_LOADED_H

#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_ROOM = 4096 };

#define TEXT(kind, name, text) ((odelet_text){ODELET_TEXT_##kind, name, text, strlen(text)})
/* Stands for two arguments: a count and an array. */
#define TEXTS(...)                                                                                 \
    (sizeof((odelet_text[]){__VA_ARGS__}) / sizeof(odelet_text)), ((odelet_text[]){__VA_ARGS__})
#define MODEL(text) TEXT(STATEMENTS, NULL, text)

odelet_model *model_from(size_t count, const odelet_text *texts);
/* These free the model, which the solver must not mind. */
odelet_solver *solver_from(size_t count, const odelet_text *texts);
odelet_solver *solver_of(const char *text);

/* The message, which lasts until the next call of either. */
const char *refusal_of(size_t count, const odelet_text *texts);
const char *warnings_of(size_t count, const odelet_text *texts);
void assert_contains(const char *message, const char *part);
/* An @ marks the place of the caret, in a short line without wide characters. */
void assert_fault(const char *marked, const char *cause);

/* `expected` has the names with a | between them. */
void assert_names(const odelet_model *model, odelet_name_kind kind, const char *expected);
double derived(odelet_solver *s, const char *name, double x, const double *y);

/* Both begin at the model's own initial values. */
odelet_status run_to(odelet_solver *s, double x1, double *y);
void start_toward(odelet_solver *s, double x1, double *y);

/* Makes the tests run in an empty directory, which is removed afterward. */
void use_scratch_directory(TCase *tests);
void write_bytes(const char *path, const char *bytes, size_t size);
void write_text(const char *path, const char *text);
/* From UTF-8, by the C library's iconv. Returns the size. */
size_t encode(const char *encoding, const char *text, char *bytes, size_t room);

/* A seeded number below `bound`. */
size_t draw(uint64_t *state, size_t bound);

#endif
