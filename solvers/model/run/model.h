/* A model as it is kept: read-only once read, and without its text. */
#ifndef ODELET_MODEL_MODEL_H
#define ODELET_MODEL_MODEL_H

#include "model/graph/partials.h"
#include "model/switches/switch.h"
#include "model/text/names.h"

#include <odelet_system.h>
#include <stdatomic.h>
#include <stdlib.h>

/* An `at` is an offset in the text, for faults that show while it is still there. */

typedef struct {
    node_id first, last, step; /* the last two may be NO_NODE */
    size_t at;
} list_item;

typedef enum { LIST_OF_POINTS, LIST_OF_TIMES, LIST_OF_STARTS, LIST_SWEPT } list_role;

typedef struct {
    list_role role;
    span items;
    bool uses_curve;
    size_t at;
} value_list;

typedef enum {
    MUST_BE_NUMBER,
    MUST_BE_FINITE,
    MUST_BE_FINITE_POINT,
    MUST_BE_COMMON_START, /* the point of an initial value */
    MUST_BE_KNOWN_POINT   /* the 0 of y(0) in a formula */
} requirement_kind;

typedef struct {
    requirement_kind kind;
    node_id value;
    size_t at;
    size_t name; /* in `spellings`, or NO_INDEX */
} requirement;

typedef struct {
    size_t state;
    node_id value;
} assignment;

typedef struct {
    size_t times;      /* a list, or NO_INDEX for an event */
    node_id condition; /* of an event: rises through 0 */
    span assignments;
} reset;

/* What a program gets for a name. */
typedef struct {
    span values;     /* in `outputs` */
    size_t list;     /* instead, or NO_INDEX */
    size_t settable; /* the index of its OP_NAMED, or NO_INDEX; for a state, of its start */
} label;

/* For sensitivities. The quantities are the switches' margins, the events' conditions, the values
 * of assignments, the starts and x0, and the first value and the step of each item of a list. */
typedef struct {
    node_list parameters, switches;
    LIST_OF(bool) jumps, moves;
    node_list quantities;
    size_t first_assignment, first_start, first_item;
    node_list by_parameter; /* the derivatives of all quantities by the first, then by the next */
    node_list along;        /* their differentials in x and y */
    program dfdp;
    odl_derivatives described;
} model_derivatives;

struct odelet_model {
    atomic_size_t owners; /* the program, and each solver */
    pool memory;
    graph g;
    size_t point_slots; /* the varying nodes that are ever evaluated at one point come first */
    node_list slopes, starts;
    node_id x0;
    size_t settable_count; /* the starts, and then the constants */
    node_list per_curve;   /* the constant nodes that depend on the curve */

    LIST_OF(list_item) items;
    LIST_OF(value_list) lists;
    LIST_OF(requirement) requirements;
    LIST_OF(assignment) assignments;
    LIST_OF(reset) timed, conditional;
    LIST_OF(system_event) events; /* as `conditional` */

    byte_list spellings; /* of names, each with a NUL */
    LIST_OF(size_t) names[ODELET_NAME_PARAMETER + 1];
    size_t start_spelling; /* the "(0)" of y(0) */
    name_table defined, texts;
    LIST_OF(label) labels;
    node_list outputs;

    switch_set switches;
    program f, margins;
    partials jacobian;
    model_derivatives derivatives;
    odl_system system;
};

static inline void release_model(odelet_model *m)
{
    if (atomic_fetch_sub(&m->owners, 1) == 1) {
        odl_pool_free(&m->memory);
        free(m);
    }
}

#endif
