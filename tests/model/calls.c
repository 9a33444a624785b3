/* The calls that read a model, name its parts, and set and read its values. */
#define _POSIX_C_SOURCE 200809L
#include "loaded.h"

static const char spring[] = "w = sqrt(k/m)\n"
                             "y'' = -w^2*y\n"
                             "E = (m*y'^2 + k*y^2)/2\n"
                             "k = 8; m = 2\n"
                             "clock' = 1; phase = w*t\n"
                             "y(0) = 3; y'(0) = w*y(0); clock(0) = 0\n";

START_TEST(names_come_in_the_order_of_the_text)
{
    odelet_model *model =
        model_from(TEXTS(MODEL(spring), TEXT(SWEEP, NULL, "m = 1, 2; y'(0) = 0..1"),
                         TEXT(FORMULAS, "a", " y,  max(E, 1) # two"),
                         TEXT(CONSTANT, "end", "2*pi/w"), TEXT(FORMULAS, "b", "2 × t")));
    assert_names(model, ODELET_NAME_VARIABLE, "t");
    assert_names(model, ODELET_NAME_STATE, "y|y'|clock");
    assert_names(model, ODELET_NAME_CONSTANT, "w|k|m");
    assert_names(model, ODELET_NAME_DERIVED, "E|phase");
    assert_names(model, ODELET_NAME_SWEPT, "m|y'(0)");
    assert_names(model, ODELET_NAME_FORMULA, "y|max(E, 1)|2 × t");
    assert_names(model, ODELET_NAME_FILE, "");
    assert_names(model, (odelet_name_kind)(ODELET_NAME_PARAMETER + 1), "");
    assert_names(model, (odelet_name_kind)-1, "");
    assert_names(NULL, ODELET_NAME_STATE, "");
    odelet_model_free(model);
}
END_TEST

START_TEST(a_model_needs_neither_its_text_nor_a_nul_after_it)
{
    const size_t length = sizeof spring - 2;
    char *text = malloc(length), *name = strdup("twice");
    memcpy(text, spring, length);
    odelet_solver *s = solver_from(TEXTS((odelet_text){ODELET_TEXT_STATEMENTS, name, text, length},
                                         TEXT(FORMULAS, name, "2*k")));
    memset(text, '?', length);
    memset(name, '?', strlen(name));
    free(text);
    free(name);
    assert_same(derived(s, "twice", 0, NULL), 16);
    odelet_free(s);
}
END_TEST

static void assert_swings(odelet_solver *s, double w, double y0, double v0)
{
    double y[3];
    assert_ok(s, run_to(s, 1, y));
    assert_close(y[0], y0 * cos(w) + v0 / w * sin(w), 0, 1e-8);
}

START_TEST(a_constant_takes_with_it_what_is_computed_from_it)
{
    odelet_solver *s = solver_of(spring);
    assert_swings(s, 2, 3, 6);
    assert_ok(s, odelet_set_constant(s, "k", 18));
    assert_swings(s, 3, 3, 9);
    assert_ok(s, odelet_set_constant(s, "y(0)", -1));
    assert_swings(s, 3, -1, -3);
    assert_ok(s, odelet_set_constant(s, "y'(0)", 0.5));
    assert_ok(s, odelet_set_constant(s, "w", 5));
    assert_ok(s, odelet_set_constant(s, "m", 100));
    assert_swings(s, 5, -1, 0.5);
    odelet_free(s);
}
END_TEST

START_TEST(each_solver_has_constants_of_its_own)
{
    odelet_model *model = model_from(TEXTS(MODEL(spring)));
    odelet_solver *first = odelet_new_from_model(model);
    assert_ok(first, odelet_set_constant(first, "k", 18));
    odelet_solver *second = odelet_new_from_model(model);
    assert_swings(second, 2, 3, 6);
    odelet_free(second);
    odelet_model_free(model);
    assert_swings(first, 3, 3, 9);
    odelet_free(first);
}
END_TEST

START_TEST(constants_of_equal_value_stay_apart)
{
    odelet_solver *s = solver_of("y' = a + 10*b + 100*1; a = 1; b = 1; y(0) = 1");
    double y = NAN;
    assert_ok(s, odelet_set_constant(s, "a", 2));
    assert_ok(s, run_to(s, 1, &y));
    assert_close(y, 113, 1e-12, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_restart_sees_a_new_constant)
{
    odelet_solver *s = solver_of("y' = -\u00B5*y; \u00B5 = 1; y(0) = 1");
    double y = NAN;
    start_toward(s, 2, &y);
    assert_ok(s, odelet_advance(s, 1, &y));
    assert_ok(s, odelet_set_constant(s, "\u03BC", 3));
    assert_status(s, odelet_advance(s, 2, &(double){0}), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_restart(s, 1, &y, 2));
    assert_ok(s, odelet_advance(s, 2, &y));
    assert_close(y, exp(-4), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const char *const not_settable[] = {"q",    "",       "E", "y",  "t",   "pi",
                                           "k(0)", "y''(0)", "K", "y(", "y(7)"};

START_TEST(only_constants_and_starts_can_be_set)
{
    odelet_solver *s = solver_of(spring);
    describe_case("%s", not_settable[_i]);
    assert_status(s, odelet_set_constant(s, not_settable[_i], 1), ODELET_BAD_ARGUMENT);
    assert_message_explains(odelet_message(s), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, not_settable[_i]);
    assert_swings(s, 2, 3, 6);
    odelet_free(s);
}
END_TEST

START_TEST(a_start_is_named_as_the_model_writes_it)
{
    odelet_solver *s = solver_of("y' = 1; t0 = 2; y(t0) = 1");
    double y = NAN;
    assert_status(s, odelet_set_constant(s, "y(0)", 7), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_set_constant(s, "y(t0)", 5));
    assert_ok(s, odelet_set_constant(s, "t0", -1));
    assert_ok(s, run_to(s, 3, &y));
    assert_close(y, 9, 1e-12, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_constant_at_fault_is_named_and_can_be_mended)
{
    odelet_solver *s = solver_of(spring);
    double y[3] = {0};
    assert_status(s, odelet_set_constant(s, "k", NAN), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_set_constant(s, "k", -1));
    assert_status(s, odelet_solve(s, 0, y, 1, y, NULL), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "w has no value");
    assert_status(s, odelet_solve_ensemble(s, 1, NULL, 0, y, 1, y, NULL, NULL, 1),
                  ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_initial_values(s, NULL, y), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_derived(s, "m", 0, y, y, NULL), ODELET_BAD_ARGUMENT);
    assert_same(odelet_curve_count(s), 0);
    assert_ok(s, odelet_set_constant(s, "k", 2));
    assert_swings(s, 1, 3, 3);
    odelet_free(s);
}
END_TEST

static const struct {
    const char *text;
    double w, y0, v0;
} replacements[] = {
    {"k = 18", 3, 3, 9},     {"k = 16*m; y(0) = 1", 4, 1, 4},
    {"y'(0) = 0", 2, 3, 0},  {"k = 2; k = 50", 5, 3, 15},
    {"y'' = -9*y", 3, 3, 6}, {"w = q; q = 3", 3, 3, 9},
    {"", 2, 3, 6},
};

START_TEST(a_replacement_takes_the_place_of_a_statement)
{
    odelet_solver *s =
        solver_from(TEXTS(TEXT(REPLACEMENTS, NULL, replacements[_i].text), MODEL(spring)));
    assert_swings(s, replacements[_i].w, replacements[_i].y0, replacements[_i].v0);
    odelet_free(s);
}
END_TEST

START_TEST(a_replacement_may_supply_what_a_model_lacks)
{
    odelet_solver *s = solver_from(TEXTS(MODEL("y'' = -f(y); f(a) = a; y(0) = 1"),
                                         TEXT(REPLACEMENTS, NULL, "f(b) = k*b; k = 4; y'(0) = 5")));
    assert_swings(s, 2, 1, 5);
    odelet_free(s);
}
END_TEST

static const struct {
    odelet_text_kind kind;
    const char *name, *text, *cause;
} bad_texts[] = {
    {ODELET_TEXT_REPLACEMENTS, "set", "K = 1", "set: the model has no K to replace"},
    {ODELET_TEXT_REPLACEMENTS, "set", "y = 1", "y(0) = 1"},
    {ODELET_TEXT_REPLACEMENTS, "set", "k = w", "circular definition"},
    {ODELET_TEXT_REPLACEMENTS, "set", "y(1) = 1", "at one point"},
    {ODELET_TEXT_STATEMENTS, "more", "k = 1", "more: k is already defined"},
    {ODELET_TEXT_UNTIL, "until", "k > 1", "until: this event is constant"},
    {ODELET_TEXT_UNTIL, "until", "y > 1: y = 0", "expected an operator"},
    {ODELET_TEXT_FORMULAS, "columns", "y, q", "columns: unknown name 'q'"},
    {ODELET_TEXT_FORMULAS, "columns", "y*0,5", "decimal comma"},
    {ODELET_TEXT_FORMULAS, "columns", "", "expected a number"},
    {ODELET_TEXT_FORMULAS, NULL, "y", "needs a name"},
    {ODELET_TEXT_CONSTANT, "to", "2*E", "to: a constant is needed"},
    {ODELET_TEXT_CONSTANT, "to", "0/0", "no value"},
    {ODELET_TEXT_CONSTANT, "to", "1, 2", "expected an operator"},
    {ODELET_TEXT_LIST, "at", "1, t", "at: a constant is needed"},
    {(odelet_text_kind)99, "odd", "y", "no known kind"},
    {ODELET_TEXT_FILE, NULL, "", "NULL"},
};

START_TEST(refuses_bad_texts_of_every_kind)
{
    const odelet_text bad = {bad_texts[_i].kind, bad_texts[_i].name, bad_texts[_i].text,
                             strlen(bad_texts[_i].text)};
    assert_contains(refusal_of(TEXTS(MODEL(spring), bad)), bad_texts[_i].cause);
}
END_TEST

START_TEST(texts_must_not_clash)
{
    assert_contains(
        refusal_of(TEXTS(MODEL(spring), TEXT(LIST, "a", "1"), TEXT(CONSTANT, "a", "1"))),
        "name of its own");
    assert_contains(refusal_of(TEXTS(TEXT(INTEGRAND, NULL, "x"), TEXT(INTEGRAND, NULL, "x"))),
                    "only one integrand");
}
END_TEST

START_TEST(derived_gives_states_definitions_and_texts)
{
    odelet_solver *s = solver_from(
        TEXTS(MODEL(spring), TEXT(CONSTANT, "end", "2*pi/w"), TEXT(CONSTANT, "far", "-inf")));
    const double y[] = {1, 5, 7};
    assert_same(derived(s, "y'", 0, y), 5);
    assert_same(derived(s, "y''", 0, y), -4);
    assert_same(derived(s, "clock", 0, y), 7);
    assert_same(derived(s, "E", 0, y), 29);
    assert_same(derived(s, "phase", 10, NULL), 20);
    assert_same(derived(s, "end", 0, NULL), PI);
    ck_assert(derived(s, "far", 0, NULL) == -INFINITY);
    assert_ok(s, odelet_set_constant(s, "k", 32));
    assert_same(derived(s, "end", 0, NULL), PI / 2);
    assert_same(derived(s, "E", 0, y), 41);
    odelet_free(s);
}
END_TEST

START_TEST(derived_fills_no_more_than_its_room)
{
    odelet_solver *s = solver_from(
        TEXTS(MODEL(spring), TEXT(FORMULAS, "0", "t, m, t + m"), TEXT(LIST, "1", "1..3")));
    for (size_t room = 0; room <= 4; room++) {
        double values[5] = {0};
        size_t count = room;
        assert_ok(s, odelet_derived(s, _i ? "1" : "0", 1, NULL, room ? values : NULL, &count));
        assert_same(count, 3);
        for (size_t i = 0; i < 5; i++)
            assert_same(values[i], i < room && i < 3 ? i + 1 : 0);
    }
    odelet_free(s);
}
END_TEST

START_TEST(questions_do_not_disturb_a_run)
{
    odelet_solver *s = solver_of(spring);
    double expected[3], y[3], ignored[3];
    assert_ok(s, run_to(s, 20, expected));
    start_toward(s, 20, y);
    for (int t = 1; t <= 20; t++) {
        assert_ok(s, odelet_advance(s, t, y));
        assert_close(derived(s, "E", t, y), 72, 1e-8, 0);
        assert_same(derived(s, "E", -5, (double[]){0, 0, 0}), 0);
        assert_status(s, odelet_derived(s, "q", t, y, ignored, NULL), ODELET_BAD_ARGUMENT);
        assert_ok(s, odelet_initial_values(s, NULL, ignored));
        assert_same(odelet_curve_count(s), 1);
    }
    ck_assert_mem_eq(y, expected, sizeof y);
    odelet_free(s);
}
END_TEST

START_TEST(the_calls_need_a_solver_from_a_model)
{
    odelet_solver *s = _i ? odelet_new(1, rhs_growth, NULL) : NULL;
    double y = 0;
    assert_status(s, odelet_set_constant(s, "k", 1), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_set_curve(s, 0), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_initial_values(s, &y, &y), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_derived(s, "k", 0, &y, &y, NULL), ODELET_BAD_ARGUMENT);
    assert_same(odelet_curve_count(s), 0);
    if (s)
        assert_message_has_text(s, "odelet_new_from_model");
    odelet_free(s);
}
END_TEST

START_TEST(null_is_refused_where_something_is_needed)
{
    odelet_model *const valid = model_from(TEXTS(MODEL(spring))), *model = valid;
    char message[MESSAGE_ROOM];
    assert_status(NULL, odelet_model_parse(NULL, 5, &model, message, sizeof message),
                  ODELET_BAD_ARGUMENT);
    assert_contains(message, "NULL");
    ck_assert_ptr_null(model);
    assert_status(NULL, odelet_model_parse(NULL, 0, &model, NULL, 9), ODELET_BAD_ARGUMENT);
    assert_status(NULL, odelet_model_parse(spring, strlen(spring), NULL, NULL, 0),
                  ODELET_BAD_ARGUMENT);
    assert_status(NULL, odelet_model_read(1, NULL, true, &model, NULL, 0), ODELET_BAD_ARGUMENT);
    assert_status(NULL, odelet_model_read(0, NULL, true, &model, NULL, 0), ODELET_BAD_ARGUMENT);
    ck_assert_ptr_null(odelet_new_from_model(NULL));
    odelet_model_free(NULL);

    odelet_solver *s = odelet_new_from_model(valid);
    double value = 0;
    assert_status(s, odelet_set_constant(s, NULL, 1), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_derived(s, NULL, 0, NULL, &value, NULL), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_derived(s, "k", 0, NULL, NULL, NULL), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_derived(s, "E", 0, NULL, &value, NULL), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "depends on y");
    assert_ok(s, odelet_initial_values(s, NULL, NULL));
    odelet_free(s);
    odelet_model_free(valid);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, names_come_in_the_order_of_the_text);
    tcase_add_test(tests, a_model_needs_neither_its_text_nor_a_nul_after_it);
    tcase_add_test(tests, a_constant_takes_with_it_what_is_computed_from_it);
    tcase_add_test(tests, each_solver_has_constants_of_its_own);
    tcase_add_test(tests, constants_of_equal_value_stay_apart);
    tcase_add_test(tests, a_restart_sees_a_new_constant);
    add_for_each_row(tests, only_constants_and_starts_can_be_set, not_settable);
    tcase_add_test(tests, a_start_is_named_as_the_model_writes_it);
    tcase_add_test(tests, a_constant_at_fault_is_named_and_can_be_mended);
    add_for_each_row(tests, a_replacement_takes_the_place_of_a_statement, replacements);
    tcase_add_test(tests, a_replacement_may_supply_what_a_model_lacks);
    add_for_each_row(tests, refuses_bad_texts_of_every_kind, bad_texts);
    tcase_add_test(tests, texts_must_not_clash);
    tcase_add_test(tests, derived_gives_states_definitions_and_texts);
    tcase_add_loop_test(tests, derived_fills_no_more_than_its_room, 0, 2);
    tcase_add_test(tests, questions_do_not_disturb_a_run);
    tcase_add_loop_test(tests, the_calls_need_a_solver_from_a_model, 0, 2);
    tcase_add_test(tests, null_is_refused_where_something_is_needed);
}
