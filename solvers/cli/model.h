/* A model: named formulas, and the first-order system that its equations make. An equation of
 * order m owns m consecutive states, y to y^(m-1), and its formula defines y^(m). */
#ifndef CLI_MODEL_H
#define CLI_MODEL_H

#include "code.h"
#include "names.h"

typedef struct definition {
    span name;    /* empty for a formula from an option */
    size_t order; /* 0 unless it is an equation */
    size_t first_state;
    bool takes_variable; /* may be written as y(t) */
    span code;
    /* The rest is known once the definition is settled. */
    bool varies;
    double value; /* if it does not vary */
    span states;  /* the smallest range that holds every state it depends on */
} definition;

/* Starts zeroed but for `input`. */
typedef struct model {
    source *input;
    name_table names;
    definition *definitions;
    size_t definition_count, definition_capacity;
    size_t *sequence; /* the settled definitions, each after those that it uses */
    size_t sequence_count, sequence_capacity;
    code_buffer code;
    span variable; /* the independent one; empty until the text names it */

    size_t state_count;
    double start;
    size_t curve_count;
    span *initial; /* for each state, its one value or one per curve in `initial_values` */
    number_list initial_values;
} model;

/* Returns the index of the new definition. */
size_t model_add(model *system, definition entry);
/* NULL if the model does not define the name. */
const definition *model_find(const model *system, span name);
void model_initial_state(const model *system, size_t curve, double *y);
void model_free(model *system);

/* Makes `name` the independent variable, unless that contradicts the text read so far. */
bool model_use_variable(model *system, span name);
/* Whether the name is the independent variable, or is x or t and free to become it. */
bool model_is_variable(const model *system, span name);
/* The name of the independent variable, or an empty string if x and t both name other things. */
void model_variable_name(const model *system, byte_list *name);
/* The name of a state, or of its derivative. */
void append_state(const model *system, size_t state, bool is_slope, byte_list *text);

#endif
