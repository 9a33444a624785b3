#include "dependencies.h"

#include "derivative.h"

#include <stdlib.h>

enum { CIRCLE_TEXT_BYTES = 200 }; /* a longer circle is cut short in the message */

static span hull(span a, span b)
{
    if (a.begin == a.end || b.begin == b.end) {
        return a.begin == a.end ? b : a;
    }
    return (span){a.begin < b.begin ? a.begin : b.begin, a.end > b.end ? a.end : b.end};
}

void settle(model *system, definition *entry)
{
    for (size_t i = entry->code.begin; i < entry->code.end; i++) {
        instruction *step = &system->code.items[i];
        if (step->op == OP_STATE) {
            entry->states = hull(entry->states, (span){step->index, step->index + 1});
        } else if (step->op == OP_DEFINITION) {
            const definition *used = &system->definitions[step->index];
            entry->states = hull(entry->states, used->states);
            if (!used->varies) {
                *step = (instruction){.op = OP_NUMBER, .number = used->value};
            }
        }
        entry->varies = entry->varies || reads_input(step);
    }
    if (!entry->varies) {
        entry->value = code_run(&system->code, entry->code, &(code_inputs){0}).lane[0];
    }
}

void settle_in_sequence(model *system, size_t index)
{
    settle(system, &system->definitions[index]);
    system->sequence = reserve(system->sequence, &system->sequence_capacity,
                               system->sequence_count + 1, sizeof *system->sequence);
    system->sequence[system->sequence_count++] = index;
}

typedef enum visit { UNSEEN, ON_PATH, SETTLED } visit;

/* A depth-first search with its own stack, since a chain of definitions may be a million long. */
typedef struct search {
    model *system;
    visit *visits;
    size_t *scanned; /* for each definition, how many instructions have been followed */
    size_t *path;
    size_t length;
} search;

static bool refuse_circle(const search *walk, const instruction *closing)
{
    size_t first = 0;
    while (walk->path[first] != closing->index) {
        first++;
    }
    byte_list circle = {0};
    for (size_t i = first; i < walk->length && circle.count < CIRCLE_TEXT_BYTES; i++) {
        const definition *entry = &walk->system->definitions[walk->path[i]];
        append_name(&circle, walk->system->input, entry->name, entry->order);
        append_text(&circle, " -> ");
        if (circle.count >= CIRCLE_TEXT_BYTES && i + 1 < walk->length) {
            append_text(&circle, "... -> ");
        }
    }
    const definition *again = &walk->system->definitions[closing->index];
    append_name(&circle, walk->system->input, again->name, again->order);
    source_fail(walk->system->input, closing->at, "circular definition: %s", circle.items);
    free(circle.items);
    return false;
}

static void enter(search *walk, size_t index)
{
    if (walk->visits[index] == UNSEEN) {
        walk->visits[index] = ON_PATH;
        walk->path[walk->length++] = index;
    }
}

static bool settle_from(search *walk, size_t root)
{
    enter(walk, root);
    while (walk->length > 0) {
        const size_t index = walk->path[walk->length - 1];
        const span code = walk->system->definitions[index].code;
        const size_t next = code.begin + walk->scanned[index]++;
        if (next == code.end) {
            settle_in_sequence(walk->system, index);
            walk->visits[index] = SETTLED;
            walk->length--;
            continue;
        }
        const instruction *step = &walk->system->code.items[next];
        if (step->op == OP_DEFINITION) {
            if (walk->visits[step->index] == ON_PATH) {
                return refuse_circle(walk, step);
            }
            enter(walk, step->index);
        }
    }
    return true;
}

bool settle_all(model *system)
{
    const size_t count = system->definition_count;
    search walk = {.system = system,
                   .visits = allocate(count, sizeof *walk.visits),
                   .scanned = allocate(count, sizeof *walk.scanned),
                   .path = allocate(count, sizeof *walk.path)};
    bool settled = true;
    for (size_t i = 0; i < count && settled; i++) {
        settled = settle_from(&walk, i);
    }
    free(walk.visits);
    free(walk.scanned);
    free(walk.path);
    return settled;
}

static void widen(size_t *width, size_t from, size_t to)
{
    if (to > from && to - from > *width) {
        *width = to - from;
    }
}

band jacobian_band(const model *system)
{
    band result = {0, 0};
    for (size_t i = 0; i < system->definition_count; i++) {
        const definition *entry = &system->definitions[i];
        if (entry->order > 1) {
            widen(&result.upper, 0, 1); /* each lower derivative's slope is the next state */
        }
        if (entry->order > 0 && entry->states.end > entry->states.begin) {
            const size_t row = entry->first_state + entry->order - 1;
            widen(&result.lower, entry->states.begin, row);
            widen(&result.upper, row, entry->states.end - 1);
        }
    }
    return result;
}
