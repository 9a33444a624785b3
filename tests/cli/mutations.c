/* A short, repeatable run of the fuzz target that needs no libFuzzer. */
#include "fuzz_parser.h"
#include "loaded.h"
#include "support.h"

#include <string.h>

enum { ROUNDS = 10000, MOST_EDITS = 3, ROOM = 512 };

static const char *const seeds[] = {
    "y'' = mu*(1 - y^2)*y' - y\nmu = 1000 # stiff\ny(0) = 2\ny'(0) = 0\n~y < 0",
    "d²θ/dt² = −sin(θ) − 0.1·dθ/dt; θ(0) = [1, 2]; θ′(0) = 1..2\r\n~[1, π]",
    "a' = f(t); b' = a > 1 && t < 2 ? max(a, a') : -b; f(t) = 2**-t; a(0) = 1e-3; b(0) = e",
};

static const char *const insertions[] = {
    "(", ")", "'", ",", "..", "=", "\n", ";",   "#", "^", "-",        "?",    ":",  "[",   "1",
    "e", "t", "y", "d", "/d", "²", "π",  "if(", " ", "~", "\xFF\xFE", "\xE2", "\r", "\033"};

/* Knuth's MMIX generator; its high bits are the good ones. */
static size_t draw(uint64_t *state, size_t bound)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*state >> 33) % bound;
}

static void edit(char text[ROOM], uint64_t *state)
{
    const size_t length = strlen(text);
    const size_t at = draw(state, length + 1);
    const size_t removed = draw(state, 3) % (length - at + 1);
    const char *inserted = draw(state, 4) ? insertions[draw(state, COUNT(insertions))] : "";
    char edited[ROOM];
    snprintf(edited, ROOM, "%.*s%s%s", (int)at, text, inserted, text + at + removed);
    memcpy(text, edited, ROOM);
}

START_TEST(survives_mutated_models)
{
    uint64_t state = (uint64_t)_i;
    size_t accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
        char text[ROOM];
        snprintf(text, ROOM, "%s", seeds[_i]);
        for (size_t edits = 1 + draw(&state, MOST_EDITS); edits > 0; edits--) {
            edit(text, &state);
        }
        LLVMFuzzerTestOneInput((const uint8_t *)text, strlen(text));
        loaded *subject = load_bytes(text, strcspn(text, "~"));
        accepted += subject->is_valid;
        unload(subject);
    }
    /* Both outcomes must be common, or half of the invariants go unchecked. */
    assert_between(accepted, 0.01 * ROUNDS, 0.9 * ROUNDS);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, survives_mutated_models, seeds);
}
