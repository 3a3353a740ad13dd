#include "ir/range.h"

#include "ir/ir.h"

static const int64_t LONGEST_COLLECTION = INT64_C(1) << 56;

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t most(int64_t a, int64_t b) { return a > b ? a : b; }

Range range_join(Range a, Range b) {
    return (Range){least(a.low, b.low), most(a.high, b.high), a.is_presumed || b.is_presumed};
}

// A result that does not fit is clamped.
static int64_t corner(ValueKind kind, int64_t a, int64_t b, bool *overflows) {
    __int128 exact = kind == VALUE_ADD ? (__int128)a + b : kind == VALUE_SUBTRACT ? (__int128)a - b : (__int128)a * b;
    *overflows |= exact != (int64_t)exact;
    return exact > INT64_MAX ? INT64_MAX : exact < INT64_MIN ? INT64_MIN : (int64_t)exact;
}

static Range combined(ValueKind kind, Range a, Range b, bool *overflows) {
    Range result = {INT64_MAX, INT64_MIN, a.is_presumed || b.is_presumed};
    for (int i = 0; i < 4; i++) {
        int64_t value = corner(kind, i & 1 ? a.low : a.high, i & 2 ? b.low : b.high, overflows);
        result = range_join(result, (Range){value, value, false});
    }
    return result;
}

static Range divided(ValueKind kind, Range a, Range b) {
    bool is_presumed = a.is_presumed || b.is_presumed;
    if (kind == VALUE_DIVIDE) {
        if (b.low < 0) return EVERY_INT;
        int64_t divisor = most(b.low, 1);
        return (Range){least(a.low / divisor, 0), most(a.high / divisor, 0), is_presumed};
    }
    int64_t largest = b.low == INT64_MIN ? INT64_MAX : most(most(b.high, -b.low) - 1, 0);
    return (Range){a.low < 0 ? -largest : 0, a.high > 0 ? largest : 0, is_presumed};
}

static Range range_of_arithmetic(const Value *value) {
    Range a = range_of(first_operand(value)), b = range_of(second_operand(value));
    if (is_empty_range(a) || is_empty_range(b)) return NO_INT;
    if (is_division(value->kind)) return divided(value->kind, a, b);
    bool overflows = false;
    Range result = combined(is_check(value) ? without_overflow_check(value->kind) : value->kind, a, b, &overflows);
    return overflows && !is_check(value) ? EVERY_INT : result;
}

Range range_of(const Value *value) {
    if (value->type->kind != TYPE_INT) return value->type->kind == TYPE_BYTE ? (Range){0, UINT8_MAX, false} : EVERY_INT;
    if (is_arithmetic(value->kind) || value_has(value->kind, TRAIT_OVERFLOW_CHECK)) return range_of_arithmetic(value);
    if (is_bounds_check(value)) return (Range){0, LONGEST_COLLECTION, false};
    switch (value->kind) {
    case VALUE_INT: return (Range){value->integer, value->integer, false};
    case VALUE_LOCAL: return value->local->has_range ? value->local->range : EVERY_INT;
    case VALUE_CAST: return range_of(first_operand(value));
    case VALUE_FIND: return (Range){-1, LONGEST_COLLECTION, false};
    case VALUE_BYTES:
    case VALUE_LENGTH: return (Range){0, LONGEST_COLLECTION, false};
    default: return EVERY_INT;
    }
}

bool may_overflow(const Value *check) {
    Range a = range_of(first_operand(check)), b = range_of(second_operand(check));
    bool overflows = is_empty_range(a) || is_empty_range(b);
    combined(without_overflow_check(check->kind), a, b, &overflows);
    return overflows;
}

Value *settled_by_ranges(const Value *comparison) {
    if (first_operand(comparison)->type->kind != TYPE_INT) return NULL;
    Range a = range_of(first_operand(comparison)), b = range_of(second_operand(comparison));
    if (is_empty_range(a) || is_empty_range(b)) return NULL;
    bool may_be_less = a.low<b.high, may_be_more = a.high> b.low, may_be_equal = a.low <= b.high && b.low <= a.high;
    switch (comparison->kind) {
    case VALUE_EQUAL:
    case VALUE_NOT_EQUAL: return may_be_equal ? NULL : value_bool(comparison->kind == VALUE_NOT_EQUAL);
    case VALUE_LESS:
    case VALUE_GREATER_EQUAL:
        return may_be_less && (may_be_equal || may_be_more)
                   ? NULL
                   : value_bool(may_be_less == (comparison->kind == VALUE_LESS));
    default:
        return may_be_more && (may_be_equal || may_be_less)
                   ? NULL
                   : value_bool(may_be_more == (comparison->kind == VALUE_GREATER));
    }
}
