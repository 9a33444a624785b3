#include "lists.h"

#include "formula.h"

/* Until the code is lowered, a part that is there has the node 0. */
static list_item parse_item(reading *r, lexer *tokens)
{
    list_item item = {0, NO_NODE, NO_NODE, tokens->text.begin};
    odl_parse_formula(r, tokens);
    if (odl_accept(tokens, TOKEN_RANGE)) {
        odl_parse_formula(r, tokens);
        item.last = 0;
        if (at_word(tokens, "by")) {
            odl_advance(tokens);
            odl_parse_formula(r, tokens);
            item.step = 0;
        }
    }
    return item;
}

typedef struct {
    size_t first_tight; /* comma between two digits */
    bool has_spaced;
    bool all_thousands; /* as in 1,000,000 or 1,234,567.8 */
} comma_use;

static void note_comma(comma_use *commas, const lexer *tokens)
{
    const char *const rest = tokens->input->text.items + tokens->text.end;
    if (commas->first_tight == NOWHERE && odl_at_decimal_comma(tokens)) {
        commas->first_tight = tokens->text.begin;
    }
    commas->has_spaced |= next_token(*tokens).text.begin > tokens->text.end;
    commas->all_thousands &= odl_at_decimal_comma(tokens) && strspn(rest, "0123456789") == 3;
}

/* Even where a list is certain, "1,5, 2,5" is more likely two values than four. */
static void check_commas(reading *r, comma_use commas, size_t count, bool must_be_list)
{
    const bool is_list = must_be_list || (count > 2 && !commas.all_thousands);
    if (commas.first_tight != NOWHERE && (commas.has_spaced || !is_list)) {
        odl_refuse_decimal_comma(&r->input, commas.first_tight);
    }
}

size_t odl_parse_list(reading *r, lexer *tokens, list_role role)
{
    odelet_model *const m = r->model;
    value_list list = {.role = role, .items.begin = m->items.count, .at = tokens->text.begin};
    const bool is_bracketed = odl_accept(tokens, TOKEN_OPEN_LIST);
    comma_use commas = {.first_tight = NOWHERE, .all_thousands = true};
    do {
        const list_item item = parse_item(r, tokens);
        APPEND(&m->memory, m->items, item);
        if (tokens->kind == TOKEN_COMMA) {
            note_comma(&commas, tokens);
        }
    } while (odl_accept(tokens, TOKEN_COMMA));
    list.items.end = m->items.count;
    const size_t count = list.items.end - list.items.begin;
    check_commas(r, commas, count, is_bracketed || role == LIST_OF_POINTS || role == LIST_SWEPT);
    if (is_bracketed) {
        odl_expect(tokens, TOKEN_CLOSE_LIST, "']'");
    }
    if (role == LIST_OF_STARTS && count == 1 && m->items.items[list.items.begin].last == NO_NODE) {
        m->items.count--;
        return NO_INDEX;
    }
    APPEND(&m->memory, m->lists, list);
    odl_emit(r, TERM_LIST, list.at, m->lists.count - 1);
    return m->lists.count - 1;
}
