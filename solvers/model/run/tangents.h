/* A model's derivatives by its parameters, as a run asks for them. */
#ifndef ODELET_MODEL_TANGENTS_H
#define ODELET_MODEL_TANGENTS_H

#include "model.h"

odl_derivatives odl_describe_derivatives(const odelet_model *m);

#endif
