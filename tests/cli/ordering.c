/* Whichever thread writes a curve, and however little may be held, the rows come in order. */
#include "support.h"

#include <output/relay.h>
#include <pthread.h>
#include <stdlib.h>

enum { THREADS = 5, CURVES = 20000 };

/* The first curve is long, so that the others get as far ahead as they may. */
static size_t row_count(size_t curve)
{
    return curve == 0 ? 100000 : curve % 4;
}

static void *write_curves(void *queue)
{
    byte_list rows = {0}, no_messages = {0};
    size_t curve = 0;
    while (relay_take(queue, &curve)) {
        for (size_t row = 0; row < row_count(curve); row++) {
            append_format(&rows, "%zu,%zu\n", curve, row);
            relay_pass(queue, curve, &rows);
        }
        relay_finish(queue, curve, &no_messages);
    }
    free(rows.items);
    return NULL;
}

static void assert_in_order(FILE *written)
{
    size_t wrong = 0;
    rewind(written);
    for (size_t curve = 0; curve < CURVES; curve++) {
        for (size_t row = 0; row < row_count(curve); row++) {
            char line[64] = "", *comma = line;
            wrong += !fgets(line, sizeof line, written) || strtoul(line, &comma, 10) != curve ||
                     strtoul(comma + 1, NULL, 10) != row;
        }
    }
    assert_same(wrong, 0);
    assert_same(fgetc(written), EOF);
}

static const size_t most_held[] = {0, 100, SIZE_MAX};

START_TEST(keeps_the_order_of_the_curves)
{
    destination out = {.stream = tmpfile(), .name = "a temporary file"};
    ck_assert(out.stream);
    relay *queue = relay_new(&out, CURVES, most_held[_i], "x");
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        assert_same(pthread_create(&threads[i], NULL, write_curves, queue), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
    relay_free(queue);
    assert_in_order(out.stream);
    ck_assert(destination_close(&out));
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, keeps_the_order_of_the_curves, most_held);
}
