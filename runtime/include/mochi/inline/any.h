// The fast paths of any.h, for ints.
#ifndef MOCHI_INLINE_ANY_H
#define MOCHI_INLINE_ANY_H

#include "mochi/any.h"
#include "mochi/inline/memory.h"

mochi_value mochi_any_from_general(const mochi_type *type, const void *value);
void mochi_any_to_general(const mochi_type *type, mochi_value value, void *result, mochi_site site);
mochi_value mochi_any_arithmetic_general(mochi_value left, mochi_int symbol, mochi_value right, bool checks_overflow,
                                         mochi_site site);
void mochi_any_add_general(mochi_value *left, mochi_value right, bool checks_overflow, mochi_site site);
bool mochi_any_equal_general(mochi_value a, mochi_value b);
mochi_int mochi_any_order_general(mochi_value a, mochi_value b, mochi_int unordered, mochi_site site);

MOCHI_HELPER bool mochi_are_ints(mochi_value a, mochi_value b) {
    return a.type == &mochi_i64__type && b.type == &mochi_i64__type;
}

MOCHI_HELPER bool mochi_is_plain_word(const mochi_type *type) {
    return type == &mochi_i64__type || type == &mochi_f64__type;
}

MOCHI_INLINE mochi_value mochi_any_from(const mochi_type *type, const void *value) {
    if (mochi_is_plain_word(type)) return (mochi_value){type, mochi_load_word(value)};
    return mochi_any_from_general(type, value);
}

// The general path fills in a copy, so that the caller's variable can stay in a register.
MOCHI_INLINE void mochi_any_to(const mochi_type *type, mochi_value value, void *result, mochi_site site) {
    if (!mochi_is_plain_word(type)) {
        mochi_any_to_general(type, value, result, site);
        return;
    }
    uint64_t word = value.bits, converted;
    if (value.type != type) {
        mochi_any_to_general(type, value, &converted, site);
        word = converted;
    }
    __builtin_memcpy(result, &word, sizeof word);
}

MOCHI_INLINE mochi_value mochi_any_arithmetic(mochi_value left, mochi_int symbol, mochi_value right,
                                              bool checks_overflow, mochi_site site) {
    if (mochi_are_ints(left, right)) {
        mochi_int a = (mochi_int)left.bits, b = (mochi_int)right.bits, result;
        if (symbol == '+' && !__builtin_add_overflow(a, b, &result)) return (mochi_value){left.type, (uint64_t)result};
        if (symbol == '-' && !__builtin_sub_overflow(a, b, &result)) return (mochi_value){left.type, (uint64_t)result};
        if (symbol == '*' && !__builtin_mul_overflow(a, b, &result)) return (mochi_value){left.type, (uint64_t)result};
        if (symbol == '/' && b > 0) return (mochi_value){left.type, (uint64_t)(a / b)};
        if (symbol == '%' && b > 0) return (mochi_value){left.type, (uint64_t)(a % b)};
    }
    return mochi_any_arithmetic_general(left, symbol, right, checks_overflow, site);
}

MOCHI_INLINE void mochi_any_add(mochi_value *left, mochi_value right, bool checks_overflow, mochi_site site) {
    mochi_int sum;
    if (mochi_are_ints(*left, right) && !__builtin_add_overflow((mochi_int)left->bits, (mochi_int)right.bits, &sum)) {
        left->bits = (uint64_t)sum;
        return;
    }
    mochi_any_add_general(left, right, checks_overflow, site);
}

MOCHI_INLINE bool mochi_any_equal(mochi_value a, mochi_value b) {
    return mochi_are_ints(a, b) ? a.bits == b.bits : mochi_any_equal_general(a, b);
}

MOCHI_INLINE mochi_int mochi_any_order(mochi_value a, mochi_value b, mochi_int unordered, mochi_site site) {
    if (!mochi_are_ints(a, b)) return mochi_any_order_general(a, b, unordered, site);
    return (mochi_int)a.bits < (mochi_int)b.bits ? -1 : a.bits != b.bits;
}

#endif
