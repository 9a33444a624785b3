#include "lexer.h"

#include "characters.h"
#include "decode.h"
#include "input_limits.h"
#include "scalar/scalar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRIPLE_PRIME = 0x2034, INFINITY_SIGN = 0x221E, LEFT_DOUBLE_QUOTE = 0x201C };

/* The plain form of the character `ahead` places after the token read so far. Looking ahead stops
 * at the end of the line. */
static uint32_t peek(const lexer *tokens, size_t ahead)
{
    uint32_t character = 0;
    size_t at = tokens->text.end;
    for (size_t i = 0; i <= ahead && character != '\n'; i++) {
        at += odl_read_utf8(tokens->input->text.items + at, tokens->limit - at, &character);
    }
    return odl_plain_character(character);
}

/* Adds the next character to the token. */
static uint32_t take(lexer *tokens)
{
    uint32_t character = 0;
    const size_t at = tokens->text.end;
    tokens->text.end +=
        odl_read_utf8(tokens->input->text.items + at, tokens->limit - at, &character);
    return odl_plain_character(character);
}

static _Noreturn void refuse_token(const lexer *tokens, const char *cause)
{
    odl_refuse_text(tokens->input, tokens->text.begin, "%s", cause);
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
    char last = odl_superscript_character(take(tokens));
    while (is_digit((uint32_t)odl_superscript_character(peek(tokens, 0)))) {
        last = odl_superscript_character(take(tokens));
    }
    if (last == '-') {
        refuse_token(tokens, "this exponent has no digits");
    }
    return TOKEN_SUPERSCRIPT;
}

static token_kind scan_name(lexer *tokens)
{
    for (uint32_t next = peek(tokens, 0); odl_is_letter(next) || is_digit(next);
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

/* Quotes that are also primes open a string only where no prime can stand. */
static bool opens_string(const lexer *tokens, uint32_t character)
{
    return (tokens->previous_kind == TOKEN_OPEN || tokens->previous_kind == TOKEN_COMMA) &&
           (character == '"' || character == '\'' || character == LEFT_DOUBLE_QUOTE);
}

static token_kind scan_string(lexer *tokens)
{
    const uint32_t closing = take(tokens) == '\'' ? '\'' : '"';
    for (uint32_t next = take(tokens); next != closing; next = take(tokens)) {
        if (next == '\n') {
            refuse_token(tokens, "this quote is not closed");
        }
    }
    return TOKEN_STRING;
}

span odl_string_content(const lexer *tokens)
{
    lexer again = *tokens;
    again.text.end = again.text.begin;
    take(&again);
    span content = {again.text.end, again.text.end};
    for (take(&again); again.text.end < tokens->text.end; take(&again)) {
        content.end = again.text.end;
    }
    return content;
}

static _Noreturn void refuse_character(const lexer *tokens, uint32_t character)
{
    if (character == REPLACEMENT_CHARACTER) {
        refuse_token(tokens, "these bytes are not text; save the model as UTF-8");
    }
    if (character == '.' && tokens->previous_kind == TOKEN_NAME && tokens->depth > 0) {
        refuse_token(tokens, "unexpected character '.'; put the name of a file in double quotes");
    }
    odl_refuse_text(tokens->input, tokens->text.begin, "unexpected character '%.*s' (U+%04X)",
                    SPAN_TEXT(tokens->input, tokens->text), (unsigned)character);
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
    refuse_character(tokens, first);
}

/* strtod sees only digits and an exponent, which every locale reads alike. */
static double value_of(lexer again)
{
    char plain[2 * MAX_TOKEN_BYTES] = "";
    size_t length = 0;
    const size_t end = again.text.end;
    for (again.text.end = again.text.begin; again.text.end < end; length++) {
        const uint32_t character = take(&again);
        plain[length] = (char)(again.kind == TOKEN_NUMBER ? (int)character
                                                          : odl_superscript_character(character));
    }
    const size_t point = strcspn(plain, ".");
    if (point < length) {
        const size_t mark = strcspn(plain, "eE");
        const double exponent = mark < length ? strtod(plain + mark + 1, NULL) : 0;
        const size_t decimals = mark - point - 1;
        memmove(plain + point, plain + point + 1, decimals);
        snprintf(plain + mark - 1, MAX_TOKEN_BYTES, "e%d",
                 (int)clamp(exponent, INT16_MIN, INT16_MAX) - (int)decimals);
    }
    return strtod(plain, NULL);
}

static token_kind scan(lexer *tokens)
{
    const uint32_t first = peek(tokens, 0);
    if (odl_is_letter(first)) {
        return scan_name(tokens);
    }
    if (is_digit(first) || (first == '.' && is_digit(peek(tokens, 1)))) {
        return scan_number(tokens);
    }
    if (first == INFINITY_SIGN) {
        take(tokens);
        return TOKEN_NAME;
    }
    if (opens_string(tokens, first)) {
        return scan_string(tokens);
    }
    if (primes_in(first) > 0) {
        return scan_primes(tokens);
    }
    return odl_superscript_character(first) ? scan_superscript(tokens) : scan_symbol(tokens);
}

static void skip_blanks_and_comment(lexer *tokens)
{
    while (peek(tokens, 0) == ' ') {
        take(tokens);
    }
    if (peek(tokens, 0) == '#') {
        tokens->text.end += strcspn(tokens->input->text.items + tokens->text.end, "\n");
    }
}

/* The words and, or and by are names too, but no name can follow an operand. */
static bool wants_more(const lexer *tokens)
{
    const bool follows_operand =
        tokens->previous_kind >= TOKEN_NUMBER && tokens->previous_kind <= TOKEN_CLOSE_LIST;
    return tokens->depth > 0 || tokens->kind > TOKEN_CLOSE_LIST ||
           (follows_operand &&
            (at_word(tokens, "and") || at_word(tokens, "or") || at_word(tokens, "by")));
}

static bool starts_with_assignment(const char *line)
{
    const size_t at = strcspn(line, "=<>!:;,#\n");
    return line[at] == '=' && line[at + 1] != '=';
}

/* At the end of a line whose statement is unfinished. A line that is a statement itself does not
 * continue it, so that a lost bracket is blamed where it is missing. */
static void continue_line(lexer *tokens)
{
    lexer ahead = *tokens;
    while (peek(&ahead, 0) == '\n') {
        take(&ahead);
        if (ahead.text.end == ahead.limit) {
            return;
        }
        skip_blanks_and_comment(&ahead);
    }
    const bool may_assign =
        tokens->depth == 0 && (tokens->kind == TOKEN_COLON || tokens->kind == TOKEN_COMMA);
    if (may_assign || !starts_with_assignment(ahead.input->text.items + ahead.text.end)) {
        *tokens = ahead;
    }
}

static void count_brackets(lexer *tokens)
{
    const token_kind kind = tokens->kind;
    if (kind == TOKEN_OPEN || kind == TOKEN_OPEN_LIST) {
        tokens->depth++;
    } else if (kind == TOKEN_CLOSE || kind == TOKEN_CLOSE_LIST) {
        tokens->depth -= tokens->depth > 0;
    } else if (kind == TOKEN_SEPARATOR) {
        tokens->depth = 0;
    }
}

void odl_advance(lexer *tokens)
{
    const size_t end = tokens->text.end;
    if (end < tokens->limit) {
        const bool is_unfinished = wants_more(tokens);
        skip_blanks_and_comment(tokens);
        if (is_unfinished && peek(tokens, 0) == '\n') {
            continue_line(tokens);
        }
    }
    tokens->previous_kind = tokens->kind;
    tokens->previous_end = end;
    if (end == tokens->limit) {
        tokens->kind = TOKEN_END;
        return;
    }
    tokens->text.begin = tokens->text.end;
    tokens->kind = scan(tokens);
    count_brackets(tokens);
    if (tokens->text.end - tokens->text.begin > MAX_TOKEN_BYTES && tokens->kind != TOKEN_STRING) {
        odl_refuse_text(tokens->input, tokens->text.begin,
                        "a name or number may take at most %d bytes", MAX_TOKEN_BYTES);
    }
    if (tokens->kind == TOKEN_NUMBER || tokens->kind == TOKEN_SUPERSCRIPT) {
        tokens->number = value_of(*tokens);
        if (isinf(tokens->number)) {
            refuse_token(tokens, "this number is beyond 1.8e308");
        }
    }
}

lexer odl_lexer_start(source *input, span part)
{
    return next_token((lexer){.input = input, .limit = part.end, .text = {part.begin, part.begin}});
}

bool odl_accept(lexer *tokens, token_kind kind)
{
    if (tokens->kind != kind) {
        return false;
    }
    odl_advance(tokens);
    return true;
}

void odl_expect(lexer *tokens, token_kind kind, const char *wanted)
{
    if (!odl_accept(tokens, kind)) {
        odl_unexpected(tokens, wanted);
    }
}

bool odl_at_decimal_comma(const lexer *tokens)
{
    return tokens->kind == TOKEN_COMMA && tokens->previous_kind == TOKEN_NUMBER &&
           tokens->previous_end == tokens->text.begin && is_digit(peek(tokens, 0));
}

void odl_refuse_decimal_comma(source *input, size_t at)
{
    odl_refuse_text(input, at,
                    "this looks like a decimal comma: write numbers as 1.5 and 1000, and "
                    "lists as 1, 5");
}

void odl_unexpected(const lexer *tokens, const char *wanted)
{
    if (odl_at_decimal_comma(tokens)) {
        odl_refuse_decimal_comma(tokens->input, tokens->text.begin);
    }
    if (tokens->kind == TOKEN_SEPARATOR || tokens->kind == TOKEN_END) {
        const bool in_line = tokens->previous_end <= tokens->text.begin;
        odl_refuse_text(tokens->input, in_line ? tokens->previous_end : tokens->text.begin,
                        "expected %s", wanted);
    }
    odl_refuse_text(tokens->input, tokens->text.begin, "expected %s, not '%.*s'", wanted,
                    SPAN_TEXT(tokens->input, tokens->text));
}
