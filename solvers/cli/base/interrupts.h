/* Ctrl-C, and SIGTERM. The first asks the command to finish with what it has; a second ends it. */
#ifndef CLI_INTERRUPTS_H
#define CLI_INTERRUPTS_H

#include <stdbool.h>
#include <sys/types.h>

void catch_interrupts(void);
/* Any thread may ask. */
bool interrupted(void);
/* Ends the process by the signal that was caught, if any, so that a shell loop stops too. */
void obey_interrupt(void);

/* Delays the signals for this thread, and for the threads and programs that it starts. */
void hold_interrupts(bool held);
/* While `child` is not 0, even a first signal ends the command, and the child with it. */
void end_at_interrupt_with(pid_t child);

#endif
