/* Splits a table into rows and fields, and sums each row up, so that none needs storing. */
#ifndef ODELET_MODEL_FIELDS_H
#define ODELET_MODEL_FIELDS_H

#include "numerals.h"
#include "series.h"

/* Separators that are runs of blanks: any run, or one that is more than a space between words. */
enum { BLANKS = ' ', WIDE_BLANKS = '\n' };

typedef struct {
    const char *at;
    size_t line;
    char separator;
    series_column wanted; /* a name is looked for in every row, and overrides the number */
} row_reader;

/* Fields come without their quotes and surrounding blanks, and are empty if the row lacks them. */
typedef struct {
    span text, x, second, y;
    size_t line;
    size_t fields, last_filled, last_number; /* columns, counted from 1 */
    size_t matches, last_match;              /* of the wanted name */
    unsigned marks;                          /* that some field can only be read with */
    bool may_be_split;                       /* up to y, two fields together make a number */
    bool hides_rows;                         /* quotes enclose a line that looks like data */
} table_row;

/* Skips comments and empty rows. Returns false at the end of the text. */
bool odl_next_row(row_reader *reader, table_row *row);

#endif
