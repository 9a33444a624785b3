/* Every encoding gives the same UTF-8. The C library's iconv is the reference. */
#include "loaded.h"

#include <model/text/decode.h>

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    pool memory = {0};
    byte_list text = {0};
    odl_decode(&memory, bytes, size, &text);
    ck_assert_str_eq(text.items, expected);
    odl_pool_free(&memory);
}

static void assert_round_trip(const char *encoding, const char *mark, const char *text)
{
    char plain[512], encoded[2048];
    snprintf(plain, sizeof plain, "%s%s", mark, text);
    assert_decodes(encoded, encode(encoding, plain, encoded, sizeof encoded), text);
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

static void assert_is_decay(const char *bytes, size_t size, const char *state)
{
    odelet_model *model = NULL;
    char message[MESSAGE_ROOM];
    ck_assert_msg(odelet_model_parse(bytes, size, &model, message, sizeof message) == ODELET_OK,
                  "%s", message);
    assert_names(model, ODELET_NAME_STATE, state);
    odelet_solver *s = odelet_new_from_model(model);
    double y = NAN;
    assert_ok(s, run_to(s, 1, &y));
    assert_close(y, 3 * exp(-2), 1e-8, 0);
    odelet_free(s);
    odelet_model_free(model);
}

START_TEST(a_model_means_the_same_in_every_encoding)
{
    char bytes[512];
    const size_t size = encode(encodings[_i], "θ′ = −λ·θ\r\nλ = 2\rθ(0) = 3", bytes, sizeof bytes);
    assert_is_decay(bytes, size, "θ");
}
END_TEST

START_TEST(a_stray_byte_in_a_comment_does_not_spoil_utf8)
{
    assert_is_decay(BYTES("θ′ = −2·θ\n# at 20 \xB0"
                          "C\nθ(0) = 3"),
                    "θ");
    assert_is_decay(BYTES("# caf\xE9\r\nθ' = -2*θ; θ(0) = 3 # \x96"), "θ");
    assert_is_decay(BYTES("\xE4' = \x96"
                          "2*\xE4 # caf\xE9\n\xE4(0) = 3"),
                    "ä");
}
END_TEST

START_TEST(a_stray_byte_in_a_formula_is_blamed_on_its_own_line)
{
    assert_contains(refusal_of(TEXTS(MODEL("\uFEFFθ′ = −k·θ\nθ(0) = 3\nk = 2 \xD7 1"))),
                    "line 3: these bytes are not text");
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, reads_unicode_with_and_without_a_mark, encodings);
    tcase_add_test(tests, reads_windows_1252);
    tcase_add_test(tests, unifies_line_ends);
    add_for_each_row(tests, marks_damage, damaged);
    add_for_each_row(tests, a_model_means_the_same_in_every_encoding, encodings);
    tcase_add_test(tests, a_stray_byte_in_a_comment_does_not_spoil_utf8);
    tcase_add_test(tests, a_stray_byte_in_a_formula_is_blamed_on_its_own_line);
}
