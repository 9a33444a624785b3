/* Models at the stated limits are read, and those beyond them refused. */
#include "inside.h"
#include "loaded.h"

#include <model/text/input_limits.h>

typedef struct {
    char *items;
    size_t count;
} long_text;

static long_text begin_text(const char *first)
{
    long_text text = {malloc(MAX_TEXT_BYTES + MIB), strlen(first)};
    ck_assert_ptr_nonnull(text.items);
    memcpy(text.items, first, text.count + 1);
    return text;
}

static void append_repeated(long_text *text, const char *part, size_t count)
{
    const size_t length = strlen(part);
    for (size_t i = 0; i < count; i++, text->count += length)
        memcpy(text->items + text->count, part, length + 1);
}

static void append_text(long_text *text, const char *part)
{
    append_repeated(text, part, 1);
}

/* Both consume the text. */
static void assert_slope(long_text *text, double expected)
{
    append_text(text, "\ny(0) = 0");
    odelet_solver *s = solver_of(text->items);
    const double y = 1;
    double slope = NAN;
    ck_assert(slopes_at(s, 0, &y, &slope));
    assert_same(slope, expected);
    assert_same(derived(s, "y'", 0, &y), expected);
    odelet_free(s);
    free(text->items);
}

static void assert_refused(long_text *text, const char *cause)
{
    assert_contains(refusal_of(TEXTS(MODEL(text->items))), cause);
    free(text->items);
}

/* Each nests one level and keeps the value 1. */
static const char *const nestings[][2] = {{"(", ")"},
                                          {"abs(", ")"},
                                          {"+", ""},
                                          {"1^", ""},
                                          {"0 ? 0 : ", ""},
                                          {"max(0, 0, ", ")"},
                                          {"0 || 1 && 1 == 0 + 1*(", ")"}};

static long_text nested_formula(int kind, size_t depth)
{
    long_text text = begin_text("y' = ");
    append_repeated(&text, nestings[kind][0], depth);
    append_text(&text, "y");
    append_repeated(&text, nestings[kind][1], depth);
    return text;
}

START_TEST(nests_up_to_the_limit)
{
    long_text text = nested_formula(_i, MAX_NESTING);
    assert_slope(&text, 1);
    text = nested_formula(_i, MAX_NESTING + 1);
    assert_refused(&text, "at most 1000 levels");
}
END_TEST

START_TEST(a_long_sum_is_not_nesting)
{
    long_text text = begin_text("y' = 0");
    append_repeated(&text, " + y", 200000);
    assert_slope(&text, 200000);
}
END_TEST

/* Each link is used twice, and before its definition: the worst case for a search that recurses,
 * repeats itself or makes passes. */
static long_text chain(size_t length)
{
    long_text text = begin_text("y' = a0\n");
    char line[80];
    for (size_t i = 0; i < length; i++) {
        snprintf(line, sizeof line, "a%zu = (a%zu + a%zu)/2 + 1\n", i, i + 1, i + 1);
        append_text(&text, line);
    }
    return text;
}

START_TEST(follows_a_long_chain)
{
    long_text text = chain(100000);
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
    {"f(a", ", a", ") = 1", MAX_ARGUMENTS, "at most 100 arguments"},
    {"y' = 1; y(0) = 0; when y > 1", " or y > 1", ": y = 0", 100, "at most 100 comparisons"},
    {"y' = ", "not ", "y", MAX_NESTING + 1, "at most 1000 levels"},
    {"#", "sixteen bytes...", "", MAX_TEXT_BYTES / 16, "at most 32 MiB"},
};

START_TEST(refuses_what_is_too_large)
{
    long_text text = begin_text(excesses[_i].before);
    append_repeated(&text, excesses[_i].repeated, excesses[_i].count);
    append_text(&text, excesses[_i].after);
    assert_refused(&text, excesses[_i].cause);
}
END_TEST

/* f0 calls f1, and so on; each has the `body`, a format that gets the next one's number twice. */
static long_text calls(const char *body, int depth)
{
    long_text text = begin_text("y' = f0(y)\n");
    char line[80];
    for (int i = 0; i < depth; i++) {
        const int length = snprintf(line, sizeof line, "\nf%d(a) = ", i);
        snprintf(line + length, sizeof line - (size_t)length, body, i + 1, i + 1);
        append_text(&text, line);
    }
    snprintf(line, sizeof line, "\nf%d(a) = a", depth);
    append_text(&text, line);
    return text;
}

START_TEST(follows_a_long_chain_of_calls)
{
    long_text text = calls("f%d(a) + 1", 20000);
    assert_slope(&text, 20001);
}
END_TEST

START_TEST(refuses_calls_that_grow_exponentially)
{
    long_text text = calls("f%d(a) + f%d(a + 1)", 10);
    assert_slope(&text, 1024 * (1 + 10 / 2.0));
    text = calls("f%d(a) + f%d(a + 1)", 60);
    assert_refused(&text, "at most 10000000 operations");
}
END_TEST

START_TEST(refuses_too_many_states)
{
    long_text text = begin_text("");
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
    tcase_add_test(tests, follows_a_long_chain_of_calls);
    tcase_add_test(tests, refuses_calls_that_grow_exponentially);
    tcase_add_test(tests, refuses_too_many_states);
}
