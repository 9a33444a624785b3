/* Models at the stated limits are read, and those beyond them refused. */
#include "loaded.h"
#include "support.h"

#include <input_limits.h>
#include <stdlib.h>
#include <string.h>

static void append_repeated(byte_list *text, const char *part, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        append_text(text, part);
    }
}

/* Both consume the text. */
static void assert_slope(byte_list *text, double expected)
{
    append_text(text, "\ny(0) = 0");
    loaded *subject = load(text->items);
    ck_assert_msg(subject->is_valid, "%s", subject->input.cause);
    const double y = 1;
    double slope = NAN;
    slopes_at(subject, 0, &y, &slope);
    assert_same(slope, expected);
    unload(subject);
    free(text->items);
}

static void assert_refused(byte_list *text, const char *cause)
{
    loaded *subject = load(text->items);
    ck_assert_msg(!subject->is_valid && strstr(subject->input.cause, cause), "wanted %s: '%s'",
                  cause, subject->input.cause);
    unload(subject);
    free(text->items);
}

/* Each nests one level and keeps the value 1. */
static const char *const nestings[][2] = {{"(", ")"},       {"abs(", ")"},
                                          {"+", ""},        {"1^", ""},
                                          {"0 ? 0 : ", ""}, {"0 || 1 && 1 == 0 + 1*(", ")"}};

static byte_list nested_formula(int kind, size_t depth)
{
    byte_list text = {0};
    append_text(&text, "y' = ");
    append_repeated(&text, nestings[kind][0], depth);
    append_text(&text, "y");
    append_repeated(&text, nestings[kind][1], depth);
    return text;
}

START_TEST(nests_up_to_the_limit)
{
    byte_list text = nested_formula(_i, MAX_NESTING);
    assert_slope(&text, 1);
    text = nested_formula(_i, MAX_NESTING + 1);
    assert_refused(&text, "at most 1000 levels");
}
END_TEST

START_TEST(a_long_sum_is_not_nesting)
{
    byte_list text = {0};
    append_text(&text, "y' = 0");
    append_repeated(&text, " + y", 200000);
    assert_slope(&text, 200000);
}
END_TEST

/* Each link is used twice, and before its definition: the worst case for a search that recurses,
 * repeats itself or makes passes. */
static byte_list chain(size_t length)
{
    byte_list text = {0};
    append_text(&text, "y' = a0\n");
    char line[80];
    for (size_t i = 0; i < length; i++) {
        snprintf(line, sizeof line, "a%zu = (a%zu + a%zu)/2 + 1\n", i, i + 1, i + 1);
        append_text(&text, line);
    }
    return text;
}

START_TEST(follows_a_long_chain)
{
    byte_list text = chain(100000);
    append_text(&text, "a100000 = y");
    assert_slope(&text, 100001);
    text = chain(100000);
    append_text(&text, "a100000 = a0");
    assert_refused(&text, "-> ... -> a0");
}
END_TEST

static const struct {
    const char *before, *repeated, *after;
    size_t count;
    const char *cause;
} excesses[] = {
    {"y", "'", " = 1", MAX_ORDER + 1, "order may be at most 100"},
    {"", "a", " = 1", MAX_TOKEN_BYTES + 1, "at most 200 bytes"},
    {"a = ", "1", "", MAX_TOKEN_BYTES + 1, "at most 200 bytes"},
    {"y' = 1; y(0) = 1..1", "0", "", 15, "at most 2000000 values"},
    {"#", "sixteen bytes...", "", MAX_TEXT_BYTES / 16, "at most 32 MiB"},
};

START_TEST(refuses_what_is_too_large)
{
    byte_list text = {0};
    append_text(&text, excesses[_i].before);
    append_repeated(&text, excesses[_i].repeated, excesses[_i].count);
    append_text(&text, excesses[_i].after);
    assert_refused(&text, excesses[_i].cause);
}
END_TEST

START_TEST(refuses_too_many_states)
{
    byte_list text = {0};
    char line[80];
    for (int i = 0; i <= MAX_STATES / MAX_ORDER; i++) {
        snprintf(line, sizeof line, "d%dy%d/dt%d = 0\n", MAX_ORDER, i, MAX_ORDER);
        append_text(&text, line);
    }
    assert_refused(&text, "1000000 states");
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, nests_up_to_the_limit, nestings);
    tcase_add_test(tests, a_long_sum_is_not_nesting);
    tcase_add_test(tests, follows_a_long_chain);
    add_for_each_row(tests, refuses_what_is_too_large, excesses);
    tcase_add_test(tests, refuses_too_many_states);
}
