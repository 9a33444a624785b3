/* The odelet command: type an equation, get a table or a plot. The manual is docs/cli.md. */
#include "commands.h"
#include "plot/gnuplot.h"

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
static bool run_and_plot(engine *runner)
{
    const task *job = runner->job;
    plot picture = plot_open(job);
    catch_interrupts();
    bool done = job->is_integral ? run_integrate(runner, &picture) : run_solve(runner, &picture);
    if (!flush_output()) {
        done = false;
    } else if (job->plot.format != PLOT_NONE) {
        const bool drawn = draw_figure(&picture.drawing);
        done = flush_output() && drawn && done;
    }
    plot_free(&picture);
    return done;
}

static int run_task(const options *given)
{
    int status = EXIT_BAD_INPUT;
    task job;
    if (read_task(&job, given)) {
        engine runner;
        if (engine_open(&runner, &job)) {
            status = run_and_plot(&runner) ? EXIT_SUCCESS : EXIT_FAILURE;
        }
        engine_close(&runner);
    } else {
        source_report(&job.input, stderr);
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
    free(given.operands);
    obey_interrupt();
    return status;
}
