#include "table_call.h"

#include "model/text/decode.h"
#include "model/text/input_limits.h"

#include <stdlib.h>

static void append_string(reading *r, pool *memory, byte_list *text, lexer *tokens)
{
    const span content = odl_string_content(tokens);
    odl_append_bytes(memory, text, r->input.text.items + content.begin,
                     content.end - content.begin);
    odl_advance(tokens);
}

/* A relative name in a model's file means a file beside it. */
static const char *read_path(reading *r, lexer *tokens)
{
    if (tokens->kind != TOKEN_STRING) {
        odl_unexpected(tokens, "the name of a file in double quotes");
    }
    const source_piece *const piece = odl_piece_at(&r->input, tokens->text.begin);
    const char *const slash =
        piece->kind == ODELET_TEXT_FILE ? strrchr(piece->given_name, '/') : NULL;
    byte_list path = {0};
    if (slash && r->input.text.items[odl_string_content(tokens).begin] != '/') {
        odl_append_bytes(&r->model->memory, &path, piece->given_name,
                         (size_t)(slash + 1 - piece->given_name));
    }
    append_string(r, &r->model->memory, &path, tokens);
    return path.items;
}

static series_column read_column(reading *r, lexer *tokens)
{
    if (!odl_accept(tokens, TOKEN_COMMA)) {
        return (series_column){.number = 2};
    }
    if (tokens->kind == TOKEN_STRING) {
        byte_list name = {0};
        append_string(r, r->scratch, &name, tokens);
        return (series_column){.name = name.items};
    }
    const double number = tokens->number;
    if (tokens->kind != TOKEN_NUMBER || number < 2 || number > MAX_TEXT_BYTES ||
        number != floor(number)) {
        odl_unexpected(tokens, "a column's name in double quotes, or its number from 2 on");
    }
    odl_advance(tokens);
    return (series_column){.number = (size_t)number};
}

static series load(reading *r, const char *path, series_column column, size_t at)
{
    const byte_list bytes = odl_read_file(&r->input, path, at);
    r->table_bytes += bytes.count;
    if (r->table_bytes > (size_t)MAX_ALL_TABLES_MIB * MIB || r->g->tables.count == MAX_TABLES) {
        REFUSE(r, at, "a model may read at most %d tables, and %d MiB in all", MAX_TABLES,
               MAX_ALL_TABLES_MIB);
    }
    byte_list text = {0};
    odl_decode(r->scratch, bytes.items, bytes.count, &text);
    odl_give_back(r->scratch, bytes.items);
    series rows;
    series_fault found;
    const odelet_status status = odl_read_series(text.items, text.count, column, &rows, &found);
    odl_give_back(r->scratch, text.items);
    if (status == ODELET_NO_MEMORY) {
        longjmp(*r->scratch->escape, ESCAPE_NO_MEMORY);
    }
    if (status != ODELET_OK && found.line > 0) {
        REFUSE(r, at, "%.500s, line %zu: %s", path, found.line, found.cause);
    }
    if (status != ODELET_OK) {
        REFUSE(r, at, "%.500s: %s", path, found.cause);
    }
    return rows;
}

size_t odl_read_table_call(reading *r, lexer *tokens)
{
    const size_t at = tokens->text.begin;
    const char *const path = read_path(r, tokens);
    const series_column column = read_column(r, tokens);
    odl_expect(tokens, TOKEN_CLOSE, "')'");

    const series rows = load(r, path, column, at);
    r->loose_series = rows.x;
    table kept = {rows, HUGE_VAL, -HUGE_VAL, path};
    kept.rows.x = odl_take(&r->model->memory, 2 * rows.count, sizeof(double));
    kept.rows.y = kept.rows.x + rows.count;
    for (size_t i = 0; i < rows.count; i++) {
        kept.rows.x[i] = rows.x[i];
        kept.rows.y[i] = rows.y[i];
        kept.lowest = smaller(kept.lowest, rows.y[i]);
        kept.highest = larger(kept.highest, rows.y[i]);
    }
    free(rows.x);
    r->loose_series = NULL;
    APPEND(&r->model->memory, r->g->tables, kept);
    return r->g->tables.count - 1;
}
