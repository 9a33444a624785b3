#include "argument.h"

#include "values.h"

#include <string.h>

lexer begin_argument(source *input, const char *origin, const char *text)
{
    const size_t begin = input->text.count;
    source_add(input, origin, text, strlen(text));
    return lexer_start(input, (span){begin, input->text.count});
}

bool end_argument(lexer *tokens)
{
    while (tokens->kind == TOKEN_SEPARATOR) {
        lexer_advance(tokens);
    }
    return lexer_expect(tokens, TOKEN_END, "an operator or the end") && !tokens->input->failed;
}

bool refuse_argument(source *input, const char *cause)
{
    return !input->failed &&
           source_fail(input, input->pieces[input->piece_count - 1].begin, "%s", cause);
}

bool read_constant_argument(model *system, const char *origin, const char *text, double *value)
{
    lexer tokens = begin_argument(system->input, origin, text);
    return read_constant(system, &tokens, value) && end_argument(&tokens);
}

bool read_list_argument(model *system, const char *origin, const char *text, number_list *values)
{
    lexer tokens = begin_argument(system->input, origin, text);
    return read_list(system, &tokens, LIST_ONLY, values) && end_argument(&tokens);
}
