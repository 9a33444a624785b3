/* The condition of an event, as a formula that crosses 0. */
#ifndef ODELET_MODEL_CONDITION_H
#define ODELET_MODEL_CONDITION_H

#include "reading.h"

node_id odl_crossing(reading *r, node_id condition, size_t at, odelet_direction *direction);
_Noreturn void odl_refuse_condition(reading *r, size_t at);

#endif
