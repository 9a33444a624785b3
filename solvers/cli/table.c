#include "table.h"

#include "base/round_trip.h"
#include "derivative.h"

#include <math.h>

grid grid_for(const task *job, double from, double to)
{
    const number_list *listed = &job->listed_points;
    if (listed->count > 0) {
        return (grid){from, to, listed->count + (listed->items[listed->count - 1] != to), listed};
    }
    return (grid){from, to, from == to ? 1 : job->points, NULL};
}

double row_point(const grid *rows, size_t index)
{
    if (index + 1 == rows->count) {
        return rows->to;
    }
    if (rows->listed) {
        return rows->listed->items[index];
    }
    /* Dividing last gives 0.3 and not 0.30000000000000004. That may overflow where long double is
     * no wider than double. */
    const long double intervals = (long double)(rows->count - 1);
    const long double length = (long double)rows->to - rows->from;
    const double share = (double)index / (double)intervals;
    const double exact = (double)(rows->from + length * (long double)index / intervals);
    const double x = isfinite(exact) ? exact : rows->from * (1 - share) + rows->to * share;
    return rows->from < rows->to ? fmin(x, rows->to) : fmax(x, rows->to);
}

bool is_beyond(const task *job, double x, double mark)
{
    return job->to < job->from ? x < mark : x > mark;
}

void write_header(const task *job)
{
    if (!job->wants_table) {
        return;
    }
    const model *system = &job->system;
    const char *curve_column = ",curve";
    printf("%s%s", job->variable.items, job->is_integral ? ",integral" : "");
    for (size_t i = 0; i < system->definition_count; i++) {
        const definition *entry = &system->definitions[i];
        for (size_t order = 0; order < entry->order; order++) {
            printf(",%.*s%s", SPAN_TEXT(&job->input, entry->name), primes(order));
        }
        if (span_is(&job->input, entry->name, "curve")) {
            curve_column = ",curve number";
        }
    }
    puts(system->curve_count > 1 ? curve_column : "");
}

void write_row(const task *job, size_t curve, double x, const double *y)
{
    if (!job->wants_table) {
        return;
    }
    fputs(round_trip(x).text, stdout);
    const size_t count = job->is_integral ? 1 : job->system.state_count;
    for (size_t i = 0; i < count; i++) {
        putchar(',');
        fputs(round_trip(y[i]).text, stdout);
    }
    if (job->system.curve_count > 1) {
        printf(",%zu", curve + 1);
    }
    putchar('\n');
}
