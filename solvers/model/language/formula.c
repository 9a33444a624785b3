/* Recursive descent, from the loosest binding to the tightest:
 *
 *   conditional = binary ["?" conditional ":" conditional]
 *   binary      = unary {operator binary}, by the levels in `operators`
 *   unary       = ("-" | "+" | "!") unary | "not" comparison | primary [superscript | "^" unary]
 *   primary     = number | name ["(" arguments ")"] | "(" conditional ")"
 *
 * Every recursive cycle but that of the levels passes through `nested`, which bounds the depth. */
#include "formula.h"

#include "model/text/input_limits.h"
#include "reference.h"
#include "table_call.h"

typedef struct {
    reading *r;
    lexer *tokens;
    size_t nesting;
} parser;

typedef enum { LEVEL_OR, LEVEL_AND, LEVEL_COMPARISON, LEVEL_SUM, LEVEL_PRODUCT } level;

typedef struct {
    token_kind token;
    opcode op;
    level binding;
    const char *word; /* another way to write it */
} binary_operator;

static const binary_operator operators[] = {
    {TOKEN_TIMES, OP_MULTIPLY, LEVEL_PRODUCT, ""},
    {TOKEN_DIVIDE, OP_DIVIDE, LEVEL_PRODUCT, ""},
    {TOKEN_PLUS, OP_ADD, LEVEL_SUM, ""},
    {TOKEN_MINUS, OP_SUBTRACT, LEVEL_SUM, ""},
    {TOKEN_LESS, OP_LESS, LEVEL_COMPARISON, ""},
    {TOKEN_LESS_EQUAL, OP_LESS_EQUAL, LEVEL_COMPARISON, ""},
    {TOKEN_GREATER, OP_GREATER, LEVEL_COMPARISON, ""},
    {TOKEN_GREATER_EQUAL, OP_GREATER_EQUAL, LEVEL_COMPARISON, ""},
    {TOKEN_EQUAL, OP_EQUAL, LEVEL_COMPARISON, ""},
    {TOKEN_UNEQUAL, OP_UNEQUAL, LEVEL_COMPARISON, ""},
    {TOKEN_AND, OP_AND, LEVEL_AND, "and"},
    {TOKEN_OR, OP_OR, LEVEL_OR, "or"},
};

static void parse_conditional(parser *p);
static void parse_unary(parser *p);
static void parse_binary(parser *p, level loosest);

static void emit_operation(const parser *p, opcode op)
{
    odl_emit(p->r, TERM_OPERATION, 0, op);
}

static void emit_number(const parser *p, double value)
{
    APPEND(p->r->scratch, p->r->code, (term){TERM_NUMBER, .number = value});
}

static void emit_current_number(const parser *p)
{
    emit_number(p, p->tokens->number);
    odl_advance(p->tokens);
}

static void emit_negation(const parser *p)
{
    emit_number(p, 0);
    emit_operation(p, OP_EQUAL);
}

static void nested(parser *p, void (*parse)(parser *))
{
    if (p->nesting == MAX_NESTING) {
        REFUSE(p->r, p->tokens->text.begin, "a formula may nest at most %d levels deep",
               MAX_NESTING);
    }
    p->nesting++;
    parse(p);
    p->nesting--;
}

/* From after the opening parenthesis. min and max take any number from 2 on. */
static void parse_arguments(parser *p, span name, size_t wanted, opcode folding)
{
    lexer *const tokens = p->tokens;
    size_t count = 0;
    size_t tight_comma = NOWHERE;
    bool has_spaced_comma = false;
    do {
        has_spaced_comma |= count > 0 && tokens->text.begin > tokens->previous_end;
        nested(p, parse_conditional);
        if (++count > 1 && folding != OP_COUNT) {
            emit_operation(p, folding);
        }
        tight_comma = tight_comma == NOWHERE && odl_at_decimal_comma(tokens) ? tokens->text.begin
                                                                             : tight_comma;
    } while (odl_accept(tokens, TOKEN_COMMA));
    odl_expect(tokens, TOKEN_CLOSE, "')'");
    if (count > wanted && tight_comma != NOWHERE && (folding == OP_COUNT || has_spaced_comma)) {
        odl_refuse_decimal_comma(tokens->input, tight_comma);
    }
    if (count < wanted || (count > wanted && folding == OP_COUNT)) {
        REFUSE(p->r, name.begin, "%.*s takes %zu%s argument%s, not %zu", TEXT_OF(p->r, name),
               wanted, folding == OP_COUNT ? "" : " or more", wanted == 1 ? "" : "s", count);
    }
}

static bool parse_built_in_call(parser *p)
{
    const span name = p->tokens->text;
    lexer ahead = next_token(*p->tokens);
    if (!odl_accept(&ahead, TOKEN_OPEN) || odl_is_own_name(p->r, name)) {
        return false;
    }
    if (at_word(p->tokens, "table")) {
        *p->tokens = ahead;
        odl_emit(p->r, TERM_TABLE, name.begin, odl_read_table_call(p->r, p->tokens));
        return true;
    }
    const opcode op =
        odl_find_function(ahead.input->text.items + name.begin, name.end - name.begin);
    if (op == OP_COUNT) {
        return false;
    }
    *p->tokens = ahead;
    const bool folds = op == OP_MIN || op == OP_MAX;
    parse_arguments(p, name, odl_operation(op)->arity, folds ? op : OP_COUNT);
    if (!folds) {
        emit_operation(p, op);
    }
    return true;
}

static void parse_reference(parser *p)
{
    const span name = p->tokens->text;
    term found = odl_read_reference(p->r, p->tokens);
    if (found.kind == TERM_STATE_AT || found.kind == TERM_DEFINITION_AT) {
        const size_t parameters = found.kind == TERM_STATE_AT
                                      ? 0
                                      : parameter_count(&p->r->definitions.items[found.index]);
        found.at = parameters > 0 ? found.at : (uint32_t)p->tokens->text.begin;
        odl_advance(p->tokens);
        parse_arguments(p, name, parameters > 0 ? parameters : 1, OP_COUNT);
    }
    APPEND(p->r->scratch, p->r->code, found);
}

static void parse_primary(parser *p)
{
    if (p->tokens->kind == TOKEN_NUMBER) {
        emit_current_number(p);
    } else if (p->tokens->kind != TOKEN_NAME) {
        odl_expect(p->tokens, TOKEN_OPEN, "a number, a name or '('");
        nested(p, parse_conditional);
        odl_expect(p->tokens, TOKEN_CLOSE, "')'");
    } else if (!parse_built_in_call(p)) {
        parse_reference(p);
    }
}

static const binary_operator *current_operator(const parser *p)
{
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
        if (operators[i].token == p->tokens->kind || at_word(p->tokens, operators[i].word)) {
            return &operators[i];
        }
    }
    return NULL;
}

static void parse_power(parser *p)
{
    lexer *const tokens = p->tokens;
    parse_primary(p);
    if (tokens->kind == TOKEN_SUPERSCRIPT) {
        emit_current_number(p);
        emit_operation(p, OP_POWER);
    } else if (odl_accept(tokens, TOKEN_POWER)) {
        nested(p, parse_unary);
        emit_operation(p, OP_POWER);
    }
    if ((tokens->kind == TOKEN_NAME && !current_operator(p) && !at_word(tokens, "by")) ||
        tokens->kind == TOKEN_NUMBER || tokens->kind == TOKEN_OPEN) {
        REFUSE(p->r, tokens->text.begin, "an operator is missing: a product needs a *, as in 2*x");
    }
}

static void parse_comparison(parser *p)
{
    parse_binary(p, LEVEL_COMPARISON);
}

static void parse_unary(parser *p)
{
    lexer *const tokens = p->tokens;
    if (odl_accept(tokens, TOKEN_MINUS)) {
        nested(p, parse_unary);
        emit_operation(p, OP_NEGATE);
    } else if (odl_accept(tokens, TOKEN_NOT)) {
        nested(p, parse_unary);
        emit_negation(p);
    } else if (odl_accept(tokens, TOKEN_PLUS)) {
        nested(p, parse_unary);
    } else if (at_word(tokens, "not") && !odl_is_own_name(p->r, tokens->text) &&
               !odl_is_variable(p->r, tokens->text)) {
        odl_advance(tokens);
        nested(p, parse_comparison);
        emit_negation(p);
    } else {
        parse_power(p);
    }
}

static void parse_binary(parser *p, level loosest)
{
    parse_unary(p);
    bool compared = false;
    for (const binary_operator *next = current_operator(p); next && next->binding >= loosest;
         next = current_operator(p)) {
        /* C would read 0 < x < 1 as always true. */
        if (compared && next->binding == LEVEL_COMPARISON) {
            REFUSE(p->r, p->tokens->text.begin, "comparisons do not chain: write a < b && b < c");
        }
        compared = next->binding == LEVEL_COMPARISON;
        odl_advance(p->tokens);
        if (next->binding == LEVEL_PRODUCT) {
            parse_unary(p);
        } else {
            parse_binary(p, (level)(next->binding + 1));
        }
        emit_operation(p, next->op);
    }
}

static void parse_conditional(parser *p)
{
    parse_binary(p, LEVEL_OR);
    if (odl_accept(p->tokens, TOKEN_QUESTION)) {
        nested(p, parse_conditional);
        odl_expect(p->tokens, TOKEN_COLON, "':'");
        nested(p, parse_conditional);
        emit_operation(p, OP_SELECT);
    }
}

void odl_parse_formula(reading *r, lexer *tokens)
{
    parse_conditional(&(parser){r, tokens, 0});
}
