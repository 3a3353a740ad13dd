#include "emit/code/check.h"

#include "emit/code/statement.h"
#include "emit/code/value.h"
#include "emit/write.h"

typedef struct {
    int64_t lowest, highest;
} Bounds;

static int64_t floor_divide(int64_t a, int64_t b) { return a / b - (a % b && (a < 0) != (b < 0)); }
static int64_t ceiling_divide(int64_t a, int64_t b) { return a / b + (a % b && (a < 0) == (b < 0)); }

// The values of the other operand that do not overflow.
static Bounds safe_range(ValueKind kind, int64_t constant, bool is_on_left) {
    if (kind == VALUE_CHECKED_ADD)
        return constant > 0 ? (Bounds){INT64_MIN, INT64_MAX - constant} : (Bounds){INT64_MIN - constant, INT64_MAX};
    if (kind == VALUE_CHECKED_SUBTRACT && is_on_left)
        return constant >= 0 ? (Bounds){constant - INT64_MAX, INT64_MAX} : (Bounds){INT64_MIN, constant - INT64_MIN};
    if (kind == VALUE_CHECKED_SUBTRACT)
        return constant > 0 ? (Bounds){INT64_MIN + constant, INT64_MAX} : (Bounds){INT64_MIN, INT64_MAX + constant};
    if (constant == -1) return (Bounds){-INT64_MAX, INT64_MAX};
    if (constant < 0) return (Bounds){ceiling_divide(INT64_MAX, constant), floor_divide(INT64_MIN, constant)};
    return constant ? (Bounds){INT64_MIN / constant, INT64_MAX / constant} : (Bounds){INT64_MIN, INT64_MAX};
}

// tcc does better with a statement.
bool is_index_expression(const Instr *check) {
    return is_bounds_check(operand_value(check, 0)) && !check->unwinds && !emitter()->options.is_for_tcc;
}

bool checks_before_writing(const Instr *check) {
    const Value *value = operand_value(check, 0);
    return !is_bounds_check(value) && (first_operand(value)->is_constant || second_operand(value)->is_constant);
}

static void put_outside(const Value *value, Bounds range) {
    if (range.lowest != INT64_MIN) emit("%o < %v", value, value_int(range.lowest));
    if (range.lowest != INT64_MIN && range.highest != INT64_MAX) emit(" || ");
    if (range.lowest == INT64_MIN || range.highest != INT64_MAX) emit("%o > %v", value, value_int(range.highest));
}

// With a constant operand the test is one comparison, which tcc does far better than an overflow flag's imitation.
static void write_range_check(const Instr *check, Local *result) {
    const Value *value = operand_value(check, 0);
    Value *a = first_operand(value);
    Value *b = second_operand(value);
    const char *symbol = value_spelling(without_overflow_check(value->kind));
    bool is_on_left = !b->is_constant;
    emit("if (MOCHI_OVERFLOW_IF(");
    if (a->is_constant && b->is_constant)
        emit("true");
    else
        put_outside(is_on_left ? b : a, safe_range(value->kind, (is_on_left ? a : b)->integer, is_on_left));
    emit(", %v, '%s', %v, %v))", a, symbol, b, operand_value(check, 1));
    write_failure(check);
    if (a->is_constant && b->is_constant)
        emit_line("%L = 0;", result);
    else
        emit_line("%L = %o %s %o;", result, a, symbol, b);
}

void put_index_check(const Instr *check) {
    const Value *value = operand_value(check, 0);
    emit("MOCHI_%s(%v, %v, %v)", value->kind == VALUE_CHECKED_POSITION ? "POSITION" : "INDEX", first_operand(value),
         second_operand(value), operand_value(check, 1));
}

void write_check(const Instr *check, Local *result) {
    const Value *value = operand_value(check, 0);
    begin_line();
    if (is_index_expression(check)) {
        emit("%L = ", result);
        put_index_check(check);
        emit(";\n");
        return;
    }
    if (checks_before_writing(check)) {
        write_range_check(check, result);
        return;
    }
    const char *macro = is_bounds_check(value) ? "INDEX" : arithmetic_macro(without_overflow_check(value->kind));
    emit("if (MOCHI_%s_FAILS(%l, %v, %v, ", macro, result, first_operand(value), second_operand(value));
    if (is_bounds_check(value)) emit(value->kind == VALUE_CHECKED_POSITION ? "true, " : "false, ");
    emit("%v))", operand_value(check, 1));
    write_failure(check);
}
