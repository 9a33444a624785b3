#ifndef TESTS_MODEL_FUZZ_MODEL_H
#define TESTS_MODEL_FUZZ_MODEL_H

#include <stddef.h>
#include <stdint.h>

typedef enum { FUZZ_REFUSED, FUZZ_READ, FUZZ_SOLVED } fuzz_outcome;

/* Aborts if reading and running the bytes as a model breaks an invariant. */
fuzz_outcome fuzz_model(const char *bytes, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
