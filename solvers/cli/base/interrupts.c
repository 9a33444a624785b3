#include "interrupts.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* timeout(1) and the like signal a process and then its group. That is one request, not two. */
enum { ECHO_MILLISECONDS = 100 };

static atomic_int caught_signal, running_child;
static atomic_uint caught_at; /* in milliseconds, which may wrap around */

static unsigned milliseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1000 * (unsigned)time.tv_sec + (unsigned)(time.tv_nsec / 1000000);
}

static void end_by(int number)
{
    static const char message[] = "odelet: interrupted\n";
    const pid_t child = running_child;
    if (child > 0 && kill(child, SIGKILL) == 0) {
        waitpid(child, NULL, 0);
    }
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written; /* there is nowhere else to say it */
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number)
{
    if (interrupted() ? milliseconds() - caught_at > ECHO_MILLISECONDS : running_child > 0) {
        end_by(number);
    } else if (!interrupted()) {
        caught_at = milliseconds();
        caught_signal = number;
    }
}

static sigset_t both_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    return signals;
}

void catch_interrupts(void)
{
    /* SA_RESTART, so that a row being written is finished. */
    const struct sigaction action = {
        .sa_handler = on_signal, .sa_mask = both_signals(), .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool interrupted(void)
{
    return caught_signal != 0;
}

void obey_interrupt(void)
{
    if (interrupted()) {
        end_by(caught_signal);
    }
}

void hold_interrupts(bool held)
{
    const sigset_t signals = both_signals();
    pthread_sigmask(held ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

void end_at_interrupt_with(pid_t child)
{
    running_child = child;
}
