#include "code.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t operand_count(const instruction *step)
{
    if (step->op <= OP_DEFINITION) {
        return 0;
    }
    if (step->op == OP_CALL) {
        return function_arity(step->function);
    }
    if (step->op == OP_SELECT) {
        return 3;
    }
    return step->op <= OP_NOT ? 1 : 2;
}

bool reads_input(const instruction *step)
{
    return step->op == OP_VARIABLE || step->op == OP_STATE || step->op == OP_DEFINITION;
}

void code_emit(code_buffer *code, instruction step)
{
    code->items = reserve(code->items, &code->capacity, code->count + 1, sizeof step);
    code->items[code->count++] = step;
    code->depth = code->depth + 1 - operand_count(&step);
    code->stack = reserve(code->stack, &code->stack_capacity, code->depth, sizeof *code->stack);
}

void code_free(code_buffer *code)
{
    free(code->items);
    free(code->stack);
}

/* A loop to each operation lets the compiler use vector instructions. */
#define SET_LANES(result, value)                                                                   \
    for (size_t k = 0; k < ODELET_BATCH; k++)                                                      \
    (result)[k] = (value)

static void load(double *result, const double *values, size_t index, bool is_batch)
{
    if (is_batch) {
        memcpy(result, values + index * ODELET_BATCH, sizeof(lanes));
    } else {
        SET_LANES(result, values[index]);
    }
}

static void call(const builtin_function *function, lanes *arguments)
{
    double *a = arguments[0].lane;
    if (function->unary) {
        SET_LANES(a, function->unary(a[k]));
    } else if (function->binary) {
        SET_LANES(a, function->binary(a[k], arguments[1].lane[k]));
    } else {
        SET_LANES(a, function->ternary(a[k], arguments[1].lane[k], arguments[2].lane[k]));
    }
}

/* One multiplication gives the correctly rounded square, many times faster than pow. */
static double power(double base, double exponent)
{
    return exponent == 2 ? base * base : pow(base, exponent);
}

static bool holds(opcode op, double a, double b)
{
    switch (op) {
    case OP_LESS:
        return a < b;
    case OP_LESS_EQUAL:
        return a <= b;
    case OP_GREATER:
        return a > b;
    case OP_GREATER_EQUAL:
        return a >= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AND:
        return a != 0 && b != 0;
    default:
        return a != 0 || b != 0;
    }
}

static void combine(opcode op, double *restrict a, const double *restrict b)
{
    if (op == OP_MULTIPLY) {
        SET_LANES(a, a[k] * b[k]);
    } else if (op == OP_ADD) {
        SET_LANES(a, a[k] + b[k]);
    } else if (op == OP_SUBTRACT) {
        SET_LANES(a, a[k] - b[k]);
    } else if (op == OP_DIVIDE) {
        SET_LANES(a, a[k] / b[k]);
    } else if (op == OP_POWER) {
        SET_LANES(a, power(a[k], b[k]));
    } else {
        SET_LANES(a, holds(op, a[k], b[k]));
    }
}

/* The result replaces the first operand. */
static void execute(const instruction *step, lanes *operands, const code_inputs *inputs)
{
    double *a = operands[0].lane;
    switch (step->op) {
    case OP_NUMBER:
        load(a, &step->number, 0, false);
        break;
    case OP_VARIABLE:
        load(a, inputs->x, 0, inputs->is_batch);
        break;
    case OP_STATE:
        load(a, inputs->y, step->index, inputs->is_batch);
        break;
    case OP_DEFINITION:
        operands[0] = inputs->definitions[step->index];
        break;
    case OP_NEGATE:
        SET_LANES(a, -a[k]);
        break;
    case OP_NOT:
        SET_LANES(a, a[k] == 0);
        break;
    case OP_CALL:
        call(step->function, operands);
        break;
    case OP_SELECT:
        SET_LANES(a, operands[a[k] != 0 ? 1 : 2].lane[k]);
        break;
    default:
        combine(step->op, a, operands[1].lane);
    }
}

lanes code_run(const code_buffer *code, span formula, const code_inputs *inputs)
{
    lanes *top = code->stack;
    for (size_t i = formula.begin; i < formula.end; i++) {
        top -= operand_count(&code->items[i]);
        execute(&code->items[i], top++, inputs);
    }
    return code->stack[0];
}
