// What the tests of the runtime share: seeded choices, and a heap that is checked for leaks at the end.
#ifndef MOCHI_TESTS_UNIT_RUNTIME_H
#define MOCHI_TESTS_UNIT_RUNTIME_H

#include "../../runtime/any/compare.h"
#include "../../runtime/any/convert.h"
#include "../../runtime/collections/bounds.h"
#include "../../runtime/collections/lists.h"
#include "../../runtime/collections/maps.h"
#include "../../runtime/core/errors.h"
#include "../../runtime/core/heap_check.h"
#include "../../runtime/core/memory.h"
#include "../../runtime/core/process.h"
#include "../../runtime/core/values.h"
#include "../../runtime/numbers/exact.h"
#include "../../runtime/numbers/number_text.h"
#include "../../runtime/text/format.h"
#include "../../runtime/text/strings.h"
#include "../../runtime/text/time_text.h"
#include "../../runtime/text/utf8.h"
#include "unit.h"

#include <stdlib.h>

// For loops of many cases: counts one failure and leaves the function. The caller's CHECK counts the success.
#define REQUIRE(condition)                                                                                             \
    if (!(condition)) return unit_check(false, #condition, __FILE__, __LINE__)

static inline mochi_int pick(mochi_int from, mochi_int to) { return mochi_random_int(from, to, 0); }
static inline uint64_t pick_word(void) { return (uint64_t)pick(INT64_MIN, INT64_MAX); }

static inline void check_the_heap(void) {
    setenv("MOCHI_CHECK_HEAP", "1", 1);
    mochi_heap_check_start();
}

static inline int runtime_summary(void) {
    mochi_heap_check_finish();
    return unit_summary();
}

// A long string that stands for `number`, so that a miscount shows as a leak or a use after free.
static inline mochi_str counted_text(mochi_int number) {
    return mochi_str_concat((mochi_str[]){mochi_str_from_text("number "), mochi_str_of_int(number)}, 2);
}

static inline bool is_counted_text(mochi_str s, mochi_int number) {
    char text[32];
    snprintf(text, sizeof text, "number %lld", (long long)number);
    return mochi_str_is(s, text);
}

// Consumes the string. The text lasts until the next call.
static inline const char *text_of(mochi_str s) {
    static mochi_buffer text;
    text.size = 0;
    mochi_buffer_add_str(&text, s);
    mochi_str_release(s);
    return mochi_buffer_text(&text);
}

#endif
