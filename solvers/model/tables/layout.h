/* Finds a table's separator, its header and where its data start. */
#ifndef ODELET_MODEL_LAYOUT_H
#define ODELET_MODEL_LAYOUT_H

#include "fields.h"

typedef struct {
    row_reader data;  /* at the first row of data, damaged or not; wants its column by number */
    table_row header; /* its line is 0 if there is none */
    bool named_twice; /* rows above the data give the wanted name to different columns */
} table_layout;

table_layout odl_find_layout(const char *text, series_column wanted);

bool odl_is_date_or_time(span field);

#endif
