#include "lower/values/optional.h"

#include "lower/expr.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/convert.h"
#include "lower/values/operator.h"
#include "lower/values/zero.h"

Maybe maybe_of(Value *optional) {
    if (optional->type->kind == TYPE_ANY)
        return (Maybe){value_test(VALUE_NOT_EQUAL, optional, value_empty(optional->type)), optional};
    return (Maybe){value_is_variant(optional, VARIANT_SOME), value_payload(optional, VARIANT_SOME, 0)};
}

// As for an index, the container is read after the key.
static Values lookup_operands(const Expr *lookup) {
    if (changes_nothing(lookup->operands.items[1])) return lower_operands(lookup->operands);
    Span span = builder()->span;
    Place *container = lower_place(lookup->operands.items[0], true);
    Value *key = lower_value(lookup->operands.items[1]);
    Values operands = VEC_OF(Values, read_place(container), key);
    builder()->span = span;
    return operands;
}

static Maybe look_up(Values operands) {
    Value *whole = operands.items[0];
    Value *key = operands.items[1];
    if (type_is_map(whole->type)) {
        Value *slot = find_slot(whole, key);
        return (Maybe){value_is_found(slot), value_slot(whole, slot)};
    }
    Value *index = key;
    if (key->kind != VALUE_INT || key->integer < 0) {
        index = ir_copy(key);
        WITHIN(&ir_if(value_test(VALUE_LESS, index, value_int(0)))->body)
        ir_set(index->local, VALUE(VALUE_ADD, index->type, index, value_length(whole)));
    }
    Value *is_inside = value_test(VALUE_INSIDE, index, value_length(whole));
    if (whole->type->kind == TYPE_STRING) return (Maybe){is_inside, VALUE(VALUE_CHARACTER, whole->type, whole, index)};
    return (Maybe){is_inside, value_element(whole, index)};
}

Maybe lower_maybe(const Expr *expr) {
    const Expr *inner = expr->operands.count ? expr->operands.items[0] : NULL;
    if (inner && inner->type->kind != TYPE_NEVER && expr->type->kind == TYPE_OPTIONAL) {
        if (expr->kind == EXPR_LOOKUP && inner->type->element == expr->type->element)
            return look_up(lookup_operands(expr));
        if (expr->kind == EXPR_CONVERT && inner->type == expr->type->element)
            return (Maybe){value_bool(true), lower_value(inner)};
    }
    return maybe_of(lower_value(expr));
}

static Value *present(Value *value, Type *type) {
    if (type->kind == TYPE_ANY || value->type == type) return convert(value, type);
    return made(value_variant(type, VARIANT_SOME, VEC_OF(Values, convert(value, type->element))));
}

Value *optional_of(Maybe maybe, Type *type) {
    if (maybe.is_present->is_constant) return maybe.is_present->integer ? present(maybe.value, type) : zero_value(type);
    Local *result = ir_temporary(type);
    Instr *choice = ir_if(maybe.is_present);
    WITHIN(&choice->body) ir_set(result, present(maybe.value, type));
    WITHIN(&choice->otherwise) ir_set(result, zero_value(type));
    return result->value;
}

Value *lower_lookup(const Expr *expr) {
    Values operands = lookup_operands(expr);
    if (expr->operands.items[0]->type->kind != TYPE_ANY) return optional_of(look_up(operands), expr->type);
    return call_failing("mochi_any_lookup", expr->type, OPERANDS(READ(operands.items[0]), READ(operands.items[1])));
}

Value *lower_first_value(const Variable *variable, const Expr *expr) {
    const Type *map = expr->kind == EXPR_LOOKUP ? expr->operands.items[0]->type : NULL;
    bool is_entry =
        map && type_is_map(map) && map->element == expr->type->element && map->key == expr->operands.items[1]->type;
    if (!is_entry || variable->is_changed || ir_is_dead()) return lower_value(expr);
    Values operands = lookup_operands(expr);
    builder()->span = expr->span;
    operands.items[1] = snapshot(operands.items[1]);
    table_put(&lowering()->frame.keys, variable, operands.items[1]);
    return optional_of(look_up(operands), expr->type);
}

Value *lower_coalesce(const Expr *expr) {
    Maybe maybe = lower_maybe(expr->operands.items[0]);
    Local *result = ir_temporary(expr->type);
    builder()->span = expr->span;
    Instr *choice = ir_if(maybe.is_present);
    WITHIN(&choice->body) ir_set(result, convert(maybe.value, expr->type));
    WITHIN(&choice->otherwise) lower_into(expr->operands.items[1], (Sink){.local = result});
    return result->value;
}

static Value *both(Value *a, Value *b) { return value_test(VALUE_AND, a, b); }
static Value *either(Value *a, Value *b) { return value_test(VALUE_OR, a, b); }

// `none` comes first.
static Value *is_before(ValueKind kind, Maybe a, Maybe b) {
    Value *values_are = order_test(kind, a.value, b.value);
    if (kind == VALUE_LESS) return both(b.is_present, either(value_not(a.is_present), values_are));
    return either(value_not(a.is_present), both(b.is_present, values_are));
}

Value *compare_optionals(const Expr *expr) {
    Maybe a = lower_maybe(expr->operands.items[0]);
    Maybe b = lower_maybe(expr->operands.items[1]);
    switch (expr->op) {
    case OPERATOR_LESS: return is_before(VALUE_LESS, a, b);
    case OPERATOR_LESS_EQUAL: return is_before(VALUE_LESS_EQUAL, a, b);
    case OPERATOR_GREATER: return is_before(VALUE_LESS, b, a);
    case OPERATOR_GREATER_EQUAL: return is_before(VALUE_LESS_EQUAL, b, a);
    default: {
        Value *are_equal = either(both(both(a.is_present, b.is_present), value_test(VALUE_EQUAL, a.value, b.value)),
                                  both(value_not(a.is_present), value_not(b.is_present)));
        return expr->op == OPERATOR_EQUAL ? are_equal : value_not(are_equal);
    }
    }
}
