/* Sets of unknowns as bits. */
#ifndef ODELET_BITS_H
#define ODELET_BITS_H

#include <stddef.h>
#include <stdint.h>

enum { WORD = 64 };

static inline uint64_t bit(size_t j)
{
    return UINT64_C(1) << j % WORD;
}

static inline size_t lowest_bit(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

#endif
