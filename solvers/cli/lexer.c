#include "lexer.h"

#include "characters.h"
#include "decode.h"
#include "input_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRIPLE_PRIME = 0x2034, INFINITY_SIGN = 0x221E };

/* The plain form of the character `ahead` places after the token read so far. Looking ahead stops
 * at the end of the line. */
static uint32_t peek(const lexer *tokens, size_t ahead)
{
    uint32_t character = 0;
    size_t at = tokens->text.end;
    for (size_t i = 0; i <= ahead && character != '\n'; i++) {
        at += read_utf8(tokens->input->text.items + at, tokens->limit - at, &character);
    }
    return plain_character(character);
}

/* Adds the next character to the token. */
static uint32_t take(lexer *tokens)
{
    uint32_t character = 0;
    const size_t at = tokens->text.end;
    tokens->text.end += read_utf8(tokens->input->text.items + at, tokens->limit - at, &character);
    return plain_character(character);
}

static token_kind refuse_token(const lexer *tokens, const char *cause)
{
    source_fail(tokens->input, tokens->text.begin, "%s", cause);
    return TOKEN_END;
}

static void take_digits(lexer *tokens)
{
    while (is_digit(peek(tokens, 0))) {
        take(tokens);
    }
}

static token_kind scan_number(lexer *tokens)
{
    take_digits(tokens);
    if (peek(tokens, 0) == '.' && peek(tokens, 1) != '.') {
        take(tokens);
        take_digits(tokens);
    }
    if (peek(tokens, 0) == 'e' || peek(tokens, 0) == 'E') {
        const bool has_sign = peek(tokens, 1) == '+' || peek(tokens, 1) == '-';
        if (is_digit(peek(tokens, has_sign ? 2 : 1))) {
            take(tokens);
            take(tokens);
            take_digits(tokens);
        }
    }
    return TOKEN_NUMBER;
}

static token_kind scan_superscript(lexer *tokens)
{
    char last = superscript_character(take(tokens));
    while (is_digit((uint32_t)superscript_character(peek(tokens, 0)))) {
        last = superscript_character(take(tokens));
    }
    return last == '-' ? refuse_token(tokens, "this exponent has no digits") : TOKEN_SUPERSCRIPT;
}

static token_kind scan_name(lexer *tokens)
{
    for (uint32_t next = peek(tokens, 0); is_letter(next) || is_digit(next);
         next = peek(tokens, 0)) {
        take(tokens);
    }
    return TOKEN_NAME;
}

static int primes_in(uint32_t character)
{
    return (character == '\'') + 2 * (character == '"') + 3 * (character == TRIPLE_PRIME);
}

static token_kind scan_primes(lexer *tokens)
{
    tokens->number = 0;
    while (primes_in(peek(tokens, 0)) > 0) {
        tokens->number += primes_in(take(tokens));
    }
    return TOKEN_PRIMES;
}

static token_kind refuse_character(const lexer *tokens, uint32_t character)
{
    if (character == REPLACEMENT_CHARACTER) {
        return refuse_token(tokens, "these bytes are not text; save the model as UTF-8");
    }
    source_fail(tokens->input, tokens->text.begin, "unexpected character '%.*s' (U+%04X)",
                SPAN_TEXT(tokens->input, tokens->text), (unsigned)character);
    return TOKEN_END;
}

static token_kind scan_symbol(lexer *tokens)
{
    /* Pairs come first, so that the longest match wins. */
    static const struct {
        uint32_t first, second;
        token_kind kind;
    } symbols[] = {{'*', '*', TOKEN_POWER},
                   {'<', '=', TOKEN_LESS_EQUAL},
                   {'>', '=', TOKEN_GREATER_EQUAL},
                   {'=', '=', TOKEN_EQUAL},
                   {'!', '=', TOKEN_UNEQUAL},
                   {'&', '&', TOKEN_AND},
                   {'|', '|', TOKEN_OR},
                   {'.', '.', TOKEN_RANGE},
                   {'+', 0, TOKEN_PLUS},
                   {'-', 0, TOKEN_MINUS},
                   {'*', 0, TOKEN_TIMES},
                   {'/', 0, TOKEN_DIVIDE},
                   {'(', 0, TOKEN_OPEN},
                   {')', 0, TOKEN_CLOSE},
                   {'^', 0, TOKEN_POWER},
                   {'=', 0, TOKEN_ASSIGN},
                   {'\n', 0, TOKEN_SEPARATOR},
                   {';', 0, TOKEN_SEPARATOR},
                   {',', 0, TOKEN_COMMA},
                   {'<', 0, TOKEN_LESS},
                   {'>', 0, TOKEN_GREATER},
                   {'!', 0, TOKEN_NOT},
                   {'?', 0, TOKEN_QUESTION},
                   {':', 0, TOKEN_COLON},
                   {'[', 0, TOKEN_OPEN_LIST},
                   {']', 0, TOKEN_CLOSE_LIST},
                   {0x2260, 0, TOKEN_UNEQUAL},
                   {0x2264, 0, TOKEN_LESS_EQUAL},
                   {0x2265, 0, TOKEN_GREATER_EQUAL}};
    const uint32_t second = peek(tokens, 1);
    const uint32_t first = take(tokens);
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        if (symbols[i].first == first && (symbols[i].second == 0 || symbols[i].second == second)) {
            if (symbols[i].second != 0) {
                take(tokens);
            }
            return symbols[i].kind;
        }
    }
    return refuse_character(tokens, first);
}

/* Gives a number or superscript its value. The command never leaves the C locale, so strtod
 * expects a decimal point. */
static token_kind convert(lexer *tokens, token_kind kind)
{
    char plain[MAX_TOKEN_BYTES + 1];
    size_t length = 0;
    lexer again = *tokens;
    for (again.text.end = again.text.begin; again.text.end < tokens->text.end; length++) {
        const uint32_t character = take(&again);
        plain[length] =
            (char)(kind == TOKEN_NUMBER ? (int)character : superscript_character(character));
    }
    plain[length] = '\0';
    tokens->number = strtod(plain, NULL);
    return isinf(tokens->number) ? refuse_token(tokens, "this number is beyond 1.8e308") : kind;
}

static token_kind scan(lexer *tokens)
{
    const uint32_t first = peek(tokens, 0);
    if (is_letter(first)) {
        return scan_name(tokens);
    }
    if (is_digit(first) || (first == '.' && is_digit(peek(tokens, 1)))) {
        return scan_number(tokens);
    }
    if (first == INFINITY_SIGN) {
        take(tokens);
        return TOKEN_NAME;
    }
    if (primes_in(first) > 0) {
        return scan_primes(tokens);
    }
    return superscript_character(first) ? scan_superscript(tokens) : scan_symbol(tokens);
}

void lexer_advance(lexer *tokens)
{
    tokens->previous_kind = tokens->kind;
    tokens->previous_end = tokens->text.end;
    if (tokens->text.end == tokens->limit || tokens->input->failed) {
        tokens->kind = TOKEN_END;
        return;
    }
    while (peek(tokens, 0) == ' ') {
        take(tokens);
    }
    if (peek(tokens, 0) == '#') {
        tokens->text.end += strcspn(tokens->input->text.items + tokens->text.end, "\n");
    }
    tokens->text.begin = tokens->text.end;
    tokens->kind = scan(tokens);
    if (tokens->text.end - tokens->text.begin > MAX_TOKEN_BYTES) {
        source_fail(tokens->input, tokens->text.begin, "a name or number may take at most %d bytes",
                    MAX_TOKEN_BYTES);
        tokens->kind = TOKEN_END;
    } else if (tokens->kind == TOKEN_NUMBER || tokens->kind == TOKEN_SUPERSCRIPT) {
        tokens->kind = convert(tokens, tokens->kind);
    }
}

lexer lexer_start(source *input, span part)
{
    lexer tokens = {.input = input, .limit = part.end, .text = {part.begin, part.begin}};
    lexer_advance(&tokens);
    return tokens;
}

bool lexer_accept(lexer *tokens, token_kind kind)
{
    if (tokens->kind != kind) {
        return false;
    }
    lexer_advance(tokens);
    return true;
}

bool lexer_expect(lexer *tokens, token_kind kind, const char *wanted)
{
    return lexer_accept(tokens, kind) || lexer_unexpected(tokens, wanted);
}

bool at_decimal_comma(const lexer *tokens)
{
    return tokens->kind == TOKEN_COMMA && tokens->previous_kind == TOKEN_NUMBER &&
           tokens->previous_end == tokens->text.begin && is_digit(peek(tokens, 0));
}

bool refuse_decimal_comma(source *input, size_t at)
{
    return source_fail(input, at,
                       "this looks like a decimal comma: write numbers as 1.5 and 1000, and "
                       "lists as 1, 5");
}

bool lexer_unexpected(const lexer *tokens, const char *wanted)
{
    if (at_decimal_comma(tokens)) {
        return refuse_decimal_comma(tokens->input, tokens->text.begin);
    }
    if (tokens->kind == TOKEN_SEPARATOR || tokens->kind == TOKEN_END) {
        const bool in_line = tokens->previous_end <= tokens->text.begin;
        return source_fail(tokens->input, in_line ? tokens->previous_end : tokens->text.begin,
                           "expected %s", wanted);
    }
    return source_fail(tokens->input, tokens->text.begin, "expected %s, not '%.*s'", wanted,
                       SPAN_TEXT(tokens->input, tokens->text));
}
