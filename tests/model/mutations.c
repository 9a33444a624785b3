/* A short, repeatable run of the fuzz target that needs no libFuzzer. */
#include "fuzz_model.h"
#include "loaded.h"

enum { ROUNDS = 3000, MOST_EDITS = 3, ROOM = 512 };

/* The files in seeds/, which libFuzzer starts from too. */
static const char *const seeds[] = {"functions", "integral", "pasted", "resets",  "sensitivities",
                                    "series",    "stiff",    "sweep",  "switches"};

static const char *const insertions[] = {
    "(",   ")",  "'",  ",",        "..",   "=",    "\n",   ";",   "#",     "^",   "-",
    "?",   ":",  "[",  "1",        "e",    "t",    "y",    "d",   "/d",    "²",   "π",
    "if(", " ",  "~",  "\xFF\xFE", "\xE2", "\r",   "\033", "0",   ".",     "<",   "\"",
    "\t",  "~1", "~2", "~3",       " by ", " or ", "not ", "at ", "when ", "(0)", "+table(\"a\")"};

static void read_seed(const char *name, char text[ROOM])
{
    const char *const folder = getenv("ODELET_SEEDS");
    ck_assert_msg(folder, "ODELET_SEEDS must name the folder of the seeds");
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, ROOM - 1, file)] = '\0';
    fclose(file);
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
    char seed[ROOM], text[ROOM];
    read_seed(seeds[_i], seed);
    describe_case("%s", seed);
    assert_same(fuzz_model(seed, strlen(seed)), FUZZ_SOLVED);
    uint64_t state = (uint64_t)_i;
    size_t outcomes[FUZZ_SOLVED + 1] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        memcpy(text, seed, ROOM);
        for (size_t edits = 1 + draw(&state, MOST_EDITS); edits > 0; edits--)
            edit(text, &state);
        outcomes[fuzz_model(text, strlen(text))]++;
    }
    /* Both outcomes must be common, or half of the invariants go unchecked. */
    assert_at_least(outcomes[FUZZ_SOLVED], 0.01 * ROUNDS);
    assert_at_least(outcomes[FUZZ_REFUSED], 0.1 * ROUNDS);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, survives_mutated_models, seeds);
}
