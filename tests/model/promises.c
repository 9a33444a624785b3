/* A model keeps to its message buffer, prints nothing, and ignores the caller's rounding. */
#define _GNU_SOURCE
#include "loaded.h"

#include <fenv.h>
#include <unistd.h>

static const char *const talkative[] = {"θ(0) = 1\nθ′ = −𝜆·θ", "y' = 1\ny(0) = 0..0.5, 1..1.5"};

START_TEST(a_short_buffer_gets_whole_characters_of_the_start)
{
    const odelet_text text = TEXT(STATEMENTS, "größe", talkative[_i]);
    char whole[MESSAGE_ROOM], part[MESSAGE_ROOM];
    odelet_model *model = NULL;
    const odelet_status status = odelet_model_read(1, &text, false, &model, whole, sizeof whole);
    odelet_model_free(model);
    assert_contains(whole, "größe, line 2");
    for (size_t room = 0; room <= strlen(whole) + 1; room++) {
        describe_case("room for %zu bytes", room);
        memset(part, '@', sizeof part);
        assert_status(NULL, odelet_model_read(1, &text, false, &model, part, room), status);
        odelet_model_free(model);
        assert_same(part[room], '@');
        size_t length = room > 0 ? room - 1 : 0;
        while (((unsigned char)whole[length] & 0xC0) == 0x80)
            length--;
        assert_same(memcmp(part, whole, length), 0);
        assert_same(part[length], room > 0 ? '\0' : '@');
    }
}
END_TEST

/* Does no arithmetic of its own. Returns how many calls gave an unexpected status. */
static int exercise(double values[4])
{
    static const char text[] = "y' = 1/(1 - t); k = 0.1; third = k/3; E = third/y; y(0) = 0..0.5\n"
                               "z' = 0; z(0) = 0; at 0..1 by 0.1: z = z + third; big = 1/0";
    odelet_model *model = NULL;
    int wrong = odelet_model_parse("k = 0/0", 7, &model, NULL, 0) != ODELET_BAD_ARGUMENT;
    wrong += odelet_model_parse("k = 1e999", 9, &model, NULL, 0) != ODELET_BAD_ARGUMENT;
    wrong += odelet_model_parse(text, strlen(text), &model, NULL, 0) != ODELET_OK;
    odelet_solver *s = odelet_new_from_model(model);
    wrong += odelet_derived(s, "third", 0, NULL, values, NULL) != ODELET_OK;
    wrong += odelet_set_constant(s, "k", NAN) != ODELET_BAD_ARGUMENT;
    wrong += odelet_set_constant(s, "k", 1) != ODELET_OK;
    wrong += odelet_set_curve(s, 0) != ODELET_OK;
    wrong += odelet_derived(s, "E", 0, (double[]){0, 0}, values + 1, NULL) != ODELET_OK;
    wrong += odelet_derived(s, "third", 0, NULL, values + 1, NULL) != ODELET_OK;
    wrong += run_to(s, 2, values + 2) >= 0;
    wrong += run_to(s, 0.5, values + 2) != ODELET_OK;
    odelet_free(s);
    odelet_model_free(model);
    return wrong;
}

static void assert_exercised(int wrong, const double values[4])
{
    assert_same(wrong, 0);
    assert_same(values[0], 0.1 / 3);
    assert_same(values[1], 1.0 / 3);
    assert_close(values[2], log(2), 1e-8, 0);
    assert_close(values[3], 2, 1e-12, 0);
}

START_TEST(a_model_never_prints)
{
    FILE *capture = tmpfile();
    fflush(NULL);
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    double values[4] = {0};
    const int wrong = exercise(values);
    fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    assert_exercised(wrong, values);
    assert_same(lseek(fileno(capture), 0, SEEK_END), 0);
    fclose(capture);
}
END_TEST

START_TEST(the_callers_rounding_and_traps_change_nothing)
{
    const int mode = _i ? FE_UPWARD : FE_DOWNWARD;
    double values[4] = {0};
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(mode);
#if defined(__GLIBC__) && defined(__x86_64__)
    feenableexcept(FE_ALL_EXCEPT);
#endif
    const int wrong = exercise(values), mode_after = fegetround();
#if defined(__GLIBC__) && defined(__x86_64__)
    fedisableexcept(FE_ALL_EXCEPT);
#endif
    fesetround(FE_TONEAREST);
    assert_same(mode_after, mode);
    assert_exercised(wrong, values);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, a_short_buffer_gets_whole_characters_of_the_start, talkative);
    tcase_add_test(tests, a_model_never_prints);
    tcase_add_loop_test(tests, the_callers_rounding_and_traps_change_nothing, 0, 2);
}
