// Whole numbers of any size, beneath gmp.h. Arguments are borrowed, and a result is new unless it is called a view.
#ifndef MOCHI_PORTABLE_WHOLE_H
#define MOCHI_PORTABLE_WHOLE_H

#include "../core/memory.h"
#include "mochi/mochi.h"

#include <string.h>

enum { WHOLE_LIMB_BITS = 64 };
typedef unsigned __int128 WholeLimbPair;

typedef struct {
    uint64_t *limbs;  // the lowest first; the highest is not 0
    size_t count;     // 0 for zero, which is never negative
    size_t allocated; // bytes; 0 for a view
    bool is_negative;
} Whole;

static inline Whole whole_new(uint64_t count, bool is_negative) {
    size_t size = mochi_array_size(0, (mochi_int)count + 1, sizeof(uint64_t));
    return (Whole){memset(mochi_alloc(size), 0, size), (size_t)count, size, is_negative};
}

static inline void whole_free(Whole a) {
    if (a.allocated) mochi_free(a.limbs, a.allocated);
}

static inline void whole_assign(Whole *place, Whole value) {
    whole_free(*place);
    *place = value;
}

static inline Whole whole_trimmed(Whole a) {
    while (a.count && !a.limbs[a.count - 1]) a.count--;
    a.is_negative &= a.count > 0;
    return a;
}

static inline Whole whole_view(uint64_t *limb) { return (Whole){.limbs = limb, .count = *limb != 0}; }

// A view.
static inline Whole whole_negated(Whole a) { return (Whole){a.limbs, a.count, 0, a.count && !a.is_negative}; }

static inline uint64_t whole_limb(Whole a, size_t index) { return index < a.count ? a.limbs[index] : 0; }

static inline int whole_compare_magnitudes(Whole a, Whole b) {
    for (size_t i = a.count > b.count ? a.count : b.count; i--;)
        if (whole_limb(a, i) != whole_limb(b, i)) return whole_limb(a, i) > whole_limb(b, i) ? 1 : -1;
    return 0;
}

// Adds a * factor to the a.count + 1 limbs at `to`, or takes it away. Returns whether that carried out of them.
static inline bool whole_accumulate(uint64_t *to, Whole a, uint64_t factor, bool subtracts) {
    uint64_t carry = 0;
    for (size_t i = 0; i <= a.count; i++) {
        WholeLimbPair part = (WholeLimbPair)whole_limb(a, i) * factor + carry;
        uint64_t low = (uint64_t)part, before = to[i];
        to[i] = subtracts ? before - low : before + low;
        carry = (uint64_t)(part >> WHOLE_LIMB_BITS) + (subtracts ? before < low : to[i] < low);
    }
    return carry;
}

// a * 2^bits. The limb above those that it can need is there too, and is 0.
static inline Whole whole_shifted(Whole a, uint64_t bits) {
    Whole result = whole_new(a.count + bits / WHOLE_LIMB_BITS + 1, a.is_negative);
    whole_accumulate(result.limbs + bits / WHOLE_LIMB_BITS, a, (uint64_t)1 << bits % WHOLE_LIMB_BITS, false);
    return whole_trimmed(result);
}

static inline Whole whole_sum(Whole a, Whole b) {
    bool is_in_order = whole_compare_magnitudes(a, b) >= 0;
    Whole larger = is_in_order ? a : b, smaller = is_in_order ? b : a;
    Whole result = whole_new(larger.count + 1, larger.is_negative);
    whole_accumulate(result.limbs, larger, 1, false);
    bool subtracts = a.is_negative != b.is_negative, carries = whole_accumulate(result.limbs, smaller, 1, subtracts);
    for (uint64_t *limb = result.limbs + smaller.count + 1; carries; limb++)
        carries = subtracts ? !(*limb)-- : !++*limb;
    return whole_trimmed(result);
}

static inline Whole whole_product(Whole a, Whole b) {
    Whole result = whole_new(a.count + b.count, a.is_negative != b.is_negative);
    for (size_t i = 0; i < b.count; i++) whole_accumulate(result.limbs + i, a, b.limbs[i], false);
    return whole_trimmed(result);
}

// Long division, truncating. With the divisor's top bit set, a digit guessed from the top limbs is at most 2 too large.
static inline Whole whole_quotient(Whole a, Whole b, Whole *remainder) {
    int shift = __builtin_clzll(b.limbs[b.count - 1]);
    Whole rest = whole_shifted(a, (uint64_t)shift), divisor = whole_shifted(b, (uint64_t)shift);
    Whole result = whole_new(rest.count < b.count ? 0 : rest.count - b.count + 1, a.is_negative != b.is_negative);
    uint64_t top = divisor.limbs[b.count - 1];
    for (size_t i = result.count; i--;) {
        uint64_t *window = rest.limbs + i, high = window[b.count];
        uint64_t digit =
            high >= top ? UINT64_MAX : (uint64_t)(((WholeLimbPair)high << WHOLE_LIMB_BITS | window[b.count - 1]) / top);
        for (bool is_too_large = whole_accumulate(window, divisor, digit, true); is_too_large; digit--)
            is_too_large = !whole_accumulate(window, divisor, 1, false);
        result.limbs[i] = digit;
    }
    for (size_t i = 0; i < rest.count; i++)
        rest.limbs[i] = (uint64_t)(((WholeLimbPair)rest.limbs[i + 1] << WHOLE_LIMB_BITS | rest.limbs[i]) >> shift);
    *remainder = whole_trimmed(rest);
    whole_free(divisor);
    return whole_trimmed(result);
}

#endif
