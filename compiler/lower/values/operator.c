#include "lower/values/operator.h"

#include "lower/operands.h"
#include "lower/places/update.h"
#include "lower/runtime_call.h"
#include "lower/values/optional.h"
#include "lower/values/zero.h"
#include "support/diag.h"

static ValueKind kind_of(Operator op) {
    switch (op) {
    case OPERATOR_ADD: return VALUE_ADD;
    case OPERATOR_SUBTRACT: return VALUE_SUBTRACT;
    case OPERATOR_MULTIPLY: return VALUE_MULTIPLY;
    case OPERATOR_DIVIDE: return VALUE_DIVIDE;
    case OPERATOR_REMAINDER: return VALUE_REMAINDER;
    case OPERATOR_EQUAL: return VALUE_EQUAL;
    case OPERATOR_NOT_EQUAL: return VALUE_NOT_EQUAL;
    case OPERATOR_LESS: return VALUE_LESS;
    case OPERATOR_LESS_EQUAL: return VALUE_LESS_EQUAL;
    case OPERATOR_GREATER: return VALUE_GREATER;
    case OPERATOR_GREATER_EQUAL: return VALUE_GREATER_EQUAL;
    }
    internal_error("an unknown operator reached lowering");
}

static Operand symbol_of(ValueKind kind) { return READ(value_character(value_spelling(kind)[0])); }
static Operand checks_overflow(void) { return READ(value_bool(lowering()->options.checks_overflow)); }

static Value *equals(Value *value, int64_t integer) {
    return value_test(VALUE_EQUAL, value, value_integer(value->type, integer));
}

static Value *divide_integers(ValueKind kind, Type *type, Value *left, Value *right, bool is_checked) {
    if (!right->is_constant || is_integer(right, 0) || is_integer(right, -1)) {
        left = ir_atom(left);
        right = ir_atom(right);
    }
    raise_if(equals(right, 0), "mochi_raise_division", OPERANDS(READ(left)));
    if (is_checked && kind == VALUE_DIVIDE) {
        raise_if(value_test(VALUE_AND, equals(right, -1), equals(left, INT64_MIN)), "mochi_raise_overflow",
                 OPERANDS(READ(left), symbol_of(kind), READ(right)));
    }
    return VALUE(kind, type, left, right);
}

static Value *integer_arithmetic(ValueKind kind, Type *type, Value *left, Value *right) {
    bool is_checked = lowering()->options.checks_overflow || type->kind != TYPE_INT;
    if (is_division(kind)) return divide_integers(kind, type, left, right, is_checked);
    if (!is_checked) return VALUE(kind, type, left, right);
    return checked(with_overflow_check(kind), type, left, right);
}

static Value *arithmetic(ValueKind kind, Type *type, Value *left, Value *right) {
    switch (type->kind) {
    case TYPE_FLOAT:
        if (kind != VALUE_REMAINDER) return VALUE(kind, type, left, right);
        return call_runtime("mochi_float_remainder", type, OPERANDS(READ(left), READ(right)));
    case TYPE_BIGINT:
        return call_failing("mochi_bigint_arithmetic", type, OPERANDS(READ(left), symbol_of(kind), READ(right)));
    case TYPE_BIGRAT:
        return call_failing("mochi_bigrat_arithmetic", type, OPERANDS(READ(left), symbol_of(kind), READ(right)));
    case TYPE_ANY:
        return call_failing("mochi_any_arithmetic", type,
                            OPERANDS(READ(left), symbol_of(kind), READ(right), checks_overflow()));
    default: return integer_arithmetic(kind, type, left, right);
    }
}

Value *order_test(ValueKind kind, Value *left, Value *right) {
    if (!is_ordering(kind) || is_scalar(left->type)) return value_test(kind, left, right);
    return value_test(kind, VALUE(VALUE_COMPARE, type_basic(TYPE_INT), left, right), value_int(0));
}

Value *lower_binary(const Expr *expr) {
    ValueKind kind = kind_of(expr->op);
    Type *type = expr->operands.items[0]->type;
    if (kind == VALUE_ADD && (type->kind == TYPE_STRING || type->kind == TYPE_LIST)) return lower_update(expr);
    if (type->kind == TYPE_OPTIONAL && changes_nothing(expr->operands.items[1])) return compare_optionals(expr);
    Values operands = lower_operands(expr->operands);
    Value *left = operands.items[0];
    Value *right = operands.items[1];
    if (is_arithmetic(kind)) return arithmetic(kind, expr->type, left, right);
    if (!is_ordering(kind) || type->kind != TYPE_ANY) return order_test(kind, left, right);
    Value *unordered = value_int(kind == VALUE_LESS || kind == VALUE_LESS_EQUAL ? 1 : -1); // fails the test
    Value *order =
        call_failing("mochi_any_order", type_basic(TYPE_INT), OPERANDS(READ(left), READ(right), READ(unordered)));
    return value_test(kind, order, value_int(0));
}

Value *lower_negation(const Expr *expr) {
    Value *value = lower_operands(expr->operands).items[0];
    if (expr->type->kind == TYPE_FLOAT) return VALUE(VALUE_NEGATE, expr->type, value);
    if (expr->type->kind == TYPE_ANY)
        return call_failing("mochi_any_negate", expr->type, OPERANDS(READ(value), checks_overflow()));
    return arithmetic(VALUE_SUBTRACT, expr->type, zero_value(expr->type), value);
}
