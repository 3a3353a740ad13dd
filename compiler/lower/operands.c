#include "lower/operands.h"

#include "lower/expr.h"
#include "typed/footprint.h"

bool is_stable(const Value *value) {
    if (!value->mentions) return true;
    if (value->kind == VALUE_LOCAL) return !value->local->is_mutable;
    FOR_EACH (operand, value->operands) {
        if (!is_stable(operand)) return false;
    }
    return value->kind != VALUE_CONTENT;
}

Value *snapshot(Value *value) {
    if (is_stable(value)) return value;
    Value *copy = ir_copy(value);
    copy->local->is_snapshot = true;
    return copy;
}

Value *owned_copy(Value *value) {
    Value *copy = ir_copy(value);
    copy->local->is_mutable = true;
    return copy;
}

Value *made(Value *aggregate) { return value_allocates(aggregate) ? ir_copy(aggregate) : aggregate; }

Values lower_operands(Exprs exprs) {
    int last_changing = exprs.count - 1;
    while (last_changing > 0 && changes_nothing(exprs.items[last_changing])) last_changing--;
    Span span = builder()->span;
    Values values = {0};
    FOR_EACH (expr, exprs) {
        Value *value = lower_value(expr);
        VEC_PUSH(values, expr_index < last_changing ? snapshot(value) : value);
    }
    builder()->span = span;
    return values;
}
