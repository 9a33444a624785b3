#include "derivative.h"

#include "model/text/characters.h"
#include "model/text/input_limits.h"
#include "model/text/names.h"

#include <math.h>

static size_t to_order(double number)
{
    return number >= 0 && number == floor(number) ? (size_t)fmin(number, MAX_ORDER + 1) : 0;
}

derivative odl_read_primed_name(lexer *tokens)
{
    derivative result = {.name = tokens->text};
    odl_advance(tokens);
    if (tokens->kind == TOKEN_PRIMES) {
        result.order = to_order(tokens->number);
        odl_advance(tokens);
    }
    return result;
}

/* Reads a name that starts with d, and gives the rest of it. */
static bool read_differential(lexer *tokens, span *rest)
{
    *rest = (span){tokens->text.begin + 1, tokens->text.end};
    return tokens->input->text.items[tokens->text.begin] == 'd' && odl_accept(tokens, TOKEN_NAME);
}

/* Reads ^2 or a superscript. Returns 0 if there is neither. */
static size_t read_raised_order(lexer *tokens)
{
    const token_kind kind = odl_accept(tokens, TOKEN_POWER) ? TOKEN_NUMBER : TOKEN_SUPERSCRIPT;
    const double number = tokens->number;
    return odl_accept(tokens, kind) ? to_order(number) : 0;
}

static bool read_numerator(lexer *tokens, derivative *result, span *digits)
{
    if (!read_differential(tokens, &result->name)) {
        return false;
    }
    if (result->name.begin == result->name.end) {
        result->order = read_raised_order(tokens);
        result->name = tokens->text;
        return result->order > 0 && odl_accept(tokens, TOKEN_NAME);
    }
    const char *text = tokens->input->text.items;
    double number = 0;
    *digits = (span){result->name.begin, result->name.begin};
    while (is_digit((unsigned char)text[digits->end])) {
        number = 10 * number + (text[digits->end++] - '0');
    }
    result->name.begin = digits->end;
    result->order = digits->end > digits->begin ? to_order(number) : 1;
    return result->order > 0 && result->name.begin < result->name.end;
}

/* `digits` is the 2 of d2y, or empty. */
static bool read_denominator(lexer *tokens, derivative *result, span digits)
{
    span *variable = &result->variable;
    if (!read_differential(tokens, variable) || variable->begin == variable->end ||
        is_digit((unsigned char)tokens->input->text.items[variable->begin])) {
        return false;
    }
    const size_t length = digits.end - digits.begin;
    if (length > 0 && length < variable->end - variable->begin &&
        odl_same_name(tokens->input, digits, (span){variable->end - length, variable->end})) {
        variable->end -= length;
        return true;
    }
    return result->order == 1 || read_raised_order(tokens) == result->order;
}

bool odl_read_leibniz(lexer *tokens, derivative *result)
{
    lexer ahead = *tokens;
    span digits = {0, 0};
    if (read_numerator(&ahead, result, &digits) && odl_accept(&ahead, TOKEN_DIVIDE) &&
        read_denominator(&ahead, result, digits)) {
        *tokens = ahead;
        return true;
    }
    return false;
}

const char *odl_primes(size_t order)
{
    static const char all[] = "'''''''''''''''''''''''''''''''''''''''''''''''''''"
                              "''''''''''''''''''''''''''''''''''''''''''''''''''";
    _Static_assert(sizeof all == MAX_ORDER + 2, "one prime for every order that can be read");
    return all + (MAX_ORDER + 1 - order);
}
