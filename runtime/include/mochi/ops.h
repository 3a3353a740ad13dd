// The operations that generated code spells out in line. They are macros because tcc does not inline, and their
// arguments are pure, so they may be evaluated more than once.
#ifndef MOCHI_OPS_H
#define MOCHI_OPS_H

#include "mochi/errors.h"
#include "mochi/list.h"
#include "mochi/type.h"

#define MOCHI_UNUSED __attribute__((unused))

typedef mochi_error *mochi_error_ref;

enum { MOCHI_NONE, MOCHI_SOME };

// Arithmetic that wraps, as tcc's always does.
#ifdef __TINYC__
#define MOCHI_ADD(a, b) ((a) + (b))
#define MOCHI_SUB(a, b) ((a) - (b))
#define MOCHI_MUL(a, b) ((a) * (b))
#else
#define MOCHI_ADD(a, b) ((mochi_int)((uint64_t)(a) + (uint64_t)(b)))
#define MOCHI_SUB(a, b) ((mochi_int)((uint64_t)(a) - (uint64_t)(b)))
#define MOCHI_MUL(a, b) ((mochi_int)((uint64_t)(a) * (uint64_t)(b)))
#endif

// Counts up to an end that may have wrapped, as that of `from..=last` does when `last` is the largest int. The one
// range that holds every int stops one short, which no program lives to see.
#define MOCHI_FOR_THROUGH(counter, from, end)                                                                          \
    for (mochi_int counter##_stop_ = (counter = (from)) > MOCHI_SUB(end, 1) ? counter                                  \
                                     : counter == (end)                     ? INT64_MAX                                \
                                                                            : (end);                                                       \
         counter != counter##_stop_; counter = MOCHI_ADD(counter, 1))

// The processor traps on the smallest integer divided by -1.
#define MOCHI_DIV(a, b) (MOCHI_UNLIKELY((b) == -1) ? MOCHI_SUB((mochi_int)0, a) : (mochi_int)(a) / (b))
#define MOCHI_REM(a, b) (MOCHI_UNLIKELY((b) == -1) ? 0 : (mochi_int)(a) % (b))

// For operands that are known not to be negative.
#define MOCHI_NATURAL(a, symbol, b) ((mochi_int)((uint64_t)(a)symbol(uint64_t)(b)))

// For a loop that reads one field of each of many wide records.
#ifdef __TINYC__
#define MOCHI_PREFETCH_AHEAD(field)
#else
#define MOCHI_PREFETCH_AHEAD(field) __builtin_prefetch((const void *)((uintptr_t)(field) + 4096))
#endif

#define MOCHI_COMPARE(a, b) ((mochi_int)((a) > (b)) - ((a) < (b)))
#define MOCHI_COMPARE_FLOATS(a, b) ((a) < (b) ? -1 : (a) > (b) ? 1 : (a) == (b) ? 0 : mochi_compare_unordered(a, b))

mochi_int mochi_compare_unordered(double a, double b);

// As a function, it draws no warning from gcc when a length is the constant 0.
#ifdef __TINYC__
#define MOCHI_INSIDE(index, length) ((uint64_t)(index) < (uint64_t)(length))
#define MOCHI_OUTSIDE(index, length) ((uint64_t)(index) >= (uint64_t)(length))
#else
MOCHI_HELPER bool mochi_is_inside(mochi_int index, mochi_int length) { return (uint64_t)index < (uint64_t)length; }
#define MOCHI_INSIDE(index, length) mochi_is_inside(index, length)
#define MOCHI_OUTSIDE(index, length) MOCHI_UNLIKELY(!mochi_is_inside(index, length))
#endif

// Each ..._FAILS sets `result`, or raises an error and is true.
#define MOCHI_OVERFLOW_IF(test, a, symbol, b, site)                                                                    \
    (MOCHI_UNLIKELY(test) && (mochi_raise_overflow(a, symbol, b, site), 1))
#ifdef __TINYC__
#define MOCHI_ADD_FAILS(result, a, b, site)                                                                            \
    MOCHI_OVERFLOW_IF((((result = (a) + (b)) ^ (a)) & (result ^ (b))) < 0, a, '+', b, site)
#define MOCHI_SUB_FAILS(result, a, b, site)                                                                            \
    MOCHI_OVERFLOW_IF((((result = (a) - (b)) ^ (a)) & ((a) ^ (b))) < 0, a, '-', b, site)
#define MOCHI_MUL_FAILS(result, a, b, site)                                                                            \
    MOCHI_OVERFLOW_IF((result = (a) * (b), ((a) | (b)) >> 31) && mochi_product_overflows(a, b), a, '*', b, site)
#else
#define MOCHI_ADD_FAILS(result, a, b, site) MOCHI_OVERFLOW_IF(__builtin_add_overflow(a, b, &result), a, '+', b, site)
#define MOCHI_SUB_FAILS(result, a, b, site) MOCHI_OVERFLOW_IF(__builtin_sub_overflow(a, b, &result), a, '-', b, site)
#define MOCHI_MUL_FAILS(result, a, b, site) MOCHI_OVERFLOW_IF(__builtin_mul_overflow(a, b, &result), a, '*', b, site)
#endif
bool mochi_product_overflows(mochi_int a, mochi_int b);

#define MOCHI_INDEX_FAILS(result, index, length, is_string, site)                                                      \
    (MOCHI_OUTSIDE(result = (index), length) && (result >= 0 || (result += (length)) < 0) &&                           \
     (mochi_raise_index(index, length, is_string, site), 1))

// The same as a value, where no `try` can catch the error.
#ifndef __TINYC__
MOCHI_HELPER mochi_int mochi_checked_index(mochi_int index, mochi_int length, bool is_string, mochi_site site) {
    mochi_int at;
    if (MOCHI_INDEX_FAILS(at, index, length, is_string, site)) MOCHI_UNREACHABLE();
    return at;
}
#define MOCHI_INDEX(index, length, site) mochi_checked_index(index, length, false, site)
#define MOCHI_POSITION(index, length, site) mochi_checked_index(index, length, true, site)
#endif

MOCHI_COLD void mochi_raise_no_arm(const mochi_type *type, const void *subject, mochi_site site);

#define MOCHI_PUSH(T, list, element, ...)                                                                              \
    do {                                                                                                               \
        if (MOCHI_UNLIKELY(MOCHI_COUNT(list) != 1 || (list)->length == (list)->capacity))                              \
            (list) = mochi_list_grow(element, list);                                                                   \
        mochi_list *pushed_to_ = (list);                                                                               \
        long long pushed_at_ = pushed_to_->length;                                                                     \
        MOCHI_ITEMS(T, pushed_to_)[pushed_at_] = __VA_ARGS__;                                                          \
        pushed_to_->length = pushed_at_ + 1;                                                                           \
    } while (0)

#define MOCHI_POP(T, list) MOCHI_ITEMS(T, list)[--(list)->length]

// The cell of an in-out parameter starts by pointing to the caller's variable.
#define MOCHI_CELL_OPEN(cell, place) ((cell)->at = (place))

// A value of a recursive sum type: a variant without fields, or a pointer to a box, or a hole. No box is static.
#define MOCHI_BARE(T, tag) ((T)(uintptr_t)((tag) << 1 | 1))
#define MOCHI_IS_BOX(value) (!((uintptr_t)(value)&1))
#define MOCHI_BOX_TAG(value) (MOCHI_IS_BOX(value) ? (value)->tag : (uint32_t)((uintptr_t)(value) >> 1))
#if MOCHI_TASKS
#define MOCHI_BOX_RETAIN(value) MOCHI_WORD_RETAIN(value)
#define MOCHI_BOX_RELEASE(value, destroy) ((void)(MOCHI_WORD_RELEASED(value) && (destroy(value), 0)))
#else
#define MOCHI_BOX_RETAIN(value) ((void)(MOCHI_IS_BOX(value) && (value) && (value)->count++))
#define MOCHI_BOX_RELEASE(value, destroy)                                                                              \
    ((void)(MOCHI_IS_BOX(value) && (value) && !--(value)->count && (destroy(value), 0)))
#endif

// The text is there for the reader.
#define MOCHI_SHORT_STR(word, text) ((mochi_str)(word))
#define MOCHI_SMALL_BIG(n) ((uint64_t)(n) << 1 | 1)

// Short text lies in its word, so the view is of a copy, and the original can stay in a register.
#define MOCHI_VIEW_TEXT(view, copy, string) (copy = (string), view = (void *)mochi_str_bytes(&copy))
#define MOCHI_ASCII_AT(view, index) ((mochi_str)((const uint8_t *)(view))[index] << 8 | 0x13)
#define MOCHI_COMPARE_TO_ASCII(string, character)                                                                      \
    (((string)&0xFF) == 0x13 ? (mochi_int)((string) - (character)) : mochi_str_compare(string, character))

// Widening an address is a constant only where addresses have 64 bits. Elsewhere a program patches its data at the
// start.
#if defined(__TINYC__) || __SIZEOF_POINTER__ == 8
#define MOCHI_STATIC_STR(name) MOCHI_LONG_STR(name)
#else
#define MOCHI_PATCHES_STRINGS
#define MOCHI_STATIC_STR(name) 0
#endif

#define MOCHI_FLOAT_BITS(x)                                                                                            \
    (((union {                                                                                                         \
         double number;                                                                                                \
         uint64_t bits;                                                                                                \
     }){x})                                                                                                            \
         .bits)
#define MOCHI_INFINITY (1e308 * 10)

#endif
