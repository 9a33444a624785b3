/* Recursive descent, from the loosest binding to the tightest:
 *
 *   conditional = binary ["?" conditional ":" conditional]
 *   binary      = unary {operator unary}, by the levels in `operators`
 *   unary       = ("-" | "+" | "!") unary | primary [superscript | "^" unary]
 *   primary     = number | reference | function "(" arguments ")" | "(" conditional ")"
 *
 * Every recursive cycle but that of the levels passes through `nested`, which bounds the depth. */
#include "formula.h"

#include "input_limits.h"
#include "reference.h"

typedef struct parser {
    model *system;
    lexer *tokens;
    size_t nesting;
} parser;

typedef enum level { LEVEL_OR, LEVEL_AND, LEVEL_COMPARISON, LEVEL_SUM, LEVEL_PRODUCT } level;

typedef struct binary_operator {
    token_kind token;
    opcode op;
    level binding;
} binary_operator;

static const binary_operator operators[] = {
    {TOKEN_TIMES, OP_MULTIPLY, LEVEL_PRODUCT},
    {TOKEN_DIVIDE, OP_DIVIDE, LEVEL_PRODUCT},
    {TOKEN_PLUS, OP_ADD, LEVEL_SUM},
    {TOKEN_MINUS, OP_SUBTRACT, LEVEL_SUM},
    {TOKEN_LESS, OP_LESS, LEVEL_COMPARISON},
    {TOKEN_LESS_EQUAL, OP_LESS_EQUAL, LEVEL_COMPARISON},
    {TOKEN_GREATER, OP_GREATER, LEVEL_COMPARISON},
    {TOKEN_GREATER_EQUAL, OP_GREATER_EQUAL, LEVEL_COMPARISON},
    {TOKEN_EQUAL, OP_EQUAL, LEVEL_COMPARISON},
    {TOKEN_UNEQUAL, OP_UNEQUAL, LEVEL_COMPARISON},
    {TOKEN_AND, OP_AND, LEVEL_AND},
    {TOKEN_OR, OP_OR, LEVEL_OR},
};

static bool parse_conditional(parser *state);
static bool parse_unary(parser *state);

/* The emitters return true so that they chain with the parsers. */
static bool emit(parser *state, instruction step)
{
    code_emit(&state->system->code, step);
    return true;
}

static bool emit_operator(parser *state, opcode op)
{
    return emit(state, (instruction){.op = op});
}

static bool emit_current_number(parser *state)
{
    emit(state, (instruction){.op = OP_NUMBER, .number = state->tokens->number});
    lexer_advance(state->tokens);
    return true;
}

static bool refuse_here(const parser *state, const char *cause)
{
    return source_fail(state->tokens->input, state->tokens->text.begin, "%s", cause);
}

static bool nested(parser *state, bool (*parse)(parser *))
{
    if (state->nesting == MAX_NESTING) {
        return source_fail(state->tokens->input, state->tokens->text.begin,
                           "a formula may nest at most %d levels deep", MAX_NESTING);
    }
    state->nesting++;
    const bool parsed = parse(state);
    state->nesting--;
    return parsed;
}

static bool parse_call(parser *state, const builtin_function *function, size_t at)
{
    lexer *tokens = state->tokens;
    size_t count = 0;
    size_t decimal_comma = NOWHERE;
    do {
        if (!nested(state, parse_conditional)) {
            return false;
        }
        count++;
        if (decimal_comma == NOWHERE && at_decimal_comma(tokens)) {
            decimal_comma = tokens->text.begin;
        }
    } while (lexer_accept(tokens, TOKEN_COMMA));
    if (!lexer_expect(tokens, TOKEN_CLOSE, "')'")) {
        return false;
    }
    const size_t arity = function_arity(function);
    if (count > arity && decimal_comma != NOWHERE) {
        return refuse_decimal_comma(tokens->input, decimal_comma);
    }
    if (count != arity) {
        return source_fail(tokens->input, at, "%s takes %zu argument%s, not %zu", function->name,
                           arity, arity == 1 ? "" : "s", count);
    }
    return emit(state, (instruction){.op = OP_CALL, .function = function});
}

static bool parse_name(parser *state)
{
    const span name = state->tokens->text;
    lexer ahead = *state->tokens;
    lexer_advance(&ahead);
    if (lexer_accept(&ahead, TOKEN_OPEN) && !model_find(state->system, name)) {
        const builtin_function *function = find_function(ahead.input, name);
        if (function) {
            *state->tokens = ahead;
            return parse_call(state, function, name.begin);
        }
    }
    instruction step = {0};
    return read_reference(state->system, state->tokens, &step) && emit(state, step);
}

static bool parse_primary(parser *state)
{
    lexer *tokens = state->tokens;
    if (tokens->kind == TOKEN_NUMBER) {
        return emit_current_number(state);
    }
    if (tokens->kind == TOKEN_NAME) {
        return parse_name(state);
    }
    return lexer_expect(tokens, TOKEN_OPEN, "a number, a name or '('") &&
           nested(state, parse_conditional) && lexer_expect(tokens, TOKEN_CLOSE, "')'");
}

static bool parse_exponent(parser *state)
{
    if (state->tokens->kind == TOKEN_SUPERSCRIPT) {
        return emit_current_number(state) && emit_operator(state, OP_POWER);
    }
    return !lexer_accept(state->tokens, TOKEN_POWER) ||
           (nested(state, parse_unary) && emit_operator(state, OP_POWER));
}

static bool parse_unary(parser *state)
{
    lexer *tokens = state->tokens;
    if (lexer_accept(tokens, TOKEN_MINUS)) {
        return nested(state, parse_unary) && emit_operator(state, OP_NEGATE);
    }
    if (lexer_accept(tokens, TOKEN_NOT)) {
        return nested(state, parse_unary) && emit_operator(state, OP_NOT);
    }
    if (lexer_accept(tokens, TOKEN_PLUS)) {
        return nested(state, parse_unary);
    }
    if (!parse_primary(state) || !parse_exponent(state)) {
        return false;
    }
    if (tokens->kind == TOKEN_NAME || tokens->kind == TOKEN_NUMBER || tokens->kind == TOKEN_OPEN) {
        return refuse_here(state, "an operator is missing: a product needs a *, as in 2*x");
    }
    return true;
}

static const binary_operator *current_operator(const parser *state)
{
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
        if (operators[i].token == state->tokens->kind) {
            return &operators[i];
        }
    }
    return NULL;
}

static bool parse_binary(parser *state, level loosest)
{
    if (!parse_unary(state)) {
        return false;
    }
    bool compared = false;
    for (const binary_operator *next = current_operator(state); next && next->binding >= loosest;
         next = current_operator(state)) {
        /* C would read 0 < x < 1 as always true. */
        if (compared && next->binding == LEVEL_COMPARISON) {
            return refuse_here(state, "comparisons do not chain: write a < b && b < c");
        }
        compared = next->binding == LEVEL_COMPARISON;
        lexer_advance(state->tokens);
        const bool parsed = next->binding == LEVEL_PRODUCT
                                ? parse_unary(state)
                                : parse_binary(state, (level)(next->binding + 1));
        if (!parsed) {
            return false;
        }
        emit_operator(state, next->op);
    }
    return true;
}

static bool parse_conditional(parser *state)
{
    if (!parse_binary(state, LEVEL_OR)) {
        return false;
    }
    return !lexer_accept(state->tokens, TOKEN_QUESTION) ||
           (nested(state, parse_conditional) && lexer_expect(state->tokens, TOKEN_COLON, "':'") &&
            nested(state, parse_conditional) && emit_operator(state, OP_SELECT));
}

bool parse_operand(model *system, lexer *tokens)
{
    parser state = {system, tokens, 0};
    return parse_conditional(&state) && !system->input->failed;
}

bool parse_formula(model *system, lexer *tokens, span *code)
{
    system->code.depth = 0;
    code->begin = system->code.count;
    const bool parsed = parse_operand(system, tokens);
    code->end = system->code.count;
    return parsed;
}
