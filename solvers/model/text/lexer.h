/* Splits text into tokens. A lexer is a small value: copy it to look ahead. */
#ifndef ODELET_MODEL_LEXER_H
#define ODELET_MODEL_LEXER_H

#include "source.h"

typedef enum {
    TOKEN_END,
    TOKEN_SEPARATOR, /* a semicolon, or a newline that ends a statement */
    /* An operand may end with these. */
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_STRING,      /* with its quotes */
    TOKEN_PRIMES,      /* `number` counts them */
    TOKEN_SUPERSCRIPT, /* `number` is the exponent */
    TOKEN_CLOSE,
    TOKEN_CLOSE_LIST,
    /* More must follow these. */
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_LESS,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_EQUAL,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_NOT,
    TOKEN_QUESTION,
    TOKEN_COLON,
    TOKEN_ASSIGN,
    TOKEN_COMMA,
    TOKEN_RANGE,
    TOKEN_OPEN,
    TOKEN_OPEN_LIST
} token_kind;

typedef struct {
    source *input;
    size_t limit;
    token_kind kind; /* of the current token */
    span text;
    double number;
    token_kind previous_kind;
    size_t previous_end;
    size_t depth; /* of brackets, after the current token */
} lexer;

/* `part` ends with a newline. */
lexer odl_lexer_start(source *input, span part);
void odl_advance(lexer *tokens);
/* Advances if the current token is of this kind. */
bool odl_accept(lexer *tokens, token_kind kind);
/* The same, or else a fault; `wanted` completes "expected ...". */
void odl_expect(lexer *tokens, token_kind kind, const char *wanted);
/* Gives the likeliest reason why the current token is not what was wanted. */
_Noreturn void odl_unexpected(const lexer *tokens, const char *wanted);
/* Whether the current token is a comma directly between a number and a digit. */
bool odl_at_decimal_comma(const lexer *tokens);
_Noreturn void odl_refuse_decimal_comma(source *input, size_t at);
/* The current string, without its quotes. */
span odl_string_content(const lexer *tokens);

static inline bool at_word(const lexer *tokens, const char *word)
{
    return tokens->kind == TOKEN_NAME && span_is(tokens->input, tokens->text, word);
}

static inline lexer next_token(lexer tokens)
{
    odl_advance(&tokens);
    return tokens;
}

#endif
