/* table("rain.csv"), table("rain.csv", 3) and table("rain.csv", "mm"). */
#ifndef ODELET_MODEL_TABLE_CALL_H
#define ODELET_MODEL_TABLE_CALL_H

#include "reading.h"

/* From after the opening parenthesis. Reads the file, and returns the table's number. */
size_t odl_read_table_call(reading *r, lexer *tokens);

#endif
