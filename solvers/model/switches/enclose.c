/* Most operations are monotone in each operand between -1, 0 and 1, so their extremes lie at the
 * corners of that grid. The others get what happens in between added. */
#include "enclose.h"

#include "switch.h"

/* Just under pi: an interval this wide holds at most one turn of sin, or one pole of tan. */
#define HALF_PERIOD 3
/* Bessel's and the gamma functions are close to a parabola over this width. */
#define PARABOLIC_WIDTH 0.0625

static const interval nothing = {HUGE_VAL, -HUGE_VAL, false, false};

static void include(interval *r, double value)
{
    r->may_be_nan |= isnan(value);
    r->low = smaller(value, r->low);
    r->high = larger(value, r->high);
}

static void include_both_signs(interval *r, double size)
{
    include(r, -size);
    include(r, size);
}

static bool holds(interval a, double value)
{
    return a.low <= value && value <= a.high;
}

typedef struct {
    size_t count;
    double at[7];
} corners;

static void add_corner(corners *c, bool is_wanted, double value)
{
    c->at[c->count] = value;
    c->count += is_wanted;
}

static corners corners_of(interval a, bool has_unit_edges)
{
    corners c = {0};
    add_corner(&c, a.low <= a.high, a.low);
    add_corner(&c, a.low < a.high, a.high);
    add_corner(&c, a.low < 0 && a.high >= 0, -0.0);
    add_corner(&c, a.low <= 0 && a.high > 0, 0);
    add_corner(&c, has_unit_edges && holds(a, -1), -1);
    add_corner(&c, has_unit_edges && holds(a, 1), 1);
    add_corner(&c, a.may_be_nan, NAN);
    return c;
}

static interval at_corners(const graph *g, const node *n, const interval operand[3])
{
    const corners a = corners_of(operand[0], arity_of(n) == 1);
    const corners b = corners_of(operand[1], false);
    const corners c = corners_of(operand[2], false);
    const bool is_diagonal = /* but x^x turns between the corners */
        arity_of(n) == 2 && n->operand[0] == n->operand[1] && n->op != OP_POWER;
    interval r = nothing;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            for (size_t k = 0; k < c.count; k++) {
                include(&r, apply_node(g, n, a.at[i], is_diagonal ? a.at[i] : b.at[j], c.at[k]));
            }
        }
    }
    r.may_jump = operand[0].may_jump || operand[1].may_jump || operand[2].may_jump;
    return r;
}

static interval of_choice(interval condition, interval if_true, interval if_false)
{
    if (!holds(condition, 0)) {
        return if_true;
    }
    if (condition.low == condition.high && !condition.may_be_nan) {
        return if_false;
    }
    return (interval){smaller(if_true.low, if_false.low), larger(if_true.high, if_false.high),
                      if_true.may_be_nan || if_false.may_be_nan, true};
}

static void add_turns(interval *r, opcode op, interval a)
{
    const double slope_low = op == OP_SIN ? cos(a.low) : -sin(a.low);
    const double slope_high = op == OP_SIN ? cos(a.high) : -sin(a.high);
    if (!(a.high - a.low < HALF_PERIOD)) {
        include_both_signs(r, 1);
    } else if (slope_low * slope_high < 0) {
        include(r, copysign(1, slope_low));
    }
}

static void add_wrap(interval *r, opcode op, interval a, interval b)
{
    const double first = quotient_of(op, a.low, b.low);
    if (!holds(b, 0) && quotient_of(op, a.high, b.low) == first &&
        quotient_of(op, a.low, b.high) == first && quotient_of(op, a.high, b.high) == first) {
        return;
    }
    const double size = larger(-b.low, b.high) * (op == OP_REMAINDER ? 0.5 : 1);
    const interval signs = op == OP_FMOD ? a : op == OP_MOD ? b : (interval){.low = -1, .high = 1};
    include(r, signs.low < 0 ? -size : 0);
    include(r, signs.high > 0 ? size : 0);
    r->may_jump = true;
}

static void add_knots(interval *r, const node *n, const table *t, interval a)
{
    enum { FEW_KNOTS = 64 };
    const size_t first = odl_knots_up_to(t, a.low);
    const size_t beyond = odl_knots_up_to(t, a.high);
    if (n->op == OP_TABLE_SLOPE && beyond > first) {
        include_both_signs(r, HUGE_VAL);
    } else if (beyond > first + FEW_KNOTS) {
        include(r, t->lowest);
        include(r, t->highest);
    } else {
        for (size_t i = first; i < beyond; i++) {
            include(r, t->rows.y[i]);
        }
    }
}

/* The argument is the last operand. Poles lie at 0 and the integers below it. */
static void add_bulge(interval *r, const node *n, const interval operand[3])
{
    const interval a = operand[arity_of(n) - 1];
    const bool has_order = arity_of(n) == 2;
    const bool has_poles = n->op < OP_J0 || n->op > OP_JN;
    if (!(a.high - a.low <= PARABOLIC_WIDTH) || (has_order && operand[0].low < operand[0].high) ||
        (has_poles && a.low <= 0 && ceil(a.low) <= a.high)) {
        include_both_signs(r, HUGE_VAL);
        return;
    }
    const double x = a.low / 2 + a.high / 2;
    const double bulge =
        apply(n->op, has_order ? operand[0].low : x, x, 0) - (r->low / 2 + r->high / 2);
    if (8 * fabs(bulge) > r->high - r->low) { /* a parabola turns only if it is twice that */
        include(r, (bulge > 0 ? r->high : r->low) + 2 * bulge);
    }
}

static void add_interior(interval *r, const graph *g, const node *n, const interval operand[3])
{
    const opcode op = n->op;
    const interval a = operand[0];
    const interval b = operand[1];
    if (op == OP_SIN || op == OP_COS) {
        add_turns(r, op, a);
    } else if (op == OP_TAN && (!(a.high - a.low < HALF_PERIOD) || tan(a.low) > tan(a.high))) {
        include_both_signs(r, HUGE_VAL);
    } else if (odl_operation(op)->margin == MARGIN_QUOTIENT) {
        add_wrap(r, op, a, b);
    } else if (op == OP_TABLE || op == OP_TABLE_SLOPE) {
        add_knots(r, n, &g->tables.items[index_of(n)], a);
    } else if ((op == OP_EQUAL || op == OP_UNEQUAL) && a.low <= b.high && b.low <= a.high) {
        include(r, op == OP_EQUAL);
    } else if (op >= OP_GAMMA && op <= OP_YN) {
        add_bulge(r, n, operand);
    }
    r->may_jump |= (op == OP_COPYSIGN && holds(b, 0)) || (op == OP_ATAN2 && holds(a, 0));
}

static interval of_operation(const graph *g, const node *n, const interval operand[3])
{
    if (n->op == OP_SELECT) {
        return of_choice(operand[0], operand[1], operand[2]);
    }
    interval r = at_corners(g, n, operand);
    const bool is_defined = operand[0].low <= operand[0].high && operand[1].low <= operand[1].high;
    if (is_defined && (operand[0].low < operand[0].high || operand[1].low < operand[1].high)) {
        add_interior(&r, g, n, operand);
    }
    r.may_jump = is_step(n->op) ? r.low < r.high
                                : r.may_jump || r.may_be_nan || isinf(r.low) || isinf(r.high);
    return r;
}

static interval bounds_of(const evaluator *e, const interval *bounds, node_id id)
{
    const node *const n = &e->order.g->nodes.items[id];
    if (n->uses & VARIES) {
        return bounds[n->slot];
    }
    interval r = nothing;
    include(&r, e->constants[n->slot]);
    return r;
}

interval odl_enclose(evaluator *e, interval *bounds, node_id root, double from, double to)
{
    const graph *const g = e->order.g;
    odl_next_round(&e->order);
    FOR_NODES (id, &e->order, root) {
        const node *const n = &g->nodes.items[id];
        interval operand[3] = {0};
        for (size_t i = 0; i < arity_of(n); i++) {
            operand[i] = bounds_of(e, bounds, n->operand[i]);
        }
        bounds[n->slot] = n->op == OP_X
                              ? (interval){.low = smaller(from, to), .high = larger(from, to)}
                              : of_operation(g, n, operand);
    }
    return bounds_of(e, bounds, root);
}
