#include "numerals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A tie between two doubles has at most 768 significant digits, so of later ones it only matters
 * whether all are zero. */
enum { DECISIVE_DIGITS = 768 };

/* More than the digits of any text can make up for. */
static const long long exponent_limit = 1000000000000;

static const char *const signs[] = {"+", "-", "\u2212", "\u2013", NULL};

typedef struct {
    bool negative;
    span digits;        /* with their decimal mark and thousands separators */
    long long exponent; /* of the last digit */
} numeral;

size_t odl_prefix_length(const char *at, const char *const prefixes[])
{
    for (; *prefixes; prefixes++) {
        if (*at == **prefixes && strncmp(at, *prefixes, strlen(*prefixes)) == 0) {
            return strlen(*prefixes);
        }
    }
    return 0;
}

size_t odl_count_digits(const char *at)
{
    size_t count = 0;
    while (at[count] >= '0' && at[count] <= '9') {
        count++;
    }
    return count;
}

static bool take_minus(const char **at)
{
    const bool plus = **at == '+';
    const size_t length = odl_prefix_length(*at, signs);
    *at += length;
    return length > 0 && !plus;
}

/* Skips groups of three digits that all follow the same separator. */
static const char *skip_thousands(span text, unsigned mark)
{
    const char *const separators[] = {
        mark == POINT ? "," : ".", " ", "'", "\u2019", "\u00A0", "\u2009", "\u202F", NULL};
    const size_t length = odl_prefix_length(text.start, separators);
    const char *at = text.start;
    while (length > 0 && at < text.end && strncmp(at, text.start, length) == 0 &&
           odl_count_digits(at + length) == 3) {
        at += length + 3;
    }
    return at;
}

/* `at` is at the letter, and is returned if no exponent follows. */
static const char *add_exponent(const char *at, long long *exponent)
{
    const char *digits = at + 1;
    const bool negative = take_minus(&digits);
    const size_t count = odl_count_digits(digits);
    long long value = 0;
    for (size_t i = 0; i < count && value < exponent_limit; i++) {
        value = 10 * value + (digits[i] - '0');
    }
    *exponent += negative ? -value : value;
    return count > 0 ? digits + count : at;
}

static bool parse_numeral(span text, unsigned mark, numeral *number)
{
    const char *at = text.start;
    *number = (numeral){.negative = take_minus(&at)};
    number->digits.start = at;
    const size_t leading = odl_count_digits(at);
    const bool may_group = leading >= 1 && leading <= 3 && *at != '0';
    const char *const ungrouped_end = at + leading;
    at = may_group ? skip_thousands((span){ungrouped_end, text.end}, mark) : ungrouped_end;
    const bool grouped = at != ungrouped_end;
    size_t decimals = 0;
    if (at < text.end && *at == (mark == POINT ? '.' : ',')) {
        decimals = odl_count_digits(at + 1);
        at += 1 + decimals;
        if (mark == COMMA && (leading == 0 || decimals == 0)) {
            return false; /* more likely a field separator */
        }
    }
    number->digits.end = at;
    number->exponent = -(long long)decimals;
    if (at < text.end && !grouped && strchr("eEdD", *at)) {
        at = add_exponent(at, &number->exponent);
    }
    return leading + decimals > 0 && at == text.end;
}

unsigned odl_possible_marks(span text)
{
    if (text.start == text.end || (*text.start > '9' && *text.start <= '~')) {
        return 0; /* the quick way out for gaps and words */
    }
    numeral unused;
    const bool point = parse_numeral(text, POINT, &unused);
    const bool comma = parse_numeral(text, COMMA, &unused);
    return (point ? POINT : 0U) | (comma ? COMMA : 0U);
}

/* strtod sees only digits and an exponent, which every locale reads alike. */
double odl_numeral_value(span text, unsigned mark)
{
    numeral number;
    (void)parse_numeral(text, mark, &number);
    char plain[DECISIVE_DIGITS + 32];
    size_t length = 0;
    bool inexact = false;
    for (const char *at = number.digits.start; at < number.digits.end; at++) {
        if (*at < '0' || *at > '9' || (*at == '0' && length == 0)) {
            continue;
        }
        if (length < DECISIVE_DIGITS) {
            plain[length++] = *at;
        } else {
            number.exponent++;
            inexact = inexact || *at != '0';
        }
    }
    snprintf(plain + length, sizeof plain - length, "%de%lld", inexact, number.exponent - 1);
    const double magnitude = strtod(plain, NULL);
    return number.negative ? -magnitude : magnitude;
}
