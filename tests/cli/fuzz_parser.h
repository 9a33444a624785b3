#ifndef TESTS_CLI_FUZZ_PARSER_H
#define TESTS_CLI_FUZZ_PARSER_H

#include <stddef.h>
#include <stdint.h>

/* libFuzzer's entry point. Aborts if reading the bytes as a model breaks an invariant. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
