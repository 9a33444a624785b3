/* Collects every text of the command line, and has the library make one model of them. */
#ifndef CLI_TEXTS_H
#define CLI_TEXTS_H

#include "options.h"

#include <odelet.h>

/* odelet_derived knows an integral's limits by these names, and an option's value by the option. */
#define LOWER_LIMIT "lower limit"
#define UPPER_LIMIT "upper limit"

/* Prints the model's warnings, or complains and returns NULL. */
odelet_model *read_model(const options *given);

#endif
