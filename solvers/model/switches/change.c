/* Bisection by the order of the doubles, so that 64 halvings reach any place at any scale. A part
 * is passed over only if interval arithmetic shows that the switch stays in one piece there. */
#include "change.h"

/* Some dozen searches in full depth. Bounds that need more are too wide to be of use. */
enum { MOST_SPLITS = 1000 };
/* A margin that gets no farther from a change than this many roundings has not really moved. */
enum { FLICKER_STEPS = 8 };
/* Beyond this, a margin that turns into 0, infinity or NaN has only left the range of a double. */
#define FAR_OUT 0x1p53

typedef struct {
    const x_switch *s;
    const node *n;
    evaluator *e;
    interval *bounds;
    double from, to;
    size_t splits;
} search;

typedef struct {
    double x, margin, piece;
} sample;

static double level_of(const graph *g, const node *n, double margin)
{
    const opcode level = odl_operation(n->op)->level;
    return level == OP_TABLE ? (double)odl_knots_up_to(&g->tables.items[index_of(n)], margin)
                             : apply(level, margin, 0, 0);
}

/* A rounded quotient reaches a whole number before the remainder wraps. */
double odl_piece_of(const evaluator *e, const node *n, double margin)
{
    return odl_operation(n->op)->margin == MARGIN_QUOTIENT
               ? quotient_of(n->op, value_of(e, n->operand[0]), value_of(e, n->operand[1]))
               : level_of(e->order.g, n, margin);
}

static sample sample_at(const search *h, double x)
{
    odl_move_to(h->e, x, NULL, 0);
    const double margin = odl_evaluate(h->e, h->s->margin);
    return (sample){x, margin, odl_piece_of(h->e, h->n, margin)};
}

static bool in_same_piece(sample a, sample b)
{
    return a.piece == b.piece || (isnan(a.piece) && isnan(b.piece));
}

static bool is_within_piece(const search *h, double piece, double low, double high)
{
    return level_of(h->e->order.g, h->n, low) == piece &&
           level_of(h->e->order.g, h->n, high) == piece;
}

typedef enum { UNKNOWN, MONOTONE, ONE_PIECE } finding;

/* What the margin is sure to do between two samples. */
static finding examine(const search *h, sample a, sample b)
{
    const bool ends_agree = in_same_piece(a, b);
    const interval margin = odl_enclose(h->e, h->bounds, h->s->margin, a.x, b.x);
    if (margin.may_be_nan) {
        return margin.low > margin.high && ends_agree ? ONE_PIECE : UNKNOWN;
    }
    if (ends_agree &&
        (margin.low == margin.high || is_within_piece(h, a.piece, margin.low, margin.high))) {
        return ONE_PIECE;
    }
    if (margin.may_jump || h->s->slope == NO_NODE) {
        return margin.may_jump ? UNKNOWN : MONOTONE;
    }
    const interval slope = odl_enclose(h->e, h->bounds, h->s->slope, a.x, b.x);
    const double width = b.x - a.x;
    if (slope.may_be_nan || slope.low >= 0 || slope.high <= 0) {
        return slope.may_be_nan ? UNKNOWN : MONOTONE;
    }
    return ends_agree && is_within_piece(h, a.piece, a.margin + slope.low * width,
                                         a.margin + slope.high * width)
               ? ONE_PIECE
               : UNKNOWN;
}

static int64_t rank_of(double x)
{
    const int64_t size = (int64_t)(bits_of(x) & INT64_MAX);
    return signbit(x) ? -size : size;
}

/* Of two neighbours, the one that the formula most likely names: f is never evaluated at a stop. */
static double choose_stop(const search *h, sample a, sample b)
{
    if (a.x == h->from || b.x == h->to) {
        return a.x == h->from ? a.x : b.x;
    }
    const bool is_first =
        (a.margin == 0) != (b.margin == 0) && odl_operation(h->n->op)->level == OP_SIGN
            ? a.margin == 0
            : rank_of(a.x) % 2 == 0;
    const double x = is_first ? a.x : b.x;
    return fabs(x) <= DBL_MIN && !(fabs(h->from) <= DBL_MIN) ? 0 : x;
}

static double first_between(search *h, sample a, sample b, finding known)
{
    known = known == UNKNOWN ? examine(h, a, b) : known;
    if (known != UNKNOWN && in_same_piece(a, b)) {
        return NAN;
    }
    const int64_t first = rank_of(a.x);
    const int64_t last = rank_of(b.x);
    const int64_t rank = first / 2 + last / 2 + (first % 2 + last % 2) / 2;
    if (rank == first || rank == last) {
        const bool left_range = fabs(a.x) > FAR_OUT && !isnormal(a.margin) && !isnormal(b.margin);
        return in_same_piece(a, b) || left_range ? (double)NAN : choose_stop(h, a, b);
    }
    if (++h->splits > MOST_SPLITS) {
        return a.x;
    }
    const sample middle = sample_at(h, rank < 0 ? -from_bits(-rank) : from_bits(rank));
    const double x = first_between(h, a, middle, known);
    return isnan(x) ? first_between(h, middle, b, known) : x;
}

static search new_search(const x_switch *s, evaluator *e, interval *bounds, double from, double to)
{
    return (search){s, &e->order.g->nodes.items[s->node], e, bounds, from, to, 0};
}

double odl_first_change(const x_switch *s, evaluator *e, interval *bounds, double from,
                        double likely, double to)
{
    search h = new_search(s, e, bounds, from, to);
    const sample middle = sample_at(&h, clamp(likely, smaller(from, to), larger(from, to)));
    const double x = first_between(&h, sample_at(&h, from), middle, UNKNOWN);
    return isnan(x) ? first_between(&h, middle, sample_at(&h, to), UNKNOWN) : x;
}

bool odl_is_flicker(const x_switch *s, evaluator *e, interval *bounds, double change, double next)
{
    const search h = new_search(s, e, bounds, change, next);
    const double before = next_toward(change, -HUGE_VAL);
    const double after = next_toward(change, HUGE_VAL);
    const double here = sample_at(&h, change).margin;
    const double step =
        fabs(sample_at(&h, after).margin - here) + fabs(sample_at(&h, before).margin - here);
    const double inside = sample_at(&h, change / 2 + next / 2).margin - here;
    return fabs(inside) <= FLICKER_STEPS * step &&
           !odl_enclose(e, bounds, s->margin, before, after).may_jump;
}
