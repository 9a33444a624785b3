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
    for (; next < end; next++) {                                                                   \
        const machine_instruction step = *next;                                                    \
        EACH_PART (p) {                                                                            \
            PART_OF(values, step.to) = (result);                                                   \
        }                                                                                          \
    }                                                                                              \
    return
#define EACH(result) INTO(registers, result)

typedef const machine_instruction *cursor;

INLINE void move(machine_op op, cursor next, cursor end, const machine_state *m)
{
    double *const registers = m->registers;
    double *const results = m->results;
    const double *const y = m->y;
    switch (op) {
    case MACHINE_X:
        EACH(PART_OF(m->x, 0));
    case MACHINE_STATE:
        EACH(PART_OF(y, step.a));
    case MACHINE_CONSTANT:
        EACH(spread(m->constants[step.a]));
    case MACHINE_UNIT:
        EACH(unit(step.a, p));
    default:
        INTO(results, A);
    }
}

INLINE void calculate(machine_op op, cursor next, cursor end, const machine_state *m)
{
    double *const registers = m->registers;
    const double *const constants = m->constants;
    switch (op) {
    case MACHINE_ADD:
        EACH(A + B);
    case MACHINE_SUBTRACT:
        EACH(A - B);
    case MACHINE_MULTIPLY:
        EACH(A * B);
    case MACHINE_DIVIDE:
        EACH(A / B);
    case MACHINE_POWER:
        EACH(vector_pow(A, B));
    case MACHINE_PLUS_K:
        EACH(A + K);
    case MACHINE_MINUS_K:
        EACH(A - K);
    case MACHINE_K_MINUS:
        EACH(K - A);
    case MACHINE_TIMES_K:
        EACH(A * K);
    case MACHINE_OVER_K:
        EACH(A / K);
    case MACHINE_K_OVER:
        EACH(K / A);
    case MACHINE_TO_THE_K:
        EACH(to_the(A, K));
    case MACHINE_PLUS_PRODUCT:
        EACH(C + A * B);
    case MACHINE_MINUS_PRODUCT:
        EACH(C - A * B);
    case MACHINE_TIMES_PRODUCT:
        EACH(C * (A * B));
    case MACHINE_PLUS_MULTIPLE:
        EACH(C + A * K);
    case MACHINE_MINUS_MULTIPLE:
        EACH(C - A * K);
    default:
        EACH(C * (A * K));
    }
}

INLINE void decide(machine_op op, cursor next, cursor end, double *registers)
{
    switch (op) {
    case MACHINE_LESS:
        EACH(truth(A < B));
    case MACHINE_LESS_EQUAL:
        EACH(truth(A <= B));
    case MACHINE_GREATER:
        EACH(truth(A > B));
    case MACHINE_GREATER_EQUAL:
        EACH(truth(A >= B));
    case MACHINE_EQUAL:
        EACH(truth(A == B));
    case MACHINE_UNEQUAL:
        EACH(truth(A != B));
    case MACHINE_AND:
        EACH(truth((A != 0) & (B != 0)));
    case MACHINE_OR:
        EACH(truth((A != 0) | (B != 0)));
    case MACHINE_SELECT:
        EACH(choose(A != 0, B, C));
    case MACHINE_MIN:
        EACH(choose((A < B) | is_nan(B), A, B));
    case MACHINE_MAX:
        EACH(choose((A > B) | is_nan(B), A, B));
    case MACHINE_NEGATE:
        EACH(-A);
    case MACHINE_ABS:
        EACH((vector)((vector_bits)A & INT64_MAX));
    default:
        EACH(vector_sqrt(A));
    }
}

INLINE void call(machine_op op, cursor next, cursor end, double *registers)
{
    switch (op) {
    case MACHINE_EXP:
        EACH(vector_exp(A));
    case MACHINE_LOG:
        EACH(vector_log(A));
    case MACHINE_SIN:
        EACH(vector_sin(A));
    case MACHINE_COS:
        EACH(vector_cos(A));
    case MACHINE_LOG10:
        EACH(vector_log10(A));
    case MACHINE_TAN:
        EACH(vector_tan(A));
    case MACHINE_TANH:
        EACH(vector_tanh(A));
    case MACHINE_SINH:
        EACH(vector_sinh(A));
    case MACHINE_COSH:
        EACH(vector_cosh(A));
    case MACHINE_ATAN:
        EACH(vector_atan(A));
    case MACHINE_ASIN:
        EACH(vector_asin(A));
    case MACHINE_ACOS:
        EACH(vector_acos(A));
    case MACHINE_EXPM1:
        EACH(vector_expm1(A));
    default:
        EACH(vector_log1p(A));
    }
}

static void execute(const machine_code *code, const machine_state *m)
{
    cursor next = code->instructions;
    size_t others = 0;
    for (size_t r = 0; r < code->run_count; r++) {
        const machine_op op = code->runs[r].op;
        cursor end = next + code->runs[r].length;
        if (op >= MACHINE_EXP) {
            call(op, next, end, m->registers);
        } else if (op >= MACHINE_LESS) {
            decide(op, next, end, m->registers);
        } else if (op >= MACHINE_ADD) {
            calculate(op, next, end, m);
        } else if (op != MACHINE_OTHER) {
            move(op, next, end, m);
        } else {
            for (; next < end; next++) {
                m->other(m->context, others++, next);
            }
        }
        next = end;
    }
}

const machine_kernels KERNEL_NAME(odl_machine) = {execute};
