#include "relay.h"

#include "base/interrupts.h"
#include "progress.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WINDOW = 4096 }; /* curves that may be begun while the leader takes its time */

typedef struct parcel {
    byte_list rows, messages;
    bool is_finished;
} parcel;

struct relay {
    destination *out;
    size_t curve_count, most_held;
    bool rows_go_to_terminal;
    pthread_mutex_t lock; /* guards all below, and every write */
    pthread_cond_t leader_changed;
    progress bar;
    size_t taken, leader, held_bytes;
    parcel window[WINDOW];
};

relay *relay_new(destination *out, size_t curve_count, size_t most_held, const char *variable)
{
    relay *queue = allocate(1, sizeof *queue);
    queue->out = out;
    queue->curve_count = curve_count;
    queue->most_held = most_held;
    queue->rows_go_to_terminal = isatty(fileno(out->stream)) != 0;
    queue->bar = progress_start(variable);
    if (pthread_mutex_init(&queue->lock, NULL) != 0 ||
        pthread_cond_init(&queue->leader_changed, NULL) != 0) {
        out_of_memory();
    }
    return queue;
}

void relay_free(relay *queue)
{
    progress_erase(&queue->bar);
    pthread_cond_destroy(&queue->leader_changed);
    pthread_mutex_destroy(&queue->lock);
    free(queue);
}

bool relay_is_called_off(const relay *queue)
{
    return interrupted() || queue->out->error != 0;
}

size_t relay_taken_count(const relay *queue)
{
    return queue->taken;
}

bool relay_take(relay *queue, size_t *curve)
{
    pthread_mutex_lock(&queue->lock);
    while (queue->taken - queue->leader == WINDOW) {
        pthread_cond_wait(&queue->leader_changed, &queue->lock);
    }
    const bool found = queue->taken < queue->curve_count && !relay_is_called_off(queue);
    *curve = queue->taken;
    queue->taken += found;
    pthread_mutex_unlock(&queue->lock);
    return found;
}

static void write_rows(relay *queue, const byte_list *rows)
{
    if (queue->rows_go_to_terminal && rows->count > 0) {
        progress_erase(&queue->bar);
    }
    destination_write(queue->out, rows);
}

void relay_pass(relay *queue, size_t curve, byte_list *rows)
{
    if (rows->count == 0) {
        return;
    }
    pthread_mutex_lock(&queue->lock);
    while (curve != queue->leader && queue->held_bytes >= queue->most_held) {
        pthread_cond_wait(&queue->leader_changed, &queue->lock);
    }
    if (curve == queue->leader) {
        write_rows(queue, rows);
    } else {
        append_bytes(&queue->window[curve % WINDOW].rows, rows->items, rows->count);
        queue->held_bytes += rows->count;
    }
    pthread_mutex_unlock(&queue->lock);
    rows->count = 0;
}

void relay_show_progress(relay *queue, size_t curve, double share, double x)
{
    pthread_mutex_lock(&queue->lock);
    if (curve == queue->leader) {
        destination_flush(queue->out);
        progress_draw(&queue->bar, ((double)curve + share) / (double)queue->curve_count, x);
    }
    pthread_mutex_unlock(&queue->lock);
}

static void write_messages(relay *queue, const byte_list *messages)
{
    for (size_t at = 0; at < messages->count; at += strlen(messages->items + at) + 1) {
        progress_erase(&queue->bar);
        destination_flush(queue->out);
        complain_in_lines(messages->items + at);
    }
}

/* Writes what the leader holds. Returns true if it is finished, and the next curve leads. */
static bool deliver_leader(relay *queue)
{
    parcel *slot = &queue->window[queue->leader % WINDOW];
    const parcel held = *slot;
    *slot = (parcel){0};
    write_rows(queue, &held.rows);
    write_messages(queue, &held.messages);
    queue->held_bytes -= held.rows.count;
    queue->leader += held.is_finished;
    free(held.rows.items);
    free(held.messages.items);
    return held.is_finished;
}

void relay_finish(relay *queue, size_t curve, byte_list *messages)
{
    pthread_mutex_lock(&queue->lock);
    queue->window[curve % WINDOW].messages = *messages;
    queue->window[curve % WINDOW].is_finished = true;
    *messages = (byte_list){0};
    while (deliver_leader(queue)) {
        pthread_cond_broadcast(&queue->leader_changed);
    }
    pthread_mutex_unlock(&queue->lock);
}
