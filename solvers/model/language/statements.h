/* The second pass: the right sides of statements, and the texts that are only formulas. */
#ifndef ODELET_MODEL_STATEMENTS_H
#define ODELET_MODEL_STATEMENTS_H

#include "reading.h"

void odl_parse_all(reading *r);

#endif
