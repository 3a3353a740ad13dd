// numbers/ holds what C's own arithmetic lacks: exact numbers, conversion to and from text, and random numbers.
//
// An int or a float is a plain C value. A bigint or bigrat is a word that may point to a GMP number (mochi/big.h draws
// it). Only big.c calls GMP. Code that handles all types reaches big.c through the table below, which hangs from the
// two descriptors, so a program that names neither type does not link GMP. On other targets portable/ replaces it.
#ifndef MOCHI_NUMBERS_EXACT_H
#define MOCHI_NUMBERS_EXACT_H

#include "../any/view.h"
#include "../core/buffer.h"
#include "mochi/mochi.h"

MOCHI_HELPER bool mochi_big_is_small(mochi_int value) { return value >= INT64_MIN / 2 && value <= INT64_MAX / 2; }

struct mochi_exact {
    void (*format)(mochi_buffer *buffer, uint64_t number);
    bool (*scan)(mochi_kind kind, const char *bytes, size_t size, uint64_t *result);
    uint64_t (*hash)(uint64_t number);
    int (*compare)(mochi_view a, mochi_view b);                    // any two numbers but NaN
    bool (*convert)(mochi_view from, mochi_kind to, void *result); // false when `to` cannot hold it
    uint64_t (*arithmetic)(mochi_kind kind, uint64_t left, mochi_int symbol, uint64_t right, mochi_site site);
};

#endif
