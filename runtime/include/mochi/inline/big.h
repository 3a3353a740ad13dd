// The fast path of big.h: small whole numbers.
#ifndef MOCHI_INLINE_BIG_H
#define MOCHI_INLINE_BIG_H

#include "mochi/big.h"

mochi_bigint mochi_bigint_arithmetic_general(mochi_bigint left, mochi_int symbol, mochi_bigint right, mochi_site site);

// With the tag taken off, a small number is twice its value, and so overflows exactly when it stops being small.
MOCHI_INLINE mochi_bigint mochi_bigint_arithmetic(mochi_bigint left, mochi_int symbol, mochi_bigint right,
                                                  mochi_site site) {
    if (left & right & 1) {
        mochi_int a = (mochi_int)(left - 1), b = (mochi_int)(right - 1), result;
        if (symbol == '+' && !__builtin_add_overflow(a, b, &result)) return (uint64_t)result | 1;
        if (symbol == '-' && !__builtin_sub_overflow(a, b, &result)) return (uint64_t)result | 1;
        if (symbol == '*' && !__builtin_mul_overflow(a, b / 2, &result)) return (uint64_t)result | 1;
        if (symbol == '/' && b > 0) return (uint64_t)(a / b) << 1 | 1;
        if (symbol == '%' && b) return (uint64_t)(a % b) | 1;
    }
    return mochi_bigint_arithmetic_general(left, symbol, right, site);
}

#endif
