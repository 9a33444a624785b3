/* Hands curves out to threads, and puts what they write in the order of the curves. The earliest
 * unfinished curve, the leader, writes straight through. The text of later ones is held for their
 * turn, in bounded memory. */
#ifndef CLI_RELAY_H
#define CLI_RELAY_H

#include "destination.h"

typedef struct relay relay;

/* Later curves wait once `most_held` bytes of rows are held. `variable` labels the progress bar. */
relay *relay_new(destination *out, size_t curve_count, size_t most_held, const char *variable);
void relay_free(relay *queue);

/* False once all are taken, or the run is called off. Each curve taken must be finished. */
bool relay_take(relay *queue, size_t *curve);
/* Empties `rows`. */
void relay_pass(relay *queue, size_t curve, byte_list *rows);
/* If the curve leads, flushes its rows and moves the bar. `share` of it is done, or NaN. */
void relay_show_progress(relay *queue, size_t curve, double share, double x);
/* Empties `messages`, each of which ends in a NUL. They are printed after the curve's rows. */
void relay_finish(relay *queue, size_t curve, byte_list *messages);

/* By Ctrl-C or a failed write. */
bool relay_is_called_off(const relay *queue);
/* Once the threads have ended. */
size_t relay_taken_count(const relay *queue);

#endif
