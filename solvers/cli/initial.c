#include "initial.h"

#include "base/round_trip.h"
#include "values.h"

#include <math.h>

static bool has_initial_value(const model *system, size_t state)
{
    return system->initial[state].end > system->initial[state].begin;
}

static bool find_state(const model *system, derivative subject, size_t *state)
{
    source *input = system->input;
    const definition *entry = model_find(system, subject.name);
    if (!entry || entry->order == 0) {
        return source_fail(input, subject.name.begin, "%.*s has an initial value but no equation",
                           SPAN_TEXT(input, subject.name));
    }
    if (subject.order >= entry->order) {
        return source_fail(input, subject.name.begin,
                           "%.*s%s takes no initial value, because the equation is of order %zu",
                           SPAN_TEXT(input, subject.name), primes(subject.order), entry->order);
    }
    *state = entry->first_state + subject.order;
    if (has_initial_value(system, *state)) {
        return source_fail(input, subject.name.begin,
                           "repeated initial value: %.*s%s already has one",
                           SPAN_TEXT(input, subject.name), primes(subject.order));
    }
    return true;
}

static bool read_start(model *system, lexer *tokens)
{
    const size_t at = tokens->text.begin;
    double start = 0;
    if (!read_constant(system, tokens, &start) || !lexer_expect(tokens, TOKEN_CLOSE, "')'")) {
        return false;
    }
    if (isinf(start)) {
        return source_fail(system->input, at, "the starting point must be finite");
    }
    if (system->initial_values.count > 0 && start != system->start) {
        return source_fail(system->input, at,
                           "all initial values must be at one point, and an earlier one is at %s",
                           round_trip(system->start).text);
    }
    system->start = start;
    return true;
}

bool read_initial_value(model *system, lexer *tokens, derivative subject)
{
    size_t state = 0;
    if (!find_state(system, subject, &state) || !read_start(system, tokens) ||
        !lexer_expect(tokens, TOKEN_ASSIGN, "'='")) {
        return false;
    }
    const size_t at = tokens->text.begin;
    const size_t first = system->initial_values.count;
    if (!read_list(system, tokens, LIST_OR_NUMBER, &system->initial_values)) {
        return false;
    }
    const size_t count = system->initial_values.count - first;
    system->initial[state] = (span){first, first + count};
    if (count > 1) {
        if (system->curve_count > 1 && count != system->curve_count) {
            return source_fail(system->input, at,
                               "this list has %zu values, but an earlier one has %zu", count,
                               system->curve_count);
        }
        system->curve_count = count;
    }
    return true;
}

bool check_initial_values(const model *system)
{
    for (size_t i = 0; i < system->definition_count; i++) {
        const definition *entry = &system->definitions[i];
        for (size_t order = 0; order < entry->order; order++) {
            if (!has_initial_value(system, entry->first_state + order)) {
                return source_fail(system->input, entry->name.begin,
                                   "missing initial value: add %.*s%s(%s) = ...",
                                   SPAN_TEXT(system->input, entry->name), primes(order),
                                   round_trip(system->start).text);
            }
        }
    }
    return true;
}
