/* What depends on what: the order of evaluation, constants, circles and the Jacobian's band. */
#ifndef CLI_DEPENDENCIES_H
#define CLI_DEPENDENCIES_H

#include "model.h"

/* Works out whether the formula varies, and its value or the states it reads. The definitions that
 * it uses must be settled. */
void settle(model *system, definition *entry);
/* Settles a definition and appends it to the model's sequence. */
void settle_in_sequence(model *system, size_t index);
/* Does so for every definition, or refuses a circular one. */
bool settle_all(model *system);

typedef struct band {
    size_t lower, upper; /* as in odelet_set_band */
} band;

band jacobian_band(const model *system);

#endif
