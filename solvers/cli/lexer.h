/* Splits text into tokens. A lexer is a small value: copy it to look ahead. */
#ifndef CLI_LEXER_H
#define CLI_LEXER_H

#include "source.h"

typedef enum token_kind {
    TOKEN_END,       /* of the text, or of what can be read: then the source holds a fault */
    TOKEN_SEPARATOR, /* a newline or semicolon */
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PRIMES,      /* `number` counts them */
    TOKEN_SUPERSCRIPT, /* `number` is the exponent */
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
    TOKEN_CLOSE,
    TOKEN_OPEN_LIST,
    TOKEN_CLOSE_LIST
} token_kind;

typedef struct lexer {
    source *input;
    size_t limit;
    token_kind kind; /* of the current token */
    span text;
    double number;
    token_kind previous_kind;
    size_t previous_end;
} lexer;

/* `part` ends with a newline, or is empty. */
lexer lexer_start(source *input, span part);
void lexer_advance(lexer *tokens);
/* Advances if the current token is of this kind. */
bool lexer_accept(lexer *tokens, token_kind kind);
/* As lexer_accept, or else records a fault; `wanted` completes "expected ...". */
bool lexer_expect(lexer *tokens, token_kind kind, const char *wanted);
/* Records the likeliest reason why the current token is not what was wanted. Returns false. */
bool lexer_unexpected(const lexer *tokens, const char *wanted);
/* Whether the current token is a comma directly between a number and a digit. */
bool at_decimal_comma(const lexer *tokens);
bool refuse_decimal_comma(source *input, size_t at);

#endif
