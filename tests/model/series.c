/* A table gives the same points however it was saved, or a fault that names the line. */
#include "support.h"

#include <locale.h>
#include <model/tables/series.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A NULL column is the second, and "#3" the third. */
static odelet_status read_column(const char *text, const char *column, series *points,
                                 series_fault *fault)
{
    series_column wanted = {column, 2};
    if (column && *column == '#') {
        wanted = (series_column){NULL, strtoul(column + 1, NULL, 10)};
    }
    describe_case("%s", text);
    return odl_read_series(text, strlen(text), wanted, points, fault);
}

static void assert_reads(const char *text, const char *column, size_t count, const double *x,
                         const double *y)
{
    series points;
    series_fault fault;
    if (read_column(text, column, &points, &fault) != ODELET_OK) {
        ck_abort_msg("line %zu: %s\n%.1000s", fault.line, fault.cause, text);
    }
    assert_same(points.count, count);
    for (size_t i = 0; i < count; i++) {
        assert_same(points.x[i], x[i]);
        assert_same(points.y[i], y[i]);
    }
    free(points.x);
}

static const struct {
    const char *text, *column;
} variants[] = {
    {"t,rain\n0,1.5\n2.5,-30\n", "rain"},
    {"0,1.5\n2.5,-30", NULL},
    {"t;rain\n0;1,5\n2,5;-30\n", "rain"},
    {"0;1.5\n2.5;-30\n", NULL},
    {"0\t1,5\n2,5\t-30\n", NULL},
    {"0|1.5\n2.5|-30\n", NULL},
    {"0,0 1,5\n2,5 -30,0\n", NULL},
    {"0 , 1.5\n2.5 ,\t-30\n", NULL},
    {"0,1.500\n2.500,-30\n", NULL},
    {"0\t1.500\n2.500\t-30\n", NULL},
    {"0;1,500;0,1\n2,500;-30\n", NULL},
    {"  t   air temp   rain\n  0   7           1.5\n2.5   8           -30\n", "rain"},
    {"t    rain  wind\n0    1.5   7\n2.5  -30\n", "rain"},
    {"time (s) rain (mm)\n0 1.5\n2.5 -30 very dry\n", NULL},
    {"2020 rain at station 5\nt wind rain\n0 7 1.5\n2.5 8 -30\n", "rain"},
    {"\"t\",\"rain\"\n\"0\",\" 1,5 \"\n\"2,5\",-30\n", "rain"},
    {"t,\"a,b;c\",\"rain,\n\"\"mm\"\"\"\n0,7,1.5\n2.5,8,-30\n", "rain, \"mm\""},
    {"sep=;\nt;rain\n0;1,5\n2,5;-30\n", "rain"},
    {"Rain, Berlin, 2020;;\n2020;;\nStation;12\n;;\nt;rain;\ns;mm;\n0;1,5;\n2,5;-30;\n", NULL},
    {"rain\n2024-01-01\n5\" gauge\nt,rain\n1/s,1/m\n0,1.5\n2.5,-30\n", "rain"},
    {"t,rain,wind\ns,mm,\n0,1.5,7\n2.5,-30,8\n", NULL},
    {"Rain in 2020\n0,1.5\n2.5,-30\n", NULL},
    {"t,site,rain\n0,12 Main St,1.5\n2.5,3 Elm St,-30\n", "rain"},
    {"t,2019,2020\n0,7,1.5\n2.5,8,-30\n", "2020"},
    {"# \"a\n\n0,1.5 # 1,2\n,,\n  # 1,2\n2.5,-30,\n\n", NULL},
    {"\u00A00\u00A0; +15E\u22121\u202F\n.25e1;\u221230.\n", NULL},
    {"t,note,rain,n\n0,#N/A,1.5,\n2.5,\"a\nb\",-30,4\n", "#3"},
    {"t,rain\n0,1.5,5\" of snow; wet\n2.5,-30\n", "rain"},
};

START_TEST(reads_every_variant_alike)
{
    assert_reads(variants[_i].text, variants[_i].column, 2, (double[]){0, 2.5},
                 (double[]){1.5, -30});
}
END_TEST

static const char *const grouped[] = {"1;1.234\n2;1.234.567,5", "1,\"1,234\"\n2,\"1,234,567.5\"",
                                      "1;1 234\n2;1\u202F234\u202F567,5",
                                      "1\t1'234\n2\t1'234'567.5", "1 1\u00A0234\n2 1234567,5"};

START_TEST(reads_thousands_separators_that_the_file_proves)
{
    assert_reads(grouped[_i], NULL, 2, (double[]){1, 2}, (double[]){1234, 1234567.5});
}
END_TEST

START_TEST(rounds_correctly_in_any_locale)
{
    (void)setlocale(LC_NUMERIC, "de_DE.UTF-8"); /* where it is installed */
    char text[4096];
    /* 2^53 + 1 is a tie, which a distant digit breaks. */
    snprintf(text, sizeof text,
             "1,9007199254740993.%0900d\n2,9007199254740993.%0900d\n3,0.%0900de900\n4,1e-"
             "99999999999999999999",
             0, 1, 1);
    assert_reads(text, NULL, 4, (double[]){1, 2, 3, 4}, (double[]){0x1p53, 0x1p53 + 2, 1, 0});
    (void)setlocale(LC_NUMERIC, "C");
}
END_TEST

START_TEST(gives_the_lines_of_both_ends)
{
    series points;
    series_fault fault;
    assert_ok(NULL, read_column("sep=,\n\"t\n(s)\",y\n\n0,1\n# a\n1,2\n\n", NULL, &points, &fault));
    assert_same(points.first_line, 5);
    assert_same(points.last_line, 7);
    free(points.x);
}
END_TEST

#define TEN_EUROS "€€€€€€€€€€"

static const struct {
    const char *text, *column;
    size_t line;
    const char *cause;
} faults[] = {
    {"", NULL, 0, "no rows"},
    {"t,y\n", "y", 0, "no rows"},
    {"t,y\n0,1\n", NULL, 2, "\"0,1\" is the only row"},
    {"0,1\n1,2\n", "#0", 0, "from 1"},
    {"0,1\n1,2\n", "#3", 1, "no value in column 3"},
    {"0;1.234\n1;2\n", NULL, 1, "\"1.234\" may have"},
    {"0\t1\n1\t1,234\n", NULL, 2, "\"1,234\" may have"},
    {"0,\"1,234\"\n1,2\n", NULL, 1, "\"1,234\" may have"},
    {"0;1,5\n1;1.234\n", NULL, 2, "\"1.234\" may have"},
    {"0;1,5\n1;2.5\n", NULL, 2, "\"2.5\" and \"1,5\" have different"},
    {"y\n1,5\n2,5\n", NULL, 2, "\"1,5\" may be decimal marks"},
    {"0,5,1,5\n1,5,2,5\n", NULL, 1, "may be decimal marks"},
    {"t,y\n0,\nfault\n1,2\n2,3\n", NULL, 2, "no value"},
    {"t,y\n0,1\n1,2,5\n", NULL, 3, "\"1,2,5\" has more fields"},
    {"Rain, Berlin, 2020\nt,y\n0,1,5\n1,2,5\n", NULL, 3, "more fields"},
    {"t,y,note\n0,1,\n1,2,5,\n", NULL, 3, "more fields"},
    {"0,999.5\n1,1,234.5\n", NULL, 2, "more fields than other rows"},
    {"t y\n\"1\" 0 5\n\"2\" 1 6\n", "y", 1, "unclear"},
    {"t  y  z\n0  1  2\n1     3\n", NULL, 3, "which is missing"},
    {"t  y  z\n0     2\n1     3\n", "y", 1, "unclear"},
    {"t\ty\tz\n0\t\t2\n1\t\t3\n", NULL, 2, "no value in column 2"},
    {"0,5;1,5\n1,5;\n2,5;3,5\n", NULL, 2, "no value in column 2"},
    {"t,y\n0,\n1,\n", "y", 2, "no value in column 2"},
    {"0;1\n#ZAHL!;2\n2;3\n", NULL, 2, "\"#ZAHL!\""},
    {"0,1\n,2\n3,4\n", NULL, 2, "no value in column 1"},
    {"0,1\n1,NaN\n", NULL, 2, "\"NaN\" in column 2"},
    {"0,1\n1,1e999\n", NULL, 2, "\"1e999\" is too large"},
    {"0,1\n#N/A,2\n2,3\n", NULL, 2, "\"#N/A\""},
    {"t,y\n2024-01-01,1\n2024-01-02,2\n", NULL, 2, "\"2024-01-01\" is a date"},
    {"t;y\n01.02.2024;1,5\n02.02.2024;2,5\n", "y", 2, "is a date"},
    {"12:00 1\n12:30 2\n", NULL, 1, "clock time"},
    {"t,y\nO,1\n1,2\n2,3\n", NULL, 2, "\"O\" in column 1"},
    {"t,y\n0,\n1,2\n2,3\n", "y", 2, "no value"},
    {"t,y\nNaN,NaN\n1,2\n2,3\n", NULL, 2, "\"NaN\""},
    {"0,one\n1,2\n2,3\n", NULL, 1, "\"one\""},
    {"0 s,1 mm\n1,2\n2,3\n", NULL, 1, "\"0 s\""},
    {"0;1\n1,2\n2,3\n", NULL, 1, "\"0;1\""},
    {"\"0,1\n1,2\n2,3\n", NULL, 1, "column 1"},
    {"0,1,\"\n1,2,\"\n2,3\n3,4\n", NULL, 1, "enclose further rows"},
    {"0,1\n1,2\nTotal,3\n", NULL, 3, "\"Total\""},
    {"0,1\n1,2\n1.0,3\n", NULL, 3, "\"1.0\" repeats that of line 2"},
    {"2,1\n1,2\n0,3\n", NULL, 2, "sort the rows"},
    {"t,y\n0,1\n1,2\n", "z", 1, "\"z\" in \"t,y\""},
    {"0,1\n1,2\n", "z", 1, "no header"},
    {"t,y,y\n0,1,2\n1,2,3\n", "y", 1, "more than one column"},
    {"t,m,x\ns,kg,m\n0,1,2\n1,2,3\n", "m", 2, "more than one column"},
    {"0,1\n1,a" TEN_EUROS TEN_EUROS TEN_EUROS, NULL, 2, "€...\""},
};

START_TEST(names_the_line_and_the_cause)
{
    series points;
    series_fault fault;
    assert_status(NULL, read_column(faults[_i].text, faults[_i].column, &points, &fault),
                  ODELET_BAD_ARGUMENT);
    ck_assert_msg(strstr(fault.cause, faults[_i].cause), "%s", fault.cause);
    assert_same(fault.line, faults[_i].line);
    ck_assert_ptr_null(points.x);
}
END_TEST

enum { TRIALS = 3000, MOST_ROWS = 8 };

typedef struct {
    char text[4096];
    const char *column;
    size_t count;
    double x[MOST_ROWS], y[MOST_ROWS];
} sample;

static size_t below(uint64_t *seed, size_t limit)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*seed >> 33) % limit;
}

#define PICK(seed, array) ((array)[below(seed, sizeof(array) / sizeof *(array))])

/* In `pattern`, | stands for the separator and . for the decimal mark. */
static void append(sample *table, const char *pattern, const char *separator, char mark)
{
    char *end = table->text + strlen(table->text);
    for (; *pattern; pattern++) {
        end += *pattern == '|' ? sprintf(end, "%s", separator)
                               : sprintf(end, "%c", *pattern == '.' ? mark : *pattern);
    }
}

static sample random_table(uint64_t *seed)
{
    static const char *const separators[] = {",", ", ", ";", " ;\u00A0", "\t", " ", "   "};
    static const char *const heads[] = {"", "t|y|z\n", "Run 7, May 2020||\n\nt|y|z\ns|mm|K\n",
                                        "# 1|2\n\"t|\n(s)\"|\"y\"|z|\n"};
    static const char *const ends[] = {"\n", "|\n", "|wet\n", "\n||\n", "\n# 3|4\n"};
    const char *const separator = PICK(seed, separators);
    const char *const head = PICK(seed, heads);
    const char mark = below(seed, 2) ? ',' : '.';
    const char *const quote = (mark == ',' && *separator == ',') || below(seed, 4) == 0 ? "\"" : "";
    sample table = {.count = 2 + below(seed, MOST_ROWS - 1)};
    table.column = *head && below(seed, 2) ? "y" : NULL;
    append(&table, head, separator, mark);
    for (size_t i = 0; i < table.count; i++) {
        table.x[i] = (i ? table.x[i - 1] : -500) + (double)(1 + below(seed, 2000)) / 4;
        table.y[i] = ldexp((double)below(seed, 1U << 30) - 5e8, (int)below(seed, 200) - 100) / 3;
        /* One row fills z: between blanks, nothing else would show that y is not the empty one. */
        char row[128];
        snprintf(row, sizeof row, "%s%.2f%s|%s%.17g%s%s", quote, table.x[i], quote, quote,
                 table.y[i], quote, i == 1 ? "|wet\n" : PICK(seed, ends));
        append(&table, row, separator, mark);
    }
    return table;
}

START_TEST(reads_back_random_dialects)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        const sample table = random_table(&seed);
        assert_reads(table.text, table.column, table.count, table.x, table.y);
    }
}
END_TEST

/* Cuts the text short or changes its ASCII characters, so that it stays valid UTF-8. */
static void mutate(char *text, uint64_t *seed)
{
    const size_t size = strlen(text);
    for (size_t left = 1 + below(seed, 8); left > 0; left--) {
        char *const at = text + below(seed, size);
        if ((unsigned char)*at < 0x80) {
            *at = PICK(seed, "\"\"\n\t ,;.#-e019:y");
        }
    }
}

START_TEST(survives_random_damage)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        sample table = random_table(&seed);
        mutate(table.text, &seed);
        /* A block of the exact size lets a sanitizer see any read past the end. */
        const size_t size = strlen(table.text) + 1;
        char *const text = malloc(size);
        ck_assert_ptr_nonnull(text);
        memcpy(text, table.text, size);
        series points;
        series_fault fault;
        if (read_column(text, table.column, &points, &fault) != ODELET_OK) {
            assert_between(strlen(fault.cause), 1, sizeof fault.cause - 2);
        }
        for (size_t i = 1; i < points.count; i++) {
            assert_between(points.x[i] - points.x[i - 1], DBL_TRUE_MIN, INFINITY);
            assert_between(points.y[i], -DBL_MAX, DBL_MAX);
        }
        free(points.x);
        free(text);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, reads_every_variant_alike, variants);
    add_for_each_row(tests, reads_thousands_separators_that_the_file_proves, grouped);
    tcase_add_test(tests, rounds_correctly_in_any_locale);
    tcase_add_test(tests, gives_the_lines_of_both_ends);
    add_for_each_row(tests, names_the_line_and_the_cause, faults);
    tcase_add_test(tests, reads_back_random_dialects);
    tcase_add_test(tests, survives_random_damage);
}
