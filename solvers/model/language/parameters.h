/* The constants and initial values to which sensitivities are wanted, and the derivatives by them.
 */
#ifndef ODELET_MODEL_PARAMETERS_H
#define ODELET_MODEL_PARAMETERS_H

#include "reading.h"

/* "k, y(0)" */
void odl_parse_parameters(reading *r, lexer *tokens);
/* Once all is lowered. */
void odl_differentiate_model(reading *r);

#endif
