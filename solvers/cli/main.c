/* The odelet command: type an equation, get a table or a plot. The manual is docs/cli.md.
 * Each folder uses only those before it: base/, plot/, input/, output/, run/. */
#include "base/interrupts.h"
#include "input/help.h"
#include "input/plan.h"
#include "plot/gnuplot.h"
#include "run/workers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_BAD_INPUT = 2 };

static bool flush_output(void)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           complain("cannot write to standard output: %s", strerror(errno));
}

/* A failed or interrupted run is still plotted, as far as it got. */
static bool run_and_plot(const task *job)
{
    destination out;
    if (!destination_open(&out, job->given->value[OPTION_OUTPUT])) {
        return false;
    }
    figure picture = figure_new(&job->plot.style, wants_plot(job) ? job->curve_count : 0);
    catch_interrupts();
    bool done = run_curves(job, &out, &picture);
    if (!destination_close(&out)) {
        done = false;
    } else if (wants_plot(job)) {
        const bool drawn = draw_figure(&picture);
        done = flush_output() && drawn && done;
    }
    figure_free(&picture);
    return done;
}

static int run_task(const options *given)
{
    int status = EXIT_BAD_INPUT;
    task job;
    if (read_task(&job, given) && check_plans(&job)) {
        status = run_and_plot(&job) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    task_free(&job);
    return status;
}

static int run_command(const options *given)
{
    if (given->action == COMMAND_HELP) {
        print_help();
    } else if (given->action == COMMAND_VERSION) {
        printf("odelet %s\n", odelet_version());
    } else {
        return run_task(given);
    }
    return flush_output() ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    options given;
    const int status = parse_options(argc, argv, &given) ? run_command(&given) : EXIT_BAD_INPUT;
    options_free(&given);
    obey_interrupt();
    return status;
}
