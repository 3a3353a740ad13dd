// Boxing, operators and calls on `any`.
#include "../core/buffer.h"
#include "../core/error_messages.h"
#include "../core/errors.h"
#include "../core/values.h"
#include "../numbers/exact.h"
#include "../text/format.h"
#include "compare.h"
#include "view.h"

#include <string.h>

static bool any_is_boxed(const mochi_type *type) { return type->size > sizeof(uint64_t); }

static mochi_value any_holding(const mochi_type *type, const void *value) {
    mochi_value result = {type, 0};
    if (any_is_boxed(type)) {
        mochi_box *box = mochi_alloc(sizeof *box + type->size);
        box->count = 1;
        mochi_move(box->bytes, value, type->size);
        result.bits = (uintptr_t)box;
    } else if (type->size == sizeof result.bits) {
        result.bits = mochi_load_word(value);
    } else {
        memcpy(&result.bits, value, type->size);
    }
    return result;
}

mochi_value mochi_any_of_view(mochi_view view) {
    if (!view.type) return (mochi_value){0};
    mochi_retain(view.type, view.at);
    return any_holding(view.type, view.at);
}

mochi_value mochi_any_from_general(const mochi_type *type, const void *value) {
    if (type->kind != MOCHI_ANY) return mochi_any_of_view(mochi_view_of(type, value));
    mochi_any_retain(value);
    return *(const mochi_value *)value;
}

mochi_value mochi_any_adopt(const mochi_type *type, void *value) {
    mochi_value result = mochi_any_from(type, value);
    mochi_release(type, value);
    return result;
}

void mochi_any_hold(mochi_value value) {
    if (!value.type) return;
    if (any_is_boxed(value.type))
        (void)MOCHI_COUNT_UP(MOCHI_WORD_COUNT(value.bits));
    else
        mochi_retain(value.type, &value.bits);
}

static void any_drop_deferred(void *object) {
    mochi_value *value = object;
    mochi_any_drop(*value);
    MOCHI_DELETE(value);
}

static mochi_value *any_set_aside(mochi_value value) {
    mochi_value *copy;
    MOCHI_NEW(copy);
    *copy = value;
    return copy;
}

void mochi_any_drop(mochi_value value) {
    const mochi_type *type = value.type;
    if (!type || (!type->release && !any_is_boxed(type))) return;
    MOCHI_DESTROY_BEGIN(any_set_aside(value), any_drop_deferred);
    mochi_box *box = (mochi_box *)(uintptr_t)value.bits;
    if (!any_is_boxed(type)) {
        type->release(&value.bits);
    } else if (MOCHI_COUNT_DOWN(box->count)) {
        mochi_release(type, box->bytes);
        mochi_free(box, sizeof *box + type->size);
    }
    MOCHI_DESTROY_END();
}

void mochi_any_retain(const void *value) { mochi_any_hold(*(const mochi_value *)value); }
void mochi_any_release(const void *value) { mochi_any_drop(*(const mochi_value *)value); }

static MOCHI_COLD mochi_value any_operands_fail(const char *action, mochi_value left, mochi_value right,
                                                mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "cannot %s ", action);
    mochi_format_described(&message, mochi_any_view(&left));
    mochi_buffer_add_text(&message, " and ");
    mochi_format_described(&message, mochi_any_view(&right));
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &message);
    return (mochi_value){0};
}

// For ints, times and durations.
static mochi_value any_int_arithmetic(const mochi_type *type, mochi_int a, mochi_int symbol, mochi_int b,
                                      bool checks_overflow, mochi_site site) {
    mochi_int result = 0;
    bool overflows;
    switch (symbol) {
    case '+': overflows = __builtin_add_overflow(a, b, &result); break;
    case '-': overflows = __builtin_sub_overflow(a, b, &result); break;
    case '*': overflows = __builtin_mul_overflow(a, b, &result); break;
    default:
        if (!b) mochi_raise_division(a, site);
        overflows = symbol == '/' && b == -1 && __builtin_sub_overflow((mochi_int)0, a, &result);
        if (b && b != -1) result = symbol == '/' ? a / b : a % b;
    }
    if (overflows && checks_overflow) mochi_raise_overflow(a, symbol, b, site);
    return (mochi_value){type, (uint64_t)result};
}

static double any_float_arithmetic(double a, mochi_int symbol, double b) {
    switch (symbol) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return a / b;
    default: return mochi_float_remainder(a, b);
    }
}

// Works in the wider of the two types: float, then bigrat, then bigint.
static mochi_value any_number_arithmetic(mochi_value left, mochi_int symbol, mochi_value right, mochi_site site) {
    if (left.type->kind == MOCHI_FLOAT || right.type->kind == MOCHI_FLOAT) {
        double a, b;
        memcpy(&a, &left.bits, sizeof a);
        memcpy(&b, &right.bits, sizeof b);
        if (left.type->kind != MOCHI_FLOAT) mochi_number_convert(left.type, &mochi_f64__type, &left.bits, &a, site);
        if (right.type->kind != MOCHI_FLOAT) mochi_number_convert(right.type, &mochi_f64__type, &right.bits, &b, site);
        double result = any_float_arithmetic(a, symbol, b);
        return (mochi_value){&mochi_f64__type, mochi_load_word(&result)};
    }
    const mochi_type *type = left.type->kind > right.type->kind ? left.type : right.type;
    uint64_t a, b;
    mochi_number_convert(left.type, type, &left.bits, &a, site);
    mochi_number_convert(right.type, type, &right.bits, &b, site);
    mochi_value result = {type, type->exact->arithmetic(type->kind, a, symbol, b, site)};
    mochi_release(type, &a);
    mochi_release(type, &b);
    return result;
}

// The type of an operation on times, durations and ints, or null where there is no such operation.
static const mochi_type *any_time_result(mochi_kind left, mochi_int symbol, mochi_kind right) {
    bool adds = symbol == '+' || symbol == '-', right_is_span = right == MOCHI_DURATION || right == MOCHI_INT;
    if (left == MOCHI_TIME && right == MOCHI_TIME) return symbol == '-' ? &mochi_dur__type : NULL;
    if (left == MOCHI_TIME) return adds && right_is_span ? &mochi_time__type : NULL;
    if (left == MOCHI_DURATION && right == MOCHI_TIME) return symbol == '+' ? &mochi_time__type : NULL;
    if (left == MOCHI_DURATION) return right == MOCHI_INT || (adds && right_is_span) ? &mochi_dur__type : NULL;
    return left == MOCHI_INT && right == MOCHI_DURATION && (adds || symbol == '*') ? &mochi_dur__type : NULL;
}

static bool any_is_text(mochi_kind kind) { return kind == MOCHI_STRING || kind == MOCHI_ERROR; }

static mochi_str any_text(mochi_value value) {
    return value.type->kind == MOCHI_ERROR ? ((mochi_error *)(uintptr_t)value.bits)->message : value.bits;
}

// An empty side leaves the other's shape alone.
static mochi_value any_join_lists(mochi_value left, mochi_value right) {
    mochi_list *a = (mochi_list *)(uintptr_t)left.bits, *b = (mochi_list *)(uintptr_t)right.bits;
    if (!a->length || !b->length) return mochi_any_from(&mochi_any__type, a->length ? &left : &right);
    const mochi_type *type = left.type == right.type ? left.type : &mochi_list__any__type;
    mochi_any_to(type, left, &a, 0);
    mochi_any_to(type, right, &b, 0);
    a = mochi_list_extend(type->element, a, b);
    mochi_list_release(b, type->element);
    return (mochi_value){type, (uintptr_t)a};
}

mochi_value mochi_any_arithmetic_general(mochi_value left, mochi_int symbol, mochi_value right, bool checks_overflow,
                                         mochi_site site) {
    mochi_kind a = left.type ? left.type->kind : MOCHI_UNIT, b = right.type ? right.type->kind : MOCHI_UNIT;
    if (a == MOCHI_INT && b == MOCHI_INT)
        return any_int_arithmetic(left.type, (mochi_int)left.bits, symbol, (mochi_int)right.bits, checks_overflow,
                                  site);
    if (mochi_is_number(mochi_any_view(&left)) && mochi_is_number(mochi_any_view(&right)))
        return any_number_arithmetic(left, symbol, right, site);
    if (symbol == '+' && any_is_text(a) && any_is_text(b))
        return (mochi_value){&mochi_str__type, mochi_str_concat((mochi_str[]){any_text(left), any_text(right)}, 2)};
    if (symbol == '+' && a == MOCHI_LIST && b == MOCHI_LIST) return any_join_lists(left, right);
    const mochi_type *type = any_time_result(a, symbol, b);
    if (type) return any_int_arithmetic(type, (mochi_int)left.bits, symbol, (mochi_int)right.bits, true, site);
    char action[] = "apply '?' to";
    *strchr(action, '?') = (char)symbol;
    return any_operands_fail(action, left, right, site);
}

mochi_value mochi_any_negate(mochi_value value, bool checks_overflow, mochi_site site) {
    mochi_view view = mochi_any_view(&value);
    if (mochi_is_kind(view, MOCHI_FLOAT)) return (mochi_value){value.type, value.bits ^ (uint64_t)1 << 63};
    if (mochi_is_number(view) || mochi_is_kind(view, MOCHI_DURATION))
        return mochi_any_arithmetic((mochi_value){&mochi_i64__type, 0}, '-', value, checks_overflow, site);
    mochi_raise_cannot("negate", view, site);
    return (mochi_value){0};
}

bool mochi_any_equal_general(mochi_value a, mochi_value b) {
    if (a.type == &mochi_str__type && b.type == a.type) return MOCHI_STR_EQUAL(a.bits, b.bits);
    return mochi_view_equal(mochi_any_view(&a), mochi_any_view(&b));
}

mochi_int mochi_any_order_general(mochi_value a, mochi_value b, mochi_int unordered, mochi_site site) {
    mochi_view left = mochi_any_view(&a), right = mochi_any_view(&b);
    if (mochi_views_are_kin(left, right))
        return mochi_is_nan(left) || mochi_is_nan(right) ? unordered : mochi_view_compare(left, right);
    any_operands_fail("compare", a, b, site);
    return 0;
}

bool mochi_any_truth(mochi_value value) {
    mochi_view view = mochi_any_view(&value);
    if (mochi_is_kind(view, MOCHI_BOOL)) return MOCHI_READ(bool, view);
    if (mochi_is_number(view)) return !mochi_any_equal(value, (mochi_value){&mochi_i64__type, 0});
    if (mochi_is_kind(view, MOCHI_STRING) || mochi_is_among(view, MOCHI_LIST, MOCHI_SET))
        return mochi_any_length(value, 0) > 0;
    return view.type != NULL;
}

mochi_value mochi_any_call(mochi_value function, mochi_value *arguments, mochi_int count, mochi_site site) {
    mochi_view view = mochi_any_view(&function);
    if (!mochi_is_kind(view, MOCHI_FUNCTION) || !view.type->call)
        mochi_raise_cannot("call", view, site);
    else if (view.type->count != count)
        mochi_raise_format(site, MOCHI_ERR_TYPE, "%s takes %u argument%s, but was given %lld", view.type->name,
                           view.type->count, view.type->count == 1 ? "" : "s", (long long)count);
    else
        return view.type->call(view.at, arguments, site);
    return (mochi_value){0};
}
