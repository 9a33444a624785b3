#define _XOPEN_SOURCE 700
#include "loaded.h"

#include <ftw.h>
#include <iconv.h>
#include <unistd.h>

static char latest_message[MESSAGE_ROOM];

static odelet_model *read_expecting(odelet_status expected, size_t count, const odelet_text *texts)
{
    const odelet_text *const last = &texts[count - 1];
    describe_case("%.*s", last->length < 400 ? (int)last->length : 400,
                  last->text ? last->text : "");
    odelet_model *model = NULL;
    const odelet_status status =
        odelet_model_read(count, texts, true, &model, latest_message, MESSAGE_ROOM);
    check_status(NULL, status, expected, latest_message, __FILE__, __LINE__);
    assert_same(model != NULL, status == ODELET_OK);
    return model;
}

odelet_model *model_from(size_t count, const odelet_text *texts)
{
    return read_expecting(ODELET_OK, count, texts);
}

odelet_solver *solver_from(size_t count, const odelet_text *texts)
{
    odelet_model *model = model_from(count, texts);
    odelet_solver *s = odelet_new_from_model(model);
    odelet_model_free(model);
    ck_assert_ptr_nonnull(s);
    return s;
}

odelet_solver *solver_of(const char *text)
{
    return solver_from(TEXTS(MODEL(text)));
}

const char *refusal_of(size_t count, const odelet_text *texts)
{
    read_expecting(ODELET_BAD_ARGUMENT, count, texts);
    return latest_message;
}

const char *warnings_of(size_t count, const odelet_text *texts)
{
    odelet_model_free(model_from(count, texts));
    return latest_message;
}

void assert_contains(const char *message, const char *part)
{
    ck_assert_msg(strstr(message, part), "\"%s\" is not in: %.1000s", part, message);
}

void assert_fault(const char *marked, const char *cause)
{
    const int at = (int)strcspn(marked, "@");
    char text[256], ending[512];
    snprintf(text, sizeof text, "%.*s%s", at, marked, marked + at + 1);
    int line = at, column = 0;
    for (; line > 0 && text[line - 1] != '\n'; line--)
        column += ((unsigned char)text[line - 1] & 0xC0) != 0x80;
    snprintf(ending, sizeof ending, "\n  %.*s\n  %*s^", (int)strcspn(text + line, "\n"),
             text + line, column, "");
    const char *const message = refusal_of(TEXTS(MODEL(text)));
    const char *const found = strstr(message, cause), *const rest = strchr(message, '\n');
    ck_assert_msg(found && rest && found < rest && strcmp(rest, ending) == 0,
                  "wanted \"%s\" at %s, not: %s", cause, marked, message);
}

void assert_names(const odelet_model *model, odelet_name_kind kind, const char *expected)
{
    char all[256] = "";
    const size_t count = odelet_model_count(model, kind);
    for (size_t i = 0; i < count; i++) {
        const size_t used = strlen(all);
        snprintf(all + used, sizeof all - used, "%s%s", i > 0 ? "|" : "",
                 odelet_model_name(model, kind, i));
    }
    ck_assert_str_eq(all, expected);
    ck_assert_ptr_null(odelet_model_name(model, kind, count));
}

double derived(odelet_solver *s, const char *name, double x, const double *y)
{
    double value = NAN;
    assert_ok(s, odelet_derived(s, name, x, y, &value, NULL));
    return value;
}

odelet_status run_to(odelet_solver *s, double x1, double *y)
{
    double x0 = NAN;
    const odelet_status status = odelet_initial_values(s, &x0, y);
    return status == ODELET_OK ? odelet_solve(s, x0, y, x1, y, NULL) : status;
}

void start_toward(odelet_solver *s, double x1, double *y)
{
    double x0 = NAN;
    assert_ok(s, odelet_initial_values(s, &x0, y));
    assert_ok(s, odelet_start(s, x0, y, x1));
}

static char scratch[4096];

static void enter_scratch(void)
{
    const char *const parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/odelet-XXXXXX",
             parent && *parent == '/' ? parent : "/tmp");
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch(void)
{
    ck_assert(chdir("..") == 0 && nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

void use_scratch_directory(TCase *tests)
{
    tcase_add_unchecked_fixture(tests, enter_scratch, remove_scratch);
}

void write_bytes(const char *path, const char *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    assert_same(fwrite(bytes, 1, size, file), size);
    assert_same(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

size_t encode(const char *encoding, const char *text, char *bytes, size_t room)
{
    size_t left = strlen(text);
    char *from = (char *)text, *to = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    return (size_t)(to - bytes);
}

/* Knuth's MMIX generator; its high bits are the good ones. */
size_t draw(uint64_t *state, size_t bound)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*state >> 33) % bound;
}
