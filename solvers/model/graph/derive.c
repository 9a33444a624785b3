/* a, b and c are a node's operands, and r is its result. */
#include "derive.h"

#define K(value) odl_number(g, value)
#define OF(op, a) unary(g, OP_##op, a)
#define OF2(op, a, b) binary(g, OP_##op, a, b)
#define PLUS(a, b) OF2(ADD, a, b)
#define MINUS(a, b) OF2(SUBTRACT, a, b)
#define TIMES(a, b) OF2(MULTIPLY, a, b)
#define OVER(a, b) OF2(DIVIDE, a, b)
#define SQUARE(a) OF2(POWER, a, K(2))
#define INVERSE(a) OVER(K(1), a)
#define IF(a, b, c) odl_node(g, OP_SELECT, a, b, c)

/* The derivative of a function of one operand. */
static node_id slope(graph *g, const node *n, node_id r)
{
    const node_id a = n->operand[0];
    /* clang-format off */
    switch (n->op) {
    case OP_TABLE: return indexed(g, OP_TABLE_SLOPE, a, index_of(n));
    case OP_NEGATE: return K(-1);
    case OP_ABS: return OF(SIGN, a);
    case OP_SQRT: return OVER(K(0.5), r);
    case OP_CBRT: return OVER(K(1.0 / 3), SQUARE(r));
    case OP_EXP: return r;
    case OP_EXP2: return TIMES(K(LN2), r);
    case OP_EXPM1: return OF(EXP, a);
    case OP_LOG: return INVERSE(a);
    case OP_LOG2: return OVER(K(1 / LN2), a);
    case OP_LOG10: return OVER(K(1 / log(10)), a);
    case OP_LOG1P: return INVERSE(PLUS(K(1), a));
    case OP_SIN: return OF(COS, a);
    case OP_COS: return OF(NEGATE, OF(SIN, a));
    case OP_TAN: return PLUS(K(1), SQUARE(r));
    case OP_ASIN: return INVERSE(OF(SQRT, MINUS(K(1), SQUARE(a))));
    case OP_ACOS: return OVER(K(-1), OF(SQRT, MINUS(K(1), SQUARE(a))));
    case OP_ATAN: return INVERSE(PLUS(K(1), SQUARE(a)));
    case OP_SINH: return OF(COSH, a);
    case OP_COSH: return OF(SINH, a);
    case OP_TANH: return MINUS(K(1), SQUARE(r));
    case OP_ASINH: return INVERSE(OF(COSH, r));
    case OP_ACOSH: return INVERSE(OF(SINH, r));
    case OP_ATANH: return INVERSE(MINUS(K(1), SQUARE(a)));
    case OP_ERF: return TIMES(K(2 / sqrt(PI)), OF(EXP, OF(NEGATE, SQUARE(a))));
    case OP_ERFC: return TIMES(K(-2 / sqrt(PI)), OF(EXP, OF(NEGATE, SQUARE(a))));
    case OP_GAMMA: return TIMES(r, OF(DIGAMMA, a));
    case OP_LGAMMA: return OF(DIGAMMA, a);
    case OP_J0: return OF(NEGATE, OF(J1, a));
    case OP_J1: return TIMES(K(0.5), MINUS(OF(J0, a), OF2(JN, K(2), a)));
    case OP_Y0: return OF(NEGATE, OF(Y1, a));
    case OP_Y1: return TIMES(K(0.5), MINUS(OF(Y0, a), OF2(YN, K(2), a)));
    default: return K(NAN); /* only derivatives have the others */
    }
    /* clang-format on */
}

static node_id power_by_base(graph *g, node_id a, node_id b)
{
    if (is_number(g, b, 2)) {
        return TIMES(b, a);
    }
    return TIMES(b, OF2(POWER, a, MINUS(b, K(1))));
}

/* The derivative of a function of several operands by the first, or NO_NODE. */
static node_id by_first(graph *g, const node *n, node_id r)
{
    const node_id a = n->operand[0];
    const node_id b = n->operand[1];
    /* clang-format off */
    switch (n->op) {
    case OP_MULTIPLY: case OP_FMA: return b;
    case OP_DIVIDE: return INVERSE(b);
    case OP_POWER: return power_by_base(g, a, b);
    case OP_FDIM: return OF2(LESS, b, a);
    case OP_COPYSIGN: return OF2(COPYSIGN, K(1), TIMES(a, r));
    case OP_HYPOT: return OVER(a, r);
    case OP_ATAN2: return OVER(b, PLUS(SQUARE(a), SQUARE(b)));
    case OP_LDEXP: return OF(EXP2, b);
    case OP_JN: case OP_YN: return NO_NODE;
    default: return K(1);
    }
    /* clang-format on */
}

static node_id by_second(graph *g, const node *n, node_id r)
{
    const node_id a = n->operand[0];
    const node_id b = n->operand[1];
    /* clang-format off */
    switch (n->op) {
    case OP_ADD: return K(1);
    case OP_SUBTRACT: return K(-1);
    case OP_MULTIPLY: case OP_FMA: return a;
    case OP_POWER: return IF(r, TIMES(r, OF(LOG, a)), K(0));
    case OP_FDIM: return OF(NEGATE, OF2(LESS, b, a));
    case OP_FMOD: case OP_MOD: case OP_REMAINDER: return OF(RINT, OVER(MINUS(r, a), b));
    case OP_HYPOT: return OVER(b, r);
    case OP_ATAN2: return OF(NEGATE, OVER(a, PLUS(SQUARE(a), SQUARE(b))));
    case OP_JN: case OP_YN:
        return TIMES(K(0.5), MINUS(binary(g, n->op, MINUS(a, K(1)), b), binary(g, n->op, PLUS(a, K(1)), b)));
    default: return NO_NODE;
    }
    /* clang-format on */
}

/* sum + factor tangent, without the operations that a factor of 1 or -1 makes needless. */
static node_id add_term(graph *g, node_id sum, node_id factor, node_id tangent)
{
    if (factor == NO_NODE) {
        return sum;
    }
    if (is_number(g, factor, -1)) {
        return sum == NO_NODE ? OF(NEGATE, tangent) : MINUS(sum, tangent);
    }
    const node_id term = is_number(g, factor, 1)    ? tangent
                         : is_number(g, tangent, 1) ? factor
                                                    : TIMES(factor, tangent);
    return sum == NO_NODE ? term : PLUS(sum, term);
}

/* By a choice and not by factors of 0, so that a NaN in the branch not taken stays harmless. */
static node_id of_branch(graph *g, node_id condition, node_id if_true, node_id if_false)
{
    return if_true == if_false ? if_true
                               : IF(condition, if_true == NO_NODE ? K(0) : if_true,
                                    if_false == NO_NODE ? K(0) : if_false);
}

/* The same value, by expm1 if it is exp(a) - 1 or 1 - exp(a). */
static node_id without_cancellation(graph *g, node_id id)
{
    const node n = g->nodes.items[id];
    for (size_t k = 0; n.op == OP_SUBTRACT && k < 2; k++) {
        const node power = g->nodes.items[n.operand[k]];
        if (power.op == OP_EXP && is_number(g, n.operand[1 - k], 1)) {
            return k == 0 ? OF(EXPM1, power.operand[0]) : OF(NEGATE, OF(EXPM1, power.operand[0]));
        }
    }
    return id;
}

/* The rates of ion channels show both hazards. Near 0, the slope of v/(exp(v) - 1) would lose twice
 * the digits that its value does. A steep sigmoid is flat where its denominator overflows, but
 * 0 times inf is NaN. */
static node_id of_quotient(graph *g, const node *n, const node_id tangents[3])
{
    const node_id b = without_cancellation(g, n->operand[1]);
    const node_id factor = OF(NEGATE, TIMES(OVER(n->operand[0], b), INVERSE(b)));
    const node_id sum =
        tangents[0] == NO_NODE ? NO_NODE : add_term(g, NO_NODE, INVERSE(b), tangents[0]);
    return add_term(g, sum, factor,
                    is_number(g, tangents[1], 1) ? tangents[1] : IF(factor, tangents[1], K(0)));
}

node_id odl_tangent(graph *g, node_id id, const node_id tangents[3])
{
    const node n = g->nodes.items[id]; /* a copy, since the nodes move as the graph grows */
    if (is_step(n.op) || n.op == OP_TABLE_SLOPE) {
        return NO_NODE;
    }
    if (n.op == OP_SELECT) {
        return of_branch(g, n.operand[0], tangents[1], tangents[2]);
    }
    if (n.op == OP_MIN || n.op == OP_MAX) {
        return of_branch(g, OF2(EQUAL, id, n.operand[0]), tangents[0], tangents[1]);
    }
    if (n.op == OP_DIVIDE && tangents[1] != NO_NODE) {
        return of_quotient(g, &n, tangents);
    }
    node_id sum = tangents[2];
    if (tangents[0] != NO_NODE) {
        sum = add_term(g, sum, arity_of(&n) == 1 ? slope(g, &n, id) : by_first(g, &n, id),
                       tangents[0]);
    }
    return tangents[1] != NO_NODE ? add_term(g, sum, by_second(g, &n, id), tangents[1]) : sum;
}
