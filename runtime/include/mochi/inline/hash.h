// The steps that hashes are made of.
#ifndef MOCHI_INLINE_HASH_H
#define MOCHI_INLINE_HASH_H

#include "mochi/inline/memory.h"
#include "mochi/type.h"

// Each bit of the result depends on most bits of both factors.
MOCHI_HELPER uint64_t mochi_fold_product(uint64_t a, uint64_t b) {
    __uint128_t product = (__uint128_t)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

// One product leaves some arithmetic progressions in clusters; the second breaks them up.
MOCHI_INLINE uint64_t mochi_hash_mix(uint64_t hash, uint64_t word) {
    uint64_t both = (hash << 27 | hash >> 37) ^ word ^ 0x243F6A8885A308D3;
    return mochi_fold_product(mochi_fold_product(both, 0x9E3779B97F4A7C15), 0xB7E151628AED2A6B);
}

MOCHI_HELPER bool mochi_float_fits_int(double value) { return value >= -0x1p63 && value < 0x1p63; }

// A whole float gives the word of the int that it equals, and all NaNs give one word.
MOCHI_INLINE uint64_t mochi_float_word(double value) {
    if (mochi_float_fits_int(value) && (double)(mochi_int)value == value) return (uint64_t)(mochi_int)value;
    return __builtin_isnan(value) ? UINT64_MAX : mochi_load_word(&value);
}

#endif
