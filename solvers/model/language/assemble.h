/* Lowers all that was parsed, checks the constants, and compiles the model. */
#ifndef ODELET_MODEL_ASSEMBLE_H
#define ODELET_MODEL_ASSEMBLE_H

#include "reading.h"

void odl_assemble(reading *r);

#endif
