// Statements that can fail: calls and checks.
#include "emit/emitter.h"
#include "emit/foreign.h"

static void write_wrapper(const Function *foreign) {
    if (table_get(&emitter()->constants, foreign)) return;
    table_put(&emitter()->constants, foreign, foreign);
    emit_foreign_wrapper(&emitter()->parts[PART_HELPERS], foreign);
}

static void put_argument(const Instr *call, Operand argument) {
    const Value *value = argument.value;
    bool is_reference = value->kind == VALUE_LOCAL && value->local->kind == LOCAL_REFERENCE;
    if (argument.use == USE_ADDRESS)
        put_address(value);
    else if (argument.use != USE_CHANGE)
        put_value(value);
    else if (is_reference)
        emit("%s", value->local->c_name);
    else // the runtime takes the arguments for an `any`, which are a record here, as an array
        emit(call->symbol && value->type->kind == TYPE_RECORD ? "(void *)&%v" : "&%v", value);
}

static void put_callee(const Instr *call) {
    if (call->kind == INSTR_CALL_VALUE) {
        const Value *closure = operand_value(call, 0);
        emit("((%s)%o.code)(%o.env", code_type(closure->type), closure, closure);
    } else {
        emit("%s(", call->function ? function_name(call->function) : call->symbol);
    }
}

static void put_call(const Instr *call) {
    put_callee(call);
    int result_at = call->result_by_address ? call->operands.count - call->can_fail : -1;
    for (int i = call->kind == INSTR_CALL_VALUE; i <= call->operands.count; i++) {
        if (i == result_at) emit(i ? ", &%s" : "&%s", call->result->c_name);
        if (i == call->operands.count) break;
        if (i || i == result_at) emit(", ");
        put_argument(call, call->operands.items[i]);
    }
    emit(")");
}

void write_call(const Instr *call, const Local *result) {
    if (call->foreign) write_wrapper(call->foreign);
    bool is_traced = emitter()->options.traces_calls && call->trace;
    begin_line();
    if (is_traced) {
        emit("MOCHI_TRACED(");
        put_trace(call);
        emit(", ");
    }
    if (result && !call->result_by_address) emit("%s = ", result->c_name);
    FOR_EACH (argument, call->operands) {
        if (argument.use == USE_REPLACE) emit("%v = ", argument.value);
    }
    put_call(call);
    emit(is_traced ? ");\n" : ";\n");
    if (!call->unwinds || call->kind == INSTR_RAISE) return;
    begin_line();
    emit("if (MOCHI_UNLIKELY(mochi_pending))");
    write_failure(call);
}

typedef struct {
    int64_t lowest, highest;
} Range;

static int64_t floor_divide(int64_t a, int64_t b) { return a / b - (a % b && (a < 0) != (b < 0)); }
static int64_t ceiling_divide(int64_t a, int64_t b) { return a / b + (a % b && (a < 0) == (b < 0)); }

// The values of the other operand that do not overflow.
static Range safe_range(ValueKind kind, int64_t constant, bool is_on_left) {
    if (kind == VALUE_CHECKED_ADD)
        return constant > 0 ? (Range){INT64_MIN, INT64_MAX - constant} : (Range){INT64_MIN - constant, INT64_MAX};
    if (kind == VALUE_CHECKED_SUBTRACT && is_on_left)
        return constant >= 0 ? (Range){constant - INT64_MAX, INT64_MAX} : (Range){INT64_MIN, constant - INT64_MIN};
    if (kind == VALUE_CHECKED_SUBTRACT)
        return constant > 0 ? (Range){INT64_MIN + constant, INT64_MAX} : (Range){INT64_MIN, INT64_MAX + constant};
    if (constant == -1) return (Range){-INT64_MAX, INT64_MAX};
    if (constant < 0) return (Range){ceiling_divide(INT64_MAX, constant), floor_divide(INT64_MIN, constant)};
    return constant ? (Range){INT64_MIN / constant, INT64_MAX / constant} : (Range){INT64_MIN, INT64_MAX};
}

bool checks_before_writing(const Instr *check) {
    const Value *value = operand_value(check, 0);
    return !is_bounds_check(value) && (first_operand(value)->is_constant || second_operand(value)->is_constant);
}

static void put_outside(const Value *value, Range range) {
    if (range.lowest != INT64_MIN) emit("%o < %v", value, value_int(range.lowest));
    if (range.lowest != INT64_MIN && range.highest != INT64_MAX) emit(" || ");
    if (range.lowest == INT64_MIN || range.highest != INT64_MAX) emit("%o > %v", value, value_int(range.highest));
}

// With a constant operand the test is one comparison, which tcc does far better than an overflow flag's imitation.
static void write_range_check(const Instr *check, const Local *result) {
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
        emit_line("%s = 0;", result->c_name);
    else
        emit_line("%s = %o %s %o;", result->c_name, a, symbol, b);
}

void write_check(const Instr *check, const Local *result) {
    const Value *value = operand_value(check, 0);
    begin_line();
    if (checks_before_writing(check)) {
        write_range_check(check, result);
        return;
    }
    const char *macro = is_bounds_check(value) ? "INDEX" : arithmetic_macro(without_overflow_check(value->kind));
    emit("if (MOCHI_%s_FAILS(%s, %v, %v, ", macro, result->c_name, first_operand(value), second_operand(value));
    if (is_bounds_check(value)) emit(value->kind == VALUE_CHECKED_POSITION ? "true, " : "false, ");
    emit("%v))", operand_value(check, 1));
    write_failure(check);
}
