/* Tables from the file to the solution. series.c has the dialects in detail. */
#define _POSIX_C_SOURCE 200809L
#include "loaded.h"

#include <model/text/input_limits.h>
#include <sys/stat.h>

/* By trapezoids, its integral from 0 to 4 is 2.25 + 1.25 + 0.75. */
static const char clean[] = "t,rain,wind\n0,0.5,1\n1.5,2.5,1\n2.5,0,3\n4,1,3\n";
static const char tank[] = "V' = rain; rain = table(\"rain.csv\"); V(0) = 0";

static void write_rain(void)
{
    write_text("rain.csv", clean);
}

static double value_at_4(const char *text)
{
    odelet_solver *s = solver_of(text);
    double V = NAN;
    assert_ok(s, run_to(s, 4, &V));
    odelet_free(s);
    return V;
}

static const struct {
    const char *formula;
    double integral;
} uses[] = {
    {"rain", 4.25},
    {"rain(t)", 4.25},
    {"rain(4 - t)", 4.25},
    {"rain(t/4*1.5)", 6},
    {"rain(2)", 5},
    {"f(t); f(a) = 2*rain(a)", 8.5},
    {"u(t + 1)*(t < 3); u(t) = t < 4 ? rain : 0", 4.25 - 7.0 / 6},
    {"table(\"rain.csv\", 3)", 8},
    {"table(\"rain.csv\", \"wind\") - rain", 3.75},
    {"table('rain.csv', 'wind')", 8},
    {"table(“rain.csv”)", 4.25},
    {"table(\n\"rain.csv\",\n2)", 4.25},
    {"rain > 1.25", 2 - 0.5625},
    /* The branch that is not taken may be outside the table. */
    {"t < 2 ? rain(2*t) : 0", 4.25 / 2},
    {"t < 2 and rain(2*t) >= 0", 2},
    {"t > 2 or rain(2*t) < -1", 2},
};

START_TEST(a_table_is_interpolated_linearly)
{
    char text[256];
    snprintf(text, sizeof text, "rain = table(\"rain.csv\"); V(0) = 0; V' = %s", uses[_i].formula);
    assert_close(value_at_4(text), uses[_i].integral, 1e-12, 0);
}
END_TEST

START_TEST(a_table_may_be_a_function_of_a_state)
{
    write_text("drag.csv", "0,0\n1,1\n10,19\n");
    /* y' = 1 - 2 y down to y = 1, which it reaches at log(9)/2; then y' = -y. */
    assert_close(value_at_4("y' = -drag(y); drag = table(\"drag.csv\"); y(0) = 5"), 3 * exp(-4),
                 1e-8, 0);
}
END_TEST

START_TEST(a_table_serves_starts_resets_and_integrals)
{
    assert_close(value_at_4("V' = 0; r = table(\"rain.csv\"); V(0) = r; at 1.5, 2: V = V + r"),
                 0.5 + 2.5 + 1.25, 1e-15, 0);
    odelet_solver *s = solver_from(TEXTS(TEXT(INTEGRAND, NULL, "table(\"rain.csv\")")));
    double area = 0;
    assert_ok(s, odelet_solve(s, 4, &area, 0, &area, NULL));
    assert_close(area, -4.25, 1e-12, 0);
    odelet_free(s);
}
END_TEST

static const char *const dialects[] = {
    "t;Größe\r\n0;0,5\r\n1,5;2,5\r\n2,5;0\r\n4;1\r\n",
    "t\tGröße\r0\t0.5\r1.5\t2.5\r2.5\t0\r4\t1",
    "Köln, 2020\n\n\"t\",\"Größe\"\n0,\"0,5\"\n,\n\"1,5\",\"2,5\"\n\"2,5\",0\n4,1\n\n",
    "# °C\n  t  Größe\n  0  5e-1\n1.5  2.5\n2.5  0\n  4  1\n",
};
static const char *const encodings[][2] = {
    {"UTF-8", ""},          {"UTF-8", "\uFEFF"}, {"WINDOWS-1252", ""},
    {"UTF-16LE", "\uFEFF"}, {"UTF-16LE", ""},    {"UTF-16BE", ""},
    {"UTF-16BE", "\uFEFF"}, {"UTF-32LE", ""},    {"UTF-32BE", "\uFEFF"}};

START_TEST(a_table_means_the_same_however_it_was_saved)
{
    const double expected = value_at_4(tank);
    assert_close(expected, 4.25, 1e-12, 0);
    for (int d = 0; d < COUNT(dialects); d++) {
        char text[256], bytes[1024];
        snprintf(text, sizeof text, "%s%s", encodings[_i][1], dialects[d]);
        write_bytes("rain.csv", bytes, encode(encodings[_i][0], text, bytes, sizeof bytes));
        assert_same(value_at_4(tank), expected);
        assert_same(value_at_4("V' = table(\"rain.csv\", \"Größe\"); V(0) = 0"), expected);
    }
}
END_TEST

START_TEST(a_files_tables_lie_beside_it_and_are_read_once)
{
    ck_assert(mkdir("földer; #1", S_IRWXU) == 0);
    write_text("földer; #1/tank.ode", tank);
    write_text("földer; #1/rain.csv", "0,10\n4,10\n");
    odelet_solver *s = solver_from(TEXTS(TEXT(FILE, "földer; #1/tank.ode", ""),
                                         TEXT(FORMULAS, "here", "table(\"rain.csv\")")));
    assert_close(value_at_4("V' = table(\"földer; #1/rain.csv\"); V(0) = 0"), 40, 1e-12, 0);
    ck_assert(remove("földer; #1/rain.csv") == 0);
    double V = NAN;
    assert_ok(s, run_to(s, 4, &V));
    assert_close(V, 40, 1e-12, 0);
    assert_same(derived(s, "here", 0, NULL), 0.5);
    odelet_free(s);
}
END_TEST

START_TEST(a_model_names_the_files_that_it_read)
{
    ck_assert(mkdir("data", S_IRWXU) == 0);
    write_text("data/tank.ode", tank);
    write_text("data/rain.csv", clean);
    write_text("more.ode", "k = 1");
    odelet_model *model = model_from(TEXTS(TEXT(FILE, "data/tank.ode", ""),
                                           TEXT(FORMULAS, "here", "table(\"rain.csv\")"),
                                           TEXT(FILE, "more.ode", "")));
    assert_names(model, ODELET_NAME_FILE, "data/tank.ode|more.ode|data/rain.csv|rain.csv");
    odelet_model_free(model);
}
END_TEST

static const char *const bad_files[][2] = {
    {"t,y\n0,1\n2,1\n1,1\n", "rain.csv, line 4: x = \"1\" is below"},
    {"t,y\r\n\r\n0,1\r\n0,2\r\n", "rain.csv, line 4: x = \"0\" repeats"},
    {"0,1\n1,oops\n2,1\n", "rain.csv, line 2: \"oops\""},
    {"0,5,1,5\n1,5,2,5\n", "decimal marks"},
    {"", "rain.csv: there are no rows"},
};

START_TEST(a_bad_table_gets_its_line_and_the_models)
{
    write_text("rain.csv", bad_files[_i][0]);
    assert_fault("V(0) = 0\nV' = table(@\"rain.csv\")", bad_files[_i][1]);
    assert_contains(refusal_of(TEXTS(TEXT(STATEMENTS, "a.ode", "\nV' = table(\"rain.csv\")"))),
                    "a.ode, line 2: rain.csv");
}
END_TEST

static const char *const bad_calls[][2] = {
    {"V' = table(@\"none.csv\")", "cannot read none.csv"},
    {"V' = table(@\".\")", "cannot read ."},
    {"V' = table(rain@.csv)", "in double quotes"},
    {"V' = table(@rain)", "in double quotes"},
    {"V' = table(@\"rain.csv)", "not closed"},
    {"V' = table(\"rain.csv\", @1)", "from 2 on"},
    {"V' = table(\"rain.csv\", @2.5)", "from 2 on"},
    {"V' = table(@\"rain.csv\", 4)", "column 4"},
    {"V' = table(@\"rain.csv\", \"snow\")", "named \"snow\""},
    {"V' = 1; r = table(\"rain.csv\"); @k = r(9); V(0) = 0", "rain.csv, line 5"},
};

START_TEST(refuses_bad_calls)
{
    assert_fault(bad_calls[_i][0], bad_calls[_i][1]);
}
END_TEST

static const char *const needing_rain[] = {
    "rain",
    "0*rain",
    "rain > 100",
    "rain == 7",
    "max(rain, 5)",
    "min(0, 1, rain)",
    "rain ? 1 : 2",
    "not rain",
    "1 and rain > 0",
    "rain < 0 or 1",
    "sign(rain)",
    "floor(rain)",
    "heaviside(rain)",
    "rain^0",
    "1^rain",
    "copysign(1, rain)",
    "fdim(0, rain)",
    "max(u(t), 0); u(t) = rain",
    "f(rain); f(a) = a > 0",
};

static void assert_is_outside(odelet_solver *s, double x)
{
    assert_message_has_text(s, x < 0 ? "rain.csv, line 2: the table begins at 0"
                                     : "rain.csv, line 5: the table ends at 4");
}

START_TEST(a_run_ends_where_its_table_does)
{
    char text[256];
    snprintf(text, sizeof text, "rain = table(\"rain.csv\"); V(1) = 0; V' = %s", needing_rain[_i]);
    odelet_solver *s = solver_of(text);
    for (int x1 = -1; x1 <= 5; x1 += 6) {
        double V = NAN;
        assert_status(s, run_to(s, x1, &V), ODELET_NOT_FINITE);
        assert_is_outside(s, x1);
        assert_close(odelet_x(s), x1 < 0 ? 0 : 4, 0, 1e-6);
        assert_status(s, odelet_derived(s, "V'", x1, &V, &V, NULL), ODELET_OUT_OF_RANGE);
        assert_is_outside(s, x1);
    }
    odelet_free(s);
}
END_TEST

static const struct {
    const char *text;
    odelet_status status;
    double x;
} outside[] = {
    {"V' = 1; when rain > 100: V = 0", ODELET_EVENT_NOT_FINITE, 4},
    {"V' = 1; when rain > 100 or V > 100: V = 0", ODELET_EVENT_NOT_FINITE, 4},
    {"V' = 1; when V > -1 and max(rain, 0) > 100: V = 0", ODELET_EVENT_NOT_FINITE, 4},
    {"V' = 1; at 4.5: V = min(rain, 1)", ODELET_EVENT_NOT_FINITE, 4.5},
    {"V' = 1; when V > 4.5: V = rain", ODELET_EVENT_NOT_FINITE, 4.5},
    {"V' = 2 + 0*rain(V)", ODELET_NOT_FINITE, 2},
    {"V' = rain(t + 7)", ODELET_NOT_FINITE, 0},
    {"V' = 1e7*(rain - V)", ODELET_NOT_FINITE, 4},
};

START_TEST(events_resets_and_states_name_the_table_too)
{
    odelet_solver *s =
        solver_from(TEXTS(MODEL("rain = table(\"rain.csv\"); V(0) = 0"), MODEL(outside[_i].text)));
    double V = NAN;
    assert_status(s, run_to(s, 5, &V), outside[_i].status);
    assert_is_outside(s, 5);
    assert_close(odelet_x(s), outside[_i].x, 0, 1e-6);
    odelet_free(s);
}
END_TEST

START_TEST(an_integral_beyond_its_table_fails)
{
    odelet_solver *s = solver_from(TEXTS(TEXT(INTEGRAND, NULL, "table(\"rain.csv\")")));
    double area = NAN;
    assert_status(s, run_to(s, _i ? INFINITY : 4.001, &area), ODELET_NOT_FINITE);
    assert_is_outside(s, 5);
    odelet_free(s);
}
END_TEST

START_TEST(a_table_is_not_blamed_for_another_nan)
{
    odelet_solver *s =
        solver_of("V' = (t < 1 ? r(4*t) : 0) + sqrt(2 - t); r = table(\"rain.csv\"); V(0) = 0");
    double V = NAN;
    assert_status(s, run_to(s, 3, &V), ODELET_NOT_FINITE);
    ck_assert_ptr_null(strstr(odelet_message(s), "rain.csv"));
    ck_assert(isnan(derived(s, "V'", 3, NULL)));
    odelet_free(s);
}
END_TEST

START_TEST(a_run_may_end_within_rounding_of_the_last_row)
{
    write_text("rain.csv", "0,1\n0.3,1\n");
    odelet_solver *s = solver_of(tank);
    double V = NAN;
    assert_ok(s, run_to(s, 3 * 0.1, &V));
    assert_close(V, 0.3, 1e-12, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_program_may_forbid_files)
{
    const odelet_text_kind kind = (odelet_text_kind)_i;
    write_text("more.ode", "q = 1");
    const char *const text =
        kind <= ODELET_TEXT_SWEEP ? "k = r(1); r = table(\"rain.csv\")" : "table(\"rain.csv\")";
    const char *const base = kind == ODELET_TEXT_INTEGRAND ? "" : "y' = k; y(0) = 0";
    const char *const k = kind == ODELET_TEXT_STATEMENTS ? "" : "k = 1";
    char message[MESSAGE_ROOM];
    odelet_model *model = NULL;
    assert_status(NULL,
                  odelet_model_read(TEXTS(MODEL(base), MODEL(k),
                                          (odelet_text){kind, "more.ode", text, strlen(text)}),
                                    false, &model, message, sizeof message),
                  ODELET_BAD_ARGUMENT);
    assert_contains(message, "does not let a model read files");
}
END_TEST

/* The clean table, and byte-order marks to make up the size: in UTF-32 they are quick to read. */
static void write_padded(size_t size)
{
    char *bytes = malloc(size);
    ck_assert_ptr_nonnull(bytes);
    for (size_t at = 0; at < size; at += 4)
        memcpy(bytes + at, &(unsigned char[4]){0xFF, 0xFE}, 4);
    encode("UTF-32LE", clean, bytes + 4, size - 4);
    write_bytes("rain.csv", bytes, size);
    free(bytes);
}

START_TEST(refuses_a_file_that_is_too_large)
{
    write_padded(MAX_TEXT_BYTES + 4);
    assert_contains(refusal_of(TEXTS(MODEL(tank))), "rain.csv: a file may hold at most 32 MiB");
    assert_contains(refusal_of(TEXTS(TEXT(FILE, "rain.csv", ""))), "at most 32 MiB");
}
END_TEST

START_TEST(reads_tables_up_to_their_greatest_size_in_all)
{
    write_padded(MAX_TEXT_BYTES);
    write_text("small.csv", clean);
    assert_fault("a = table('rain.csv'); b = table('rain.csv')\n"
                 "c = table('rain.csv'); d = table('rain.csv')\n"
                 "V' = table(@'small.csv')",
                 "128 MiB in all");
}
END_TEST

START_TEST(reads_tables_up_to_their_greatest_number)
{
    static const char term[] = " + table(\"rain.csv\")";
    static char text[(MAX_TABLES + 2) * sizeof term] = "V(0) = 0; V' = 0";
    char *end = text + strlen(text);
    for (int i = 0; i < MAX_TABLES; i++)
        end = stpcpy(end, term);
    assert_close(value_at_4(text), 4.25 * MAX_TABLES, 1e-12, 0);
    stpcpy(end, term);
    assert_contains(refusal_of(TEXTS(MODEL(text))), "at most 1000 tables");
}
END_TEST

START_TEST(no_row_of_a_long_table_is_missed)
{
    enum { ROWS = 20001, SPIKE = 12345 };
    FILE *file = fopen("rain.csv", "w");
    ck_assert_ptr_nonnull(file);
    for (int row = 0; row < ROWS; row++)
        fprintf(file, "%de-4,%d\n", 2 * row, row == SPIKE ? 5000 : 0);
    fclose(file);
    assert_close(value_at_4(tank), 1, 1e-9, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_directory(tests);
    tcase_add_checked_fixture(tests, write_rain, NULL);
    add_for_each_row(tests, a_table_is_interpolated_linearly, uses);
    tcase_add_test(tests, a_table_may_be_a_function_of_a_state);
    tcase_add_test(tests, a_table_serves_starts_resets_and_integrals);
    add_for_each_row(tests, a_table_means_the_same_however_it_was_saved, encodings);
    tcase_add_test(tests, a_files_tables_lie_beside_it_and_are_read_once);
    tcase_add_test(tests, a_model_names_the_files_that_it_read);
    add_for_each_row(tests, a_bad_table_gets_its_line_and_the_models, bad_files);
    add_for_each_row(tests, refuses_bad_calls, bad_calls);
    add_for_each_row(tests, a_run_ends_where_its_table_does, needing_rain);
    add_for_each_row(tests, events_resets_and_states_name_the_table_too, outside);
    tcase_add_loop_test(tests, an_integral_beyond_its_table_fails, 0, 2);
    tcase_add_test(tests, a_table_is_not_blamed_for_another_nan);
    tcase_add_test(tests, a_run_may_end_within_rounding_of_the_last_row);
    tcase_add_loop_test(tests, a_program_may_forbid_files, 0, ODELET_TEXT_LIST + 1);
    tcase_add_test(tests, refuses_a_file_that_is_too_large);
    tcase_add_test(tests, reads_tables_up_to_their_greatest_size_in_all);
    tcase_add_test(tests, reads_tables_up_to_their_greatest_number);
    tcase_add_test(tests, no_row_of_a_long_table_is_missed);
}
