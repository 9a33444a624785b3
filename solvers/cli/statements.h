/* Reads the statements of a model. */
#ifndef CLI_STATEMENTS_H
#define CLI_STATEMENTS_H

#include "model.h"

/* Reads all the text that the model's source holds so far. */
bool read_statements(model *system);

#endif
