/* The state of reading a model. There are three passes, since statements come in any order: the
 * left sides declare the names, the right sides become postfix code, and that becomes the graph.
 *
 * An equation of order m owns m consecutive states, y to y^(m-1), and its formula defines y^(m). */
#ifndef ODELET_MODEL_READING_H
#define ODELET_MODEL_READING_H

#include "derivative.h"
#include "model/run/model.h"

typedef enum {
    TERM_NUMBER,
    TERM_X,
    TERM_STATE,
    TERM_DEFINITION,
    TERM_PARAMETER,
    TERM_OPERATION,
    TERM_TABLE,         /* at x */
    TERM_STATE_AT,      /* y(0) */
    TERM_DEFINITION_AT, /* E(0), u(t - 1) or f(a, b) */
    TERM_LIST           /* takes the values of its items */
} term_kind;

typedef struct {
    term_kind kind;
    uint32_t at; /* in the source, whose size limit is far below 4 GiB */
    union {
        double number;
        size_t index; /* of what it refers to, or the opcode */
    };
} term;

typedef enum {
    DEFINES_NAME,
    DEFINES_FUNCTION,
    DEFINES_EQUATION,
    DEFINES_START,  /* an initial value */
    DEFINES_NOTHING /* a formula that stands by itself */
} definition_kind;

/* A formula is turned into nodes for the current point, or for the start, where all is constant. */
typedef enum { AT_CURRENT_POINT, AT_START, VIEWS } view;

typedef struct {
    definition_kind kind;
    span name;
    size_t at, formula_at;
    size_t order, first_state; /* of an equation; of a start, the derivative and its state */
    span parameters;           /* in the reading's */
    span code;
    bool has_table, is_used;
    node_id value[VIEWS]; /* NO_NODE until known */
    bool varies[VIEWS], is_open[VIEWS];
} definition;

typedef enum { STATES_DEFINITION, STATES_START, STATES_WHEN, STATES_AT } statement_kind;

typedef struct {
    statement_kind kind;
    odelet_text_kind origin;
    derivative subject;
    span argument;   /* the t of y'(t) = ..., or the text of the 0 in y(0) = ... */
    span parameters; /* of a function; of a start, if its point is one name */
    lexer point, rest;
    size_t definition; /* NO_INDEX once replaced */
    bool is_new;       /* a replacement that replaces nothing */
} statement;

/* Something of the model's that waits for a definition's node. */
typedef enum {
    FOR_OUTPUT,
    FOR_CONSTANT,
    FOR_POINT,
    FOR_ASSIGNMENT,
    FOR_CONDITION,
    FOR_INTEGRAND,
    FOR_LIST
} purpose;

typedef struct {
    purpose use;
    size_t definition, index;
} loose_formula;

typedef struct {
    size_t definition, at;
} wanted_parameter;

typedef struct {
    source input;
    odelet_model *model;
    graph *g;
    pool *scratch;
    LIST_OF(statement) statements;
    LIST_OF(definition) definitions;
    LIST_OF(span) parameters;
    LIST_OF(term) code;
    LIST_OF(loose_formula) loose;
    LIST_OF(wanted_parameter) wanted;
    name_table names;
    size_t state_count;
    size_t *equation_of, *start_of; /* for each state; a missing start is NO_INDEX */
    size_t start_point;             /* a definition, or NO_INDEX */
    span start_text;
    span variable;  /* the independent one; empty until the text names it */
    bool may_adopt; /* an unknown name as the variable */
    bool is_adopted;
    span visible; /* the parameters of the function that is being parsed */
    size_t table_bytes;
    double *loose_series; /* to be freed after an escape */
} reading;

#define REFUSE(r, at, ...) odl_refuse_text(&(r)->input, at, __VA_ARGS__)
#define TEXT_OF(r, part) SPAN_TEXT(&(r)->input, part)

/* NULL if the model does not define the name. */
definition *odl_find_definition(const reading *r, span name);
size_t odl_add_definition(reading *r, definition entry);
void odl_emit(reading *r, term_kind kind, size_t at, size_t index);

/* Makes `name` the independent variable, unless that contradicts the text read so far. */
void odl_use_variable(reading *r, span name);
/* Whether the name is the independent variable, or is x or t and free to become it. */
bool odl_is_variable(const reading *r, span name);
/* Keeps a name and `order` primes among the model's spellings, and returns its place there. */
size_t odl_spell(reading *r, span name, size_t order);

static inline bool is_x_or_t(const reading *r, span name)
{
    return span_is(&r->input, name, "x") || span_is(&r->input, name, "t");
}

static inline size_t parameter_count(const definition *entry)
{
    return entry->parameters.end - entry->parameters.begin;
}

#endif
