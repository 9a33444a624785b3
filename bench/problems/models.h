/* Published models of the kinds that CVODE's users solve. Each reference is from SciPy's Radau at
 * rtol 1e-13, and agrees with its LSODA to the digits claimed. */
#ifndef PROBLEMS_MODELS_H
#define PROBLEMS_MODELS_H

#include "ivp.h"

enum { MODEL_COUNT = 3 };

extern const ivp heart_model, ignition_model, pathway_model;

#endif
