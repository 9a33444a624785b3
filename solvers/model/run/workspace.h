/* A model as the system of a run. */
#ifndef ODELET_MODEL_WORKSPACE_H
#define ODELET_MODEL_WORKSPACE_H

#include "model.h"

/* Fills in the model's `system`, once all else is there. */
void odl_describe_system(odelet_model *m);

#endif
