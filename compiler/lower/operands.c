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

// In `append(m[k] ?? [], len(m[k] ?? []))` the first list can be moved out of the map only if it is read last.
static bool is_better_last(Exprs exprs) {
    Expr *first = exprs.count > 1 ? exprs.items[0] : NULL;
    if (!first || first->kind != EXPR_COALESCE || !is_counted(first->type) || hazard_of(first) != HAZARD_NONE)
        return false;
    FOR_EACH (expr, exprs) {
        if (!changes_nothing(expr)) return false;
    }
    return true;
}

Values lower_operands(Exprs exprs) {
    if (is_better_last(exprs)) {
        Values rest = lower_operands((Exprs){exprs.items + 1, exprs.count - 1, 0}), all = VEC_OF(Values, NULL);
        Span span = builder()->span;
        FOR_EACH (value, rest) VEC_PUSH(all, ir_atom(value));
        all.items[0] = lower_value(exprs.items[0]);
        builder()->span = span;
        return all;
    }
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
