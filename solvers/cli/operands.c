#include "operands.h"

#include "argument.h"
#include "statements.h"
#include "values.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { INTEGRAL_OPERANDS = 3 };

static bool add_statement(source *input, const options *given, size_t index)
{
    char origin[PLACE_SIZE];
    snprintf(origin, sizeof origin, "argument %zu", index + 1);
    return source_add(input, origin, given->operands[index], strlen(given->operands[index]));
}

static bool add_file(source *input, const char *path)
{
    if (strcmp(path, "-") == 0) {
        return source_add_stream(input, "standard input", stdin);
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        const bool is_missing = errno == ENOENT;
        return source_fail(input, NOWHERE, "cannot read %s: %s%s", path, strerror(errno),
                           is_missing ? " (a statement needs an =, and quotes around it)" : "");
    }
    const bool added = source_add_stream(input, path, file);
    fclose(file);
    return added;
}

/* A file may have a name such as mu=3.ode. */
static bool is_statement(const char *operand)
{
    struct stat facts;
    return (strpbrk(operand, "=#") || operand[0] == '\0') && stat(operand, &facts) != 0;
}

bool read_solve_operands(task *job, const options *given)
{
    source *input = &job->input;
    if (given->operand_count == 0 && !isatty(STDIN_FILENO) && !add_file(input, "-")) {
        return false;
    }
    for (size_t i = 0; i < given->operand_count; i++) {
        const char *operand = given->operands[i];
        if (!(is_statement(operand) ? add_statement(input, given, i) : add_file(input, operand))) {
            return false;
        }
    }
    if (!read_statements(&job->system)) {
        return false;
    }
    job->from = job->system.start;
    return job->system.state_count > 0 ||
           source_fail(input, NOWHERE,
                       "the model has no equation; try odelet solve \"y' = -y\" \"y(0) = 1\" "
                       "--to 5");
}

/* Whether there is an = that is not part of a comparison. */
static bool is_definition(const char *operand)
{
    for (const char *c = strchr(operand, '='); c; c = strchr(c + 1, '=')) {
        if (c[1] != '=' && (c == operand || !strchr("<>=!", c[-1]))) {
            return true;
        }
    }
    return false;
}

static bool refuse_equations(const model *system)
{
    for (size_t i = 0; i < system->definition_count; i++) {
        if (system->definitions[i].order > 0) {
            return source_fail(system->input, system->definitions[i].name.begin,
                               "a differential equation is for odelet solve");
        }
    }
    return true;
}

bool read_integrate_operands(task *job, const options *given)
{
    model *system = &job->system;
    const char *formulas[INTEGRAL_OPERANDS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < given->operand_count; i++) {
        if (is_definition(given->operands[i])) {
            add_statement(&job->input, given, i);
        } else if (count++ < INTEGRAL_OPERANDS) {
            formulas[count - 1] = given->operands[i];
        }
    }
    if (count != INTEGRAL_OPERANDS) {
        return source_fail(&job->input, NOWHERE,
                           "integrate takes a formula and two limits, as in odelet integrate "
                           "\"exp(-x^2)\" 0 inf, but got %zu such argument%s",
                           count, count == 1 ? "" : "s");
    }
    if (!read_statements(system) || !refuse_equations(system)) {
        return false;
    }
    lexer tokens = begin_argument(&job->input, "integrand", formulas[0]);
    return read_varying(system, &tokens, &job->integrand) && end_argument(&tokens) &&
           read_constant_argument(system, "lower limit", formulas[1], &job->from) &&
           read_constant_argument(system, "upper limit", formulas[2], &job->to);
}
