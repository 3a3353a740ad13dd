// The primitives on numbers that are an instruction or two, or a call of the C library.
#ifndef MOCHI_INLINE_NUMBERS_H
#define MOCHI_INLINE_NUMBERS_H

#include "mochi/inline/hash.h"
#include "mochi/primitives.h"

MOCHI_INLINE double mochi_math_abs(double x) { return __builtin_fabs(x); }
MOCHI_INLINE double mochi_math_floor(double x) { return __builtin_floor(x); }
MOCHI_INLINE double mochi_math_ceil(double x) { return __builtin_ceil(x); }
MOCHI_INLINE double mochi_math_trunc(double x) { return __builtin_trunc(x); }
MOCHI_INLINE double mochi_math_round(double x) { return __builtin_round(x); }
MOCHI_INLINE double mochi_math_sqrt(double x) { return __builtin_sqrt(x); }

// A C compiler folds constant calls with more precision than the library has; hiding the arguments from it keeps
// `mochi build` in agreement with `mochi run`.
MOCHI_HELPER double mochi_opaque(double x) {
    if (!__builtin_constant_p(x)) return x;
    volatile double hidden = x;
    return hidden;
}

MOCHI_INLINE double mochi_math_cbrt(double x) { return __builtin_cbrt(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_exp(double x) { return __builtin_exp(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_log(double x) { return __builtin_log(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_log2(double x) { return __builtin_log2(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_log10(double x) { return __builtin_log10(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_sin(double x) { return __builtin_sin(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_cos(double x) { return __builtin_cos(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_tan(double x) { return __builtin_tan(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_asin(double x) { return __builtin_asin(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_acos(double x) { return __builtin_acos(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_atan(double x) { return __builtin_atan(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_sinh(double x) { return __builtin_sinh(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_cosh(double x) { return __builtin_cosh(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_tanh(double x) { return __builtin_tanh(mochi_opaque(x)); }
MOCHI_INLINE double mochi_math_atan2(double y, double x) { return __builtin_atan2(mochi_opaque(y), x); }
MOCHI_INLINE double mochi_math_hypot(double x, double y) { return __builtin_hypot(mochi_opaque(x), y); }
MOCHI_INLINE double mochi_math_pow(double x, double y) {
    return y == 2 ? x * x : __builtin_pow(mochi_opaque(x), mochi_opaque(y));
}

MOCHI_COLD void mochi_raise_float_range(double value, mochi_site site);

MOCHI_INLINE mochi_int mochi_int_of_float(double value, mochi_site site) {
    if (!MOCHI_UNLIKELY(!mochi_float_fits_int(value))) return (mochi_int)value;
    mochi_raise_float_range(value, site);
    return 0;
}

MOCHI_INLINE mochi_int mochi_range_length(mochi_int start, mochi_int end, mochi_int step) {
    if (step > 0 ? start >= end : start <= end) return 0;
    uint64_t span = step > 0 ? (uint64_t)end - (uint64_t)start : (uint64_t)start - (uint64_t)end;
    uint64_t after_first = (span - 1) / (step > 0 ? (uint64_t)step : -(uint64_t)step);
    return after_first < INT64_MAX ? (mochi_int)after_first + 1 : INT64_MAX;
}

mochi_int mochi_str_code_point_general(mochi_str s);

MOCHI_INLINE mochi_int mochi_str_code_point(mochi_str s) {
    return (s & 0xFF) == 0x13 ? (mochi_int)(s >> 8) : mochi_str_code_point_general(s); // one ASCII character
}

MOCHI_INLINE mochi_int mochi_bits_and(mochi_int a, mochi_int b) { return a & b; }
MOCHI_INLINE mochi_int mochi_bits_or(mochi_int a, mochi_int b) { return a | b; }
MOCHI_INLINE mochi_int mochi_bits_xor(mochi_int a, mochi_int b) { return a ^ b; }
MOCHI_INLINE mochi_int mochi_bits_not(mochi_int a) { return ~a; }
MOCHI_INLINE mochi_int mochi_bits_popcount(mochi_int a) { return __builtin_popcountll((uint64_t)a); }

MOCHI_INLINE mochi_int mochi_bits_shl(mochi_int a, mochi_int count) {
    if (count < 0) return a >> (count < -63 ? 63 : -count);
    return count > 63 ? 0 : (mochi_int)((uint64_t)a << count);
}

MOCHI_INLINE mochi_int mochi_bits_shr(mochi_int a, mochi_int count) {
    return mochi_bits_shl(a, count < -64 ? 64 : -count);
}

#endif
