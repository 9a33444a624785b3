#include "machine.h"

#include "lanes.h"

/* ---- Elementary functions ---- */

#define BY_LIBM(name)                                                                              \
    INLINE vector vector_##name(vector a)                                                          \
    {                                                                                              \
        for (size_t k = 0; k < WIDTH; k++) {                                                       \
            a[k] = name(a[k]);                                                                     \
        }                                                                                          \
        return a;                                                                                  \
    }

/* The names are those of the x86-64 vector ABI. */
#if WIDTH == 8
#define VECTOR_ABI "_ZGVeN8"
#elif WIDTH == 4
#define VECTOR_ABI "_ZGVdN4"
#else
#define VECTOR_ABI "_ZGVbN2"
#endif
#define BY_LIBMVEC(name) vector vector_##name(vector a) __asm__(VECTOR_ABI "v_" #name);

/* ODELET_LIBMVEC is the minor version of glibc whose functions were found. */
#if ODELET_LIBMVEC >= 22
#define SINCE_2_22 BY_LIBMVEC
vector vector_pow(vector a, vector b) __asm__(VECTOR_ABI "vv_pow");
#else
#define SINCE_2_22 BY_LIBM
INLINE vector vector_pow(vector a, vector b)
{
    for (size_t k = 0; k < WIDTH; k++) {
        a[k] = pow(a[k], b[k]);
    }
    return a;
}
#endif
#if ODELET_LIBMVEC >= 35
#define SINCE_2_35 BY_LIBMVEC
#else
#define SINCE_2_35 BY_LIBM
#endif

SINCE_2_22(exp)
SINCE_2_22(log)
SINCE_2_22(sin)
SINCE_2_22(cos)
SINCE_2_35(log10)
SINCE_2_35(tan)
SINCE_2_35(tanh)
SINCE_2_35(sinh)
SINCE_2_35(cosh)
SINCE_2_35(atan)
SINCE_2_35(asin)
SINCE_2_35(acos)
SINCE_2_35(expm1)
SINCE_2_35(log1p)
BY_LIBM(sqrt) /* which the compiler turns into one instruction */

INLINE vector spread(double value)
{
    return value - (vector){0};
}

/* Products are many times faster than pow, and as accurate as the vector one. */
INLINE vector to_the(vector a, double exponent)
{
    if (exponent == 1) {
        return a;
    }
    if (exponent == 2) {
        return a * a;
    }
    if (exponent == 3) {
        return a * a * a;
    }
    if (exponent == 4) {
        return (a * a) * (a * a);
    }
    return vector_pow(a, spread(exponent));
}

/* ---- Choices ---- */

INLINE vector choose(vector_bits where, vector a, vector b)
{
    return (vector)((where & (vector_bits)a) | (~where & (vector_bits)b));
}

INLINE vector truth(vector_bits where)
{
    return choose(where, spread(1), spread(0));
}

INLINE vector_bits is_nan(vector a)
{
    return ~(a >= -HUGE_VAL);
}

INLINE vector unit(uint32_t lane, size_t part)
{
    static const double one_among_zeros[2 * LANES] = {[LANES] = 1};
    vector a;
    memcpy(&a, one_among_zeros + LANES - lane + part * WIDTH, sizeof a);
    return a;
}

/* ---- The machine ---- */

#define PART_OF(values, first) (((vector *)((values) + (first)))[p])
#define A PART_OF(registers, step.a)
#define B PART_OF(registers, step.b)
#define C PART_OF(registers, step.c)
#define K constants[step.b]
#define INTO(values, result)                                                                       \
    do {                                                                                           \
        const machine_instruction step = *next;                                                    \
        vector value[PARTS];                                                                       \
        EACH_PART (p) {                                                                            \
            value[p] = (result);                                                                   \
        }                                                                                          \
        EACH_PART (p) {                                                                            \
            PART_OF(values, step.to) = value[p];                                                   \
        }                                                                                          \
    } while (++next < end)
#define EACH(result) INTO(registers, result)

/* clang-format off */
INLINE void execute_run(machine_op op, const machine_instruction *next,
                        const machine_instruction *end, const machine_state *m)
{
    double *const registers = m->registers;
    const double *const constants = m->constants;
    switch (op) {
    case MACHINE_OTHER: m->other(m->context, next, end); break;
    case MACHINE_X: EACH(PART_OF(m->x, 0)); break;
    case MACHINE_STATE: EACH(PART_OF(m->y, step.a)); break;
    case MACHINE_CONSTANT: EACH(spread(constants[step.a])); break;
    case MACHINE_UNIT: EACH(unit(step.a, p)); break;
    case MACHINE_STORE: INTO(m->results, A); break;
    case MACHINE_ADD: EACH(A + B); break;
    case MACHINE_SUBTRACT: EACH(A - B); break;
    case MACHINE_MULTIPLY: EACH(A * B); break;
    case MACHINE_DIVIDE: EACH(A / B); break;
    case MACHINE_POWER: EACH(vector_pow(A, B)); break;
    case MACHINE_PLUS_K: EACH(A + K); break;
    case MACHINE_MINUS_K: EACH(A - K); break;
    case MACHINE_K_MINUS: EACH(K - A); break;
    case MACHINE_TIMES_K: EACH(A * K); break;
    case MACHINE_OVER_K: EACH(A / K); break;
    case MACHINE_K_OVER: EACH(K / A); break;
    case MACHINE_TO_THE_K: EACH(to_the(A, K)); break;
    case MACHINE_PLUS_PRODUCT: EACH(C + A * B); break;
    case MACHINE_MINUS_PRODUCT: EACH(C - A * B); break;
    case MACHINE_TIMES_PRODUCT: EACH(C * (A * B)); break;
    case MACHINE_PLUS_MULTIPLE: EACH(C + A * K); break;
    case MACHINE_MINUS_MULTIPLE: EACH(C - A * K); break;
    case MACHINE_TIMES_MULTIPLE: EACH(C * (A * K)); break;
    case MACHINE_LESS: EACH(truth(A < B)); break;
    case MACHINE_LESS_EQUAL: EACH(truth(A <= B)); break;
    case MACHINE_GREATER: EACH(truth(A > B)); break;
    case MACHINE_GREATER_EQUAL: EACH(truth(A >= B)); break;
    case MACHINE_EQUAL: EACH(truth(A == B)); break;
    case MACHINE_UNEQUAL: EACH(truth(A != B)); break;
    case MACHINE_AND: EACH(truth((A != 0) & (B != 0))); break;
    case MACHINE_OR: EACH(truth((A != 0) | (B != 0))); break;
    case MACHINE_SELECT: EACH(choose(A != 0, B, C)); break;
    case MACHINE_MIN: EACH(choose((A < B) | is_nan(B), A, B)); break;
    case MACHINE_MAX: EACH(choose((A > B) | is_nan(B), A, B)); break;
    case MACHINE_NEGATE: EACH(-A); break;
    case MACHINE_ABS: EACH((vector)((vector_bits)A & INT64_MAX)); break;
    case MACHINE_SQRT: EACH(vector_sqrt(A)); break;
    case MACHINE_EXP: EACH(vector_exp(A)); break;
    case MACHINE_LOG: EACH(vector_log(A)); break;
    case MACHINE_SIN: EACH(vector_sin(A)); break;
    case MACHINE_COS: EACH(vector_cos(A)); break;
    case MACHINE_LOG10: EACH(vector_log10(A)); break;
    case MACHINE_TAN: EACH(vector_tan(A)); break;
    case MACHINE_TANH: EACH(vector_tanh(A)); break;
    case MACHINE_SINH: EACH(vector_sinh(A)); break;
    case MACHINE_COSH: EACH(vector_cosh(A)); break;
    case MACHINE_ATAN: EACH(vector_atan(A)); break;
    case MACHINE_ASIN: EACH(vector_asin(A)); break;
    case MACHINE_ACOS: EACH(vector_acos(A)); break;
    case MACHINE_EXPM1: EACH(vector_expm1(A)); break;
    case MACHINE_LOG1P: EACH(vector_log1p(A)); break;
    default: __builtin_unreachable();
    }
}
/* clang-format on */

static void execute(const machine_code *code, const machine_state *given)
{
    /* Copies, which no store to a register can change. */
    const machine_state m = *given;
    const machine_run *const last = code->runs + code->run_count;
    const machine_instruction *next = code->instructions;
    for (const machine_run *run = code->runs; run < last; run++) {
        const machine_instruction *const end = next + run->length;
        execute_run(run->op, next, end, &m);
        next = end;
    }
}

const machine_kernels KERNEL_NAME(odl_machine) = {execute};
