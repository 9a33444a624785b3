/* The public calls that make and free a model. */
#include "language/assemble.h"
#include "language/declare.h"
#include "language/statements.h"
#include "scalar/environment.h"
#include "text/characters.h"
#include "text/message.h"

#include <stdlib.h>

static void add_texts(reading *r, size_t count, const odelet_text *texts)
{
    odl_append_text(r->scratch, &r->input.text, "");
    for (size_t i = 0; i < count; i++) {
        const odelet_text *const given = &texts[i];
        if ((unsigned)given->kind > ODELET_TEXT_PARAMETERS) {
            REFUSE(r, NOWHERE, "text %zu is of no known kind", i);
        }
        if (given->kind == ODELET_TEXT_FILE ? !given->name : !given->text && given->length > 0) {
            REFUSE(r, NOWHERE, "text %zu is NULL", i);
        }
        if (given->kind == ODELET_TEXT_INTEGRAND && r->model->system.is_integral) {
            REFUSE(r, NOWHERE, "a model may have only one integrand");
        }
        r->model->system.is_integral |= given->kind == ODELET_TEXT_INTEGRAND;
        odl_add_piece(&r->input, given);
    }
}

/* As in "a=1". */
static bool starts_with_setting(const char *text)
{
    text += strspn(text, " ");
    const char *const name = text;
    while (odl_is_letter((unsigned char)*text) || is_digit((unsigned char)*text)) {
        text++;
    }
    return text > name && text[strspn(text, " ")] == '=';
}

static bool is_xppaut_line(const char *line)
{
    static const char *const keywords[] = {"par ",  "param ", "params ", "p ",
                                           "init ", "aux ",   "number ", "@ "};
    line += strspn(line, " \t");
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        const size_t length = strlen(keywords[i]);
        if (strncmp(line, keywords[i], length) == 0 && starts_with_setting(line + length)) {
            return true;
        }
    }
    return strncmp(line, "done", 4) == 0 && line[4 + strspn(line + 4, " \t")] == '\n';
}

static void name_foreign_language(source *input)
{
    if (input->found.at == NOWHERE || !input->text.items) {
        return;
    }
    const span text = odl_piece_at(input, input->found.at)->text;
    for (size_t at = text.begin; at < text.end; at += strcspn(input->text.items + at, "\n") + 1) {
        if (is_xppaut_line(input->text.items + at)) {
            input->found =
                (fault){at, "this looks like an XPPAUT file, whose language is not odelet's: write "
                            "\"par a=1,b=2\" as \"a = 1; b = 2\" and \"init y=1\" as \"y(0) = 1\", "
                            "and leave out aux, done and the lines with @"};
            return;
        }
    }
}

/* The state lies outside this function, so that an escape leaves it as it was. */
static odelet_status attempt(reading *r, size_t count, const odelet_text *texts)
{
    jmp_buf escape;
    r->scratch->escape = r->model->memory.escape = &escape;
    odelet_status status = ODELET_OK;
    switch (setjmp(escape)) {
    case 0:
        add_texts(r, count, texts);
        odl_declare_all(r);
        odl_parse_all(r);
        odl_assemble(r);
        break;
    case ESCAPE_FAULT:
        status = ODELET_BAD_ARGUMENT;
        break;
    default:
        status = ODELET_NO_MEMORY;
    }
    r->scratch->escape = r->model->memory.escape = NULL;
    return status;
}

static odelet_status say(message_buffer out, odelet_status status, const char *text)
{
    odl_echo(&out, text, strlen(text));
    return status;
}

static odelet_status read_into(odelet_model *m, size_t count, const odelet_text *texts,
                               bool may_open_files, message_buffer out)
{
    pool scratch = {0};
    atomic_init(&m->owners, 1);
    m->g.memory = &m->memory;
    reading r = {.input = {.memory = &scratch, .may_open_files = may_open_files},
                 .model = m,
                 .g = &m->g,
                 .scratch = &scratch,
                 .start_point = NO_INDEX};
    environment callers;
    enter_environment(&callers);
    const odelet_status status = attempt(&r, count, texts);
    leave_environment(&callers);
    if (status == ODELET_OK) {
        odl_write_warnings(&r.input, out);
    } else if (status == ODELET_BAD_ARGUMENT) {
        name_foreign_language(&r.input);
        odl_write_fault(&r.input, out);
    }
    if (r.input.open_file) {
        fclose(r.input.open_file);
    }
    free(r.loose_series);
    odl_pool_free(&scratch);
    return status;
}

odelet_status odelet_model_read(size_t count, const odelet_text *texts, bool may_open_files,
                                odelet_model **model, char *message, size_t capacity)
{
    const message_buffer out = {message, message ? capacity : 0};
    if (out.room > 0) {
        message[0] = '\0';
    }
    if (model) {
        *model = NULL;
    }
    if (!model || (!texts && count > 0)) {
        return say(out, ODELET_BAD_ARGUMENT,
                   model ? "the array texts is NULL" : "the place for the model is NULL");
    }
    odelet_model *const m = calloc(1, sizeof *m);
    const odelet_status status =
        m ? read_into(m, count, texts, may_open_files, out) : ODELET_NO_MEMORY;
    if (status == ODELET_OK) {
        *model = m;
        return status;
    }
    odelet_model_free(m);
    return say(out, status,
               status == ODELET_NO_MEMORY ? "there is not enough memory for this model" : "");
}

odelet_status odelet_model_parse(const char *text, size_t length, odelet_model **model,
                                 char *message, size_t capacity)
{
    const odelet_text whole = {ODELET_TEXT_STATEMENTS, NULL, text, length};
    return odelet_model_read(1, &whole, true, model, message, capacity);
}

void odelet_model_free(odelet_model *model)
{
    if (model) {
        release_model(model);
    }
}
