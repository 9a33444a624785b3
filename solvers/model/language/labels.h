/* The names by which a program and its messages know the parts of a model. */
#ifndef ODELET_MODEL_LABELS_H
#define ODELET_MODEL_LABELS_H

#include "reading.h"

/* `spelling` is a place in the model's spellings. */
void odl_list_name(reading *r, odelet_name_kind kind, size_t spelling);
void odl_label_text(reading *r, const source_piece *piece, label meaning);
const char *odl_event_name(reading *r, span condition);
/* Once all is lowered. */
void odl_label_definitions(reading *r);

#endif
