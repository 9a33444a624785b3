/* The first pass: finds the statements, and declares what their left sides name. */
#ifndef ODELET_MODEL_DECLARE_H
#define ODELET_MODEL_DECLARE_H

#include "reading.h"

void odl_declare_all(reading *r);
/* Which state a start or a reset sets. */
size_t odl_state_named(reading *r, derivative subject, const char *what);

#endif
