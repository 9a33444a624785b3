/* Every encoding gives the same UTF-8. The C library's iconv is the reference. */
#include "support.h"

#include <decode.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    byte_list text = {0};
    decode_text(bytes, size, &text);
    ck_assert_str_eq(text.items, expected);
    free(text.items);
}

static void assert_round_trip(const char *encoding, const char *mark, const char *text)
{
    char plain[512], encoded[2048];
    size_t left = (size_t)snprintf(plain, sizeof plain, "%s%s", mark, text);
    size_t room = sizeof encoded;
    char *from = plain, *to = encoded;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    assert_decodes(encoded, sizeof encoded - room, text);
}

static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

START_TEST(reads_unicode_with_and_without_a_mark)
{
    static const char text[] = "θ′ = −𝜆·θ # 一\nθ(0) = 1\n";
    assert_round_trip(encodings[_i], "\uFEFF", text);
    assert_round_trip(encodings[_i], "", text);
}
END_TEST

START_TEST(reads_windows_1252)
{
    assert_round_trip("WINDOWS-1252", "", "größe’ = –µ·größe × 2 # €‚ƒ„…†‡ˆ‰Š‹ŒŽ‘“”•—˜™š›œžŸ");
}
END_TEST

START_TEST(unifies_line_ends)
{
    static const char text[] = "a\r\nb\rc\n\r\nd\u2028e";
    assert_decodes(text, strlen(text), "a\nb\nc\n\nd\ne");
}
END_TEST

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *text;
} damaged[] = {
    {BYTES("\xEF\xBB\xBFy\xC0\xAF"), "y\uFFFD\uFFFD"},           /* overlong */
    {BYTES("\xEF\xBB\xBFy\xED\xA0\x80"), "y\uFFFD\uFFFD\uFFFD"}, /* a surrogate in UTF-8 */
    {BYTES("\xFF\xFEy\0\x00\xD8z\0"), "y\uFFFDz"},               /* half a pair */
    {BYTES("\xFF\xFEy\0z"), "y\uFFFD"},                          /* cut short */
    {BYTES("k = 1\0 + 2"), "k = 1\uFFFD + 2"},                   /* a NUL does not end the text */
};

START_TEST(marks_damage)
{
    assert_decodes(damaged[_i].bytes, damaged[_i].size, damaged[_i].text);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, reads_unicode_with_and_without_a_mark, encodings);
    tcase_add_test(tests, reads_windows_1252);
    tcase_add_test(tests, unifies_line_ends);
    add_for_each_row(tests, marks_damage, damaged);
}
