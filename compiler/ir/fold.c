#include "ir/fold.h"

#include <math.h>

int64_t text_length(Name text) {
    int64_t length = 0;
    for (size_t i = 0, size = name_size(text); i < size; i++) length += (text[i] & 0xC0) != 0x80;
    return length;
}

static bool order_holds(ValueKind kind, int order) {
    switch (kind) {
    case VALUE_EQUAL: return order == 0;
    case VALUE_NOT_EQUAL: return order != 0;
    case VALUE_LESS: return order < 0;
    case VALUE_LESS_EQUAL: return order <= 0;
    case VALUE_GREATER: return order > 0;
    default: return order >= 0;
    }
}

static bool is_bare_variant(const Value *value) { return value->kind == VALUE_VARIANT && !value->operands.count; }

static Value *fold_equality(Value *a, Value *b) {
    if (a->kind == VALUE_STRING && b->kind == VALUE_STRING) return value_bool(a->text == b->text);
    if (is_bare_variant(b)) return value_is_variant(a, b->variant);
    if (is_bare_variant(a)) return value_is_variant(b, a->variant);
    if (b->kind == VALUE_EMPTY && (b->type->kind == TYPE_LIST || type_is_table(b->type)))
        return value_test(VALUE_EQUAL, value_length(a), value_int(0));
    if (b->kind == VALUE_INT && b->type->kind == TYPE_BOOL) return b->integer ? a : value_not(a);
    return NULL;
}

static Value *fold_comparison(ValueKind kind, Value *a, Value *b) {
    if (a->kind == VALUE_INT && b->kind == VALUE_INT)
        return value_bool(order_holds(kind, (a->integer > b->integer) - (a->integer < b->integer)));
    bool has_no_nan = a->type->kind == TYPE_INT || a->type->kind == TYPE_BOOL || a->type->kind == TYPE_STRING ||
                      form_of(a->type) == FORM_ENUM;
    if (has_no_nan && same_value(a, b)) return value_bool(order_holds(kind, 0));
    if (kind != VALUE_EQUAL && kind != VALUE_NOT_EQUAL) return NULL;
    Value *equal = fold_equality(a, b);
    return equal && kind == VALUE_NOT_EQUAL ? value_not(equal) : equal;
}

// Gives the wrapped result, and tells whether it overflowed.
static bool compute(ValueKind kind, int64_t a, int64_t b, int64_t *result) {
    switch (kind) {
    case VALUE_ADD: return __builtin_add_overflow(a, b, result);
    case VALUE_SUBTRACT: return __builtin_sub_overflow(a, b, result);
    case VALUE_MULTIPLY: return __builtin_mul_overflow(a, b, result);
    case VALUE_DIVIDE:
        if (b == -1) return __builtin_sub_overflow(0, a, result);
        *result = b ? a / b : 0;
        return false;
    default: *result = b && b != -1 ? a % b : 0; return false;
    }
}

static Value *fold_integers(const Value *value, ValueKind kind) {
    Value *a = first_operand(value);
    Value *b = second_operand(value);
    if (a->kind == VALUE_INT && b->kind == VALUE_INT) {
        int64_t result = 0;
        bool overflows = compute(kind, a->integer, b->integer, &result);
        return overflows && is_check(value) ? NULL : value_integer(value->type, result);
    }
    // The statement before such a division has raised an error.
    if (is_division(kind) && is_integer(b, 0)) return value_integer(value->type, 0);
    if (kind == VALUE_MULTIPLY && (is_integer(a, 0) || is_integer(b, 0))) return value_integer(value->type, 0);
    int64_t neutral = kind == VALUE_ADD || kind == VALUE_SUBTRACT ? 0 : 1;
    if (kind != VALUE_REMAINDER && is_integer(b, neutral) && a->type == value->type) return a;
    if ((kind == VALUE_ADD || kind == VALUE_MULTIPLY) && is_integer(a, neutral) && b->type == value->type) return b;
    return NULL;
}

// tcc has no constant for NaN, so that is left to the program.
static Value *fold_floats(ValueKind kind, const Value *a, const Value *b) {
    if (a->kind != VALUE_FLOAT || b->kind != VALUE_FLOAT) return NULL;
    double x = a->number;
    double y = b->number;
    double result = kind == VALUE_ADD ? x + y : kind == VALUE_SUBTRACT ? x - y : kind == VALUE_MULTIPLY ? x * y : x / y;
    return isnan(result) ? NULL : value_float(result);
}

static Value *fold_logic(ValueKind kind, Value *a, Value *b) {
    bool decisive = kind == VALUE_OR;
    if (a->kind == VALUE_INT) return a->integer == decisive ? a : b;
    if (b->kind == VALUE_INT) return b->integer == decisive ? b : a;
    return NULL;
}

static Value *fold_index(const Value *index, const Value *length) {
    if (index->kind != VALUE_INT || length->kind != VALUE_INT) return NULL;
    int64_t position = index->integer < 0 ? index->integer + length->integer : index->integer;
    return position >= 0 && position < length->integer ? value_int(position) : NULL;
}

static Value *fold_binary(const Value *value, Value *a, Value *b) {
    ValueKind kind = value->kind;
    if (is_bounds_check(value)) return fold_index(a, b);
    if (is_check(value)) return fold_integers(value, without_overflow_check(kind));
    if (is_logic(kind)) return fold_logic(kind, a, b);
    if (is_comparison(kind)) return fold_comparison(kind, a, b);
    if (is_arithmetic(kind)) return a->type->kind == TYPE_FLOAT ? fold_floats(kind, a, b) : fold_integers(value, kind);
    if (kind == VALUE_FIND && a->kind == VALUE_EMPTY) return value_int(-1);
    if (kind == VALUE_ELEMENT && a->kind == VALUE_LIST && b->kind == VALUE_INT)
        return b->integer >= 0 && b->integer < a->operands.count ? a->operands.items[b->integer] : NULL;
    if (kind == VALUE_INSIDE && a->kind == VALUE_INT && b->kind == VALUE_INT)
        return value_bool(a->integer >= 0 && a->integer < b->integer);
    return NULL;
}

static Value *fold_length(const Value *of) {
    if (of->kind == VALUE_STRING) return value_int(text_length(of->text));
    if (of->kind == VALUE_CHARACTER || of->kind == VALUE_CHARACTER_AT_BYTE) return value_int(1);
    return of->kind == VALUE_LIST || of->kind == VALUE_EMPTY ? value_int(of->operands.count) : NULL;
}

static Value *fold_unary(const Value *value, Value *a) {
    switch (value->kind) {
    case VALUE_FIELD:
        if (a->kind == VALUE_HOLE) return value_hole(value->type);
        return a->kind == VALUE_RECORD ? a->operands.items[value->field] : NULL;
    case VALUE_PAYLOAD:
        if (a->kind != VALUE_VARIANT) return a->kind == VALUE_HOLE ? value_hole(value->type) : NULL;
        return a->variant == value->variant ? a->operands.items[value->field] : value_hole(value->type);
    case VALUE_LENGTH: return fold_length(a);
    case VALUE_IS_VARIANT:
        if (type_variants(a->type).count == 1) return value_bool(true);
        return a->kind == VALUE_VARIANT ? value_bool(a->variant == value->variant) : NULL;
    case VALUE_CAST:
        if (a->kind != VALUE_INT || value->type->kind == TYPE_ANY) return NULL;
        return value->type->kind == TYPE_FLOAT ? value_float((double)a->integer)
                                               : value_integer(value->type, a->integer);
    case VALUE_NEGATE: return a->kind == VALUE_FLOAT ? value_float(-a->number) : NULL;
    case VALUE_NOT:
        if (a->kind == VALUE_NOT) return first_operand(a);
        return a->kind == VALUE_INT ? value_bool(!a->integer) : NULL;
    default: return NULL;
    }
}

Value *fold_value(const Value *value) {
    if (!value->operands.count || is_aggregate(value)) return NULL;
    if (value->operands.count == 1) return fold_unary(value, first_operand(value));
    return fold_binary(value, first_operand(value), second_operand(value));
}
