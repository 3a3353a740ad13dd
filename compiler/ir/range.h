// The values that an int may take. A local's range holds wherever it is read; opt/ranges.c finds it.
#ifndef MOCHI_IR_RANGE_H
#define MOCHI_IR_RANGE_H

#include "ir/value.h"

// Empty when `low` is above `high`.
typedef struct {
    int64_t low, high;
    bool is_presumed; // it relies on a counter not taking 2^58 steps, which is no ground to drop a bounds check
} Range;

#define EVERY_INT ((Range){INT64_MIN, INT64_MAX, false})
#define NO_INT ((Range){INT64_MAX, INT64_MIN, false})

Range range_of(const Value *value);
Range range_join(Range a, Range b);

// Of a checked sum, difference or product.
bool may_overflow(const Value *check);

// The outcome of a comparison that the ranges settle, or null.
Value *settled_by_ranges(const Value *comparison);

static inline bool is_empty_range(Range range) { return range.low > range.high; }

#endif
