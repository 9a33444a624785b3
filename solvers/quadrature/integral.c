#include "integral.h"

#include "core/budget.h"

/* Each pass learns the final value to many more digits, so few are of use. */
enum { MOST_PASSES = 4 };
/* An error this many times what the elements were held to comes from elsewhere, such as a limit. */
#define BEYOND_HELP 30

void odl_integral_lay_out(integral *in, const problem *p, rhs *f, arena *memory)
{
    odl_pass_lay_out(&in->pass, p, f, memory);
    in->y0 = arena_doubles(memory, p->n);
}

void odl_integral_release(integral *in)
{
    odl_pass_release(&in->pass);
}

void odl_integral_start(integral *in, double x0, const double *y0, double x1, bool searches)
{
    pass *const p = &in->pass;
    const problem *const spec = p->st.problem;
    copy_values(in->y0, y0, spec->n);
    in->stage = has_events(spec) ? PASSES_SETTLED : PASSES_OPEN;
    in->limit_met = 0;
    in->pass_began = (work_mark){.x = x0};
    in->passes = 1;
    in->searched = !searches;
    in->support.count = 0;
    for (size_t i = 0; i < spec->n; i++) {
        p->books.accounts[i].target = p->books.accounts[i].target_norm = HUGE_VAL;
    }
    /* Handlers must not be called twice, so with events there is one pass, with much in hand. */
    p->books.margin = has_events(spec) ? 1.0 / OTHER_SCALE : 1;
    p->range = fabs(x1 - x0);
    odl_stepper_start(&p->st, x0, y0, x1, spec->first_step);
    odl_pass_start(p);
}

void odl_integral_restart(integral *in, double x, const double *y)
{
    odl_stepper_restart(&in->pass.st, x, y);
    control_start(&in->pass.st.control, 0);
    odl_pass_restart(&in->pass);
}

static void rewind_pass(integral *in)
{
    stepper *const st = &in->pass.st;
    odl_stepper_rewind(st, in->y0);
    odl_pass_start(&in->pass);
    for (size_t k = 0; k < in->support.count; k++) {
        odl_add_stop(&st->course, st->x, in->support.x[k], true);
    }
}

static double final_tolerance(const stepper *st, size_t i)
{
    return st->problem->atol[i] + st->fr.rtol * fabs(st->fr.start.value[i]);
}

static bool misses_tolerance(const ledger *books, size_t i)
{
    return !(odl_error_so_far(books, i) <= final_tolerance(books->st, i));
}

/* Tightens the targets where that can still help, which it cannot against rounding or noise. */
static bool tighten(ledger *books)
{
    bool tightened = false;
    for (size_t i = 0; i < books->st->fr.n; i++) {
        account *const a = &books->accounts[i];
        const double was = odl_tolerance_at(books, i, 0, a->norm);
        const double floor = spacing(a->norm) / CLEARLY;
        if (misses_tolerance(books, i) && a->error > a->noise && a->error < BEYOND_HELP * was &&
            was > 2 * floor) {
            a->target = larger(smaller(final_tolerance(books->st, i) / 2, was / CLEARLY), floor);
            a->target_norm = a->norm;
            tightened = true;
        }
    }
    return tightened;
}

static outcome wants_another_pass(integral *in, bool *another)
{
    pass *const p = &in->pass;
    bool empty = false;
    for (size_t i = 0; i < p->st.fr.n; i++) {
        empty |= is_unseen(&p->books.accounts[i]);
    }
    if (empty && !in->searched && p->range > 0) {
        if (odl_search_for_support(&p->searcher, &p->books, &in->support) == FAILED) {
            return FAILED;
        }
        in->searched = true;
        *another = in->support.count > 0;
    }
    *another = *another || (in->passes < MOST_PASSES && tighten(&p->books));
    return GOING;
}

outcome odl_make_passes(integral *in, odelet_solution *record)
{
    pass *const p = &in->pass;
    p->wanted = p->st.f->budget.target = p->st.course.x1;
    while (in->stage != PASSES_SETTLED) {
        bool another = false;
        if (odl_propagate_to_end(&p->st, &odl_quadrature, p, record) == FAILED ||
            wants_another_pass(in, &another) == FAILED) {
            return FAILED;
        }
        in->stage = another ? PASSES_OPEN : PASSES_SETTLED;
        if (another) {
            in->passes++;
            in->pass_began = mark_work(p->st.f, p->st.course.x0);
            rewind_pass(in);
        }
        if (another && record) {
            odl_solution_clear(record);
        }
    }
    return GOING;
}

outcome odl_prepare_replay(integral *in, double wanted)
{
    const stepper *const st = &in->pass.st;
    const supervision *const user = st->f->budget.user;
    if (in->stage == PASSES_CUT_OFF && user->work_limit != in->limit_met) {
        in->stage = PASSES_OPEN;
    }
    if (in->stage == PASSES_OPEN) {
        const odelet_status status =
            odl_make_passes(in, NULL) == FAILED ? st->report->status : ODELET_OK;
        const bool cut_off = status == ODELET_WORK_LIMIT && user->work_limit > 0;
        if (status == ODELET_CANCELLED || (cut_off && in->limit_met > 0)) {
            return FAILED;
        }
        in->stage = cut_off ? PASSES_CUT_OFF : PASSES_SETTLED;
        in->limit_met = user->work_limit;
        odl_refund_work(st->f, in->pass_began);
        rewind_pass(in);
    }
    in->pass.wanted = wanted;
    return GOING;
}

outcome odl_integral_next_element(integral *in, odelet_solution *record)
{
    return odl_next_element(&in->pass.st, &odl_quadrature, &in->pass, record);
}

outcome odl_check_final_error(const integral *in)
{
    const stepper *const st = &in->pass.st;
    const ledger *const books = &in->pass.books;
    for (size_t i = 0; i < st->fr.n; i++) {
        if (takes_overflow_as_zero(st) && books->accounts[i].norm == 0) {
            return odl_fail(st->report, ODELET_NOT_FINITE, st->x,
                            "component %zu of f is 0 or overflows to NaN wherever it was sampled; "
                            "rewrite it",
                            i);
        }
        if (misses_tolerance(books, i)) {
            return odl_fail(
                st->report, ODELET_TOLERANCE_UNREACHABLE, st->x,
                "component %zu is %.17g, with an estimated error of %.2g where %.2g was "
                "asked; loosen rtol, or give an atol if the value is near 0",
                i, st->fr.start.value[i], odl_error_so_far(books, i), final_tolerance(st, i));
        }
    }
    return GOING;
}
