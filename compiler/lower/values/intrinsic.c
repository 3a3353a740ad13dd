#include "lower/values/intrinsic.h"

#include "lower/control/control.h"
#include "lower/expr.h"
#include "lower/functions/function.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/places/update.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/operator.h"
#include "support/diag.h"
#include "typed/traits.h"

static bool is_any(const Value *value) { return value->type->kind == TYPE_ANY; }

static Value *length_of(Value *collection) {
    if (!is_any(collection)) return value_length(collection);
    return call_failing("mochi_any_length", type_basic(TYPE_INT), OPERANDS(READ(collection)));
}

static Value *list_contains(Value *list, Value *item) {
    list = ir_atom(list);
    item = ir_atom(item);
    Value *result = ir_copy(value_bool(false));
    Local *index = ir_temporary(type_basic(TYPE_INT));
    Instr *search = ir_new_block();
    WITHIN(&search->body) {
        WITHIN(&ir_for(index, value_int(0), value_length(list))->body) {
            WITHIN(&ir_if(value_test(VALUE_EQUAL, value_element(list, index->value), item))->body) {
                ir_set(result->local, value_bool(true));
                ir_break(search);
            }
        }
    }
    ir_finish_block(search);
    return result;
}

static Value *contains(Value *collection, Value *item) {
    Operands operands = OPERANDS(READ(collection), READ(item));
    if (is_any(collection)) return call_failing("mochi_any_contains", type_basic(TYPE_BOOL), operands);
    if (collection->type->kind == TYPE_STRING)
        return call_runtime("mochi_str_contains", type_basic(TYPE_BOOL), operands);
    if (collection->type->kind == TYPE_LIST) return list_contains(collection, item);
    return value_is_found(find_slot(collection, item));
}

static Value *change_any(Intrinsic intrinsic, Value *collection, Value *item) {
    if (intrinsic == INTRINSIC_POP)
        return call_failing("mochi_any_pop", collection->type, OPERANDS(CHANGE(collection)));
    const char *symbol = intrinsic == INTRINSIC_REMOVE ? "mochi_any_remove" : "mochi_any_push";
    return call_failing(symbol, type_basic(TYPE_UNIT), OPERANDS(CHANGE(collection), READ(item)));
}

static Value *pop_item(Value *list) {
    raise_message_if(value_test(VALUE_EQUAL, value_length(list), value_int(0)), ERROR_INDEX, "pop from an empty list");
    ir_unshare(list);
    return ir_add(INSTR_POP, ir_temporary(list->type->element), OPERANDS(CHANGE(list)))->result->value;
}

static Value *change(Intrinsic intrinsic, Value *collection, Value *item) {
    if (is_any(collection)) return change_any(intrinsic, collection, item);
    if (intrinsic == INTRINSIC_POP) return pop_item(collection);
    if (intrinsic == INTRINSIC_PUSH)
        push_item(collection, item);
    else if (intrinsic == INTRINSIC_ADD)
        insert_slot(collection, item);
    else
        call_runtime("mochi_map_remove", type_basic(TYPE_UNIT),
                     OPERANDS(DESCRIPTOR(collection->type), CHANGE(collection), ADDRESS(item)));
    return value_unit();
}

static Value *lower_change(const Expr *expr) {
    const Expr *changed = expr->operands.items[0];
    Place *place = lower_place(changed->kind == EXPR_HELD ? changed->operands.items[0] : changed, true);
    Value *item = expr->operands.count > 1 ? snapshot(lower_value(expr->operands.items[1])) : NULL;
    WriteBacks pending = {0};
    Value *collection = open_place(place, &pending);
    builder()->span = expr->span;
    Value *result = change(expr->intrinsic, collection, item);
    close_places(pending);
    return result;
}

static Value *list_from(Intrinsic intrinsic, Value *table, Type *type) {
    if (is_any(table)) {
        const char *symbol = intrinsic == INTRINSIC_KEYS     ? "mochi_any_items"
                             : intrinsic == INTRINSIC_VALUES ? "mochi_any_values"
                                                             : "mochi_any_rows";
        return call_failing(symbol, type, OPERANDS(READ(table)));
    }
    if (intrinsic == INTRINSIC_ROWS) return table_keys(table, true, false);
    bool wants_keys = intrinsic == INTRINSIC_KEYS || table->type->kind == TYPE_SET;
    return table_list(wants_keys ? "mochi_map_keys" : "mochi_map_values", table, type->element);
}

// Floats go through VALUE_COMPARE too, since a sort needs NaN to have a place.
static Value *sorts_before(Value *a, Value *b) {
    if (a->type->kind != TYPE_FLOAT) return order_test(VALUE_LESS, a, b);
    return value_test(VALUE_LESS, VALUE(VALUE_COMPARE, type_basic(TYPE_INT), a, b), value_int(0));
}

static IrFunction *ordering(Type *element, int key_count, int64_t reversed) {
    Name key = generated_key("order", element, name_of_bytes(&reversed, sizeof reversed), key_count);
    IrFunction *function = table_get(&lowering()->generated, key);
    if (function) return function;
    Interrupted interrupted = begin_function("sorts_before", type_basic(TYPE_BOOL));
    builder()->function->is_ordering = true;
    Value *a = add_ir_parameter(LOCAL_REFERENCE, name_of("a"), element)->value;
    Value *b = add_ir_parameter(LOCAL_REFERENCE, name_of("b"), element)->value;
    for (int i = 0; i < key_count; i++) {
        bool is_reversed = reversed >> i & 1;
        Value *left = value_field(is_reversed ? b : a, i);
        Value *right = value_field(is_reversed ? a : b, i);
        if (i == key_count - 1) {
            lower_return(sorts_before(left, right));
        } else {
            Value *order = ir_copy(VALUE(VALUE_COMPARE, type_basic(TYPE_INT), left, right));
            WITHIN(&ir_if(value_test(VALUE_NOT_EQUAL, order, value_int(0)))->body)
            lower_return(value_test(VALUE_LESS, order, value_int(0)));
        }
    }
    if (!key_count) lower_return(sorts_before(a, b));
    function = end_function(interrupted);
    table_put(&lowering()->generated, key, function);
    return function;
}

static Value *sorted(Values operands) {
    Value *list = owned_copy(operands.items[0]);
    IrFunction *function = ordering(list->type->element, (int)operands.items[1]->integer, operands.items[2]->integer);
    ir_unshare(list);
    ir_add(INSTR_SORT, NULL, OPERANDS(CHANGE(list)))->function = function;
    return list;
}

// The runtime has a function of its own for each of the commonest types, and one that takes a descriptor.
static Value *call_by_type(const char *const symbols[4], Type *result, Value *value, Value *extra) {
    TypeKind kind = value->type->kind;
    int choice = kind == TYPE_INT ? 0 : kind == TYPE_FLOAT ? 1 : kind == TYPE_STRING ? 2 : 3;
    Operands operands = choice < 3 ? OPERANDS(READ(value)) : OPERANDS(DESCRIPTOR(value->type), ADDRESS(value));
    if (extra) VEC_PUSH(operands, READ(extra));
    return call_runtime(symbols[choice], result, operands);
}

static Value *print(Values values) {
    static const char *const symbols[] = {"mochi_print_int", "mochi_print_float", "mochi_print_str",
                                          "mochi_print_value"};
    if (!values.count) VEC_PUSH(values, value_string(name_of("")));
    FOR_EACH (value, values)
        call_by_type(symbols, type_basic(TYPE_UNIT), value,
                     value_character(value_index == values.count - 1 ? '\n' : ' '));
    return value_unit();
}

static Value *text_of(Value *value) {
    static const char *const symbols[] = {"mochi_str_of_int", "mochi_str_of_float", NULL, "mochi_str_of"};
    return value->type->kind == TYPE_STRING ? value : call_by_type(symbols, type_basic(TYPE_STRING), value, NULL);
}

static Value *prefetch(Value *collection, Value *key) {
    Type *unit = type_basic(TYPE_UNIT);
    if (collection->type->kind == TYPE_LIST)
        return call_runtime("mochi_prefetch", unit, OPERANDS(ADDRESS(value_element(collection, key))));
    return call_runtime("mochi_map_prefetch", unit,
                        OPERANDS(DESCRIPTOR(collection->type), READ(collection), ADDRESS(key)));
}

Value *lower_intrinsic(const Expr *expr) {
    if (expr->intrinsic == INTRINSIC_APPEND) return lower_update(expr);
    if (intrinsic_changes_argument(expr->intrinsic)) return lower_change(expr);
    Values operands = lower_operands(expr->operands);
    switch (expr->intrinsic) {
    case INTRINSIC_LEN: return length_of(operands.items[0]);
    case INTRINSIC_CONTAINS: return contains(operands.items[0], operands.items[1]);
    case INTRINSIC_COMPARE: return VALUE(VALUE_COMPARE, expr->type, operands.items[0], operands.items[1]);
    case INTRINSIC_SORT: return sorted(operands);
    case INTRINSIC_PRINT: return print(operands);
    case INTRINSIC_STR: return text_of(operands.items[0]);
    case INTRINSIC_PREFETCH: return prefetch(operands.items[0], operands.items[1]);
    case INTRINSIC_FIRST_KEY:
    case INTRINSIC_FIRST_ROW: return table_keys(operands.items[0], expr->intrinsic == INTRINSIC_FIRST_ROW, true);
    case INTRINSIC_KEYS:
    case INTRINSIC_VALUES:
    case INTRINSIC_ROWS: return list_from(expr->intrinsic, operands.items[0], expr->type);
    case INTRINSIC_APPEND:
    case INTRINSIC_PUSH:
    case INTRINSIC_POP:
    case INTRINSIC_ADD:
    case INTRINSIC_REMOVE: break;
    }
    internal_error("the intrinsic %s has no lowering", intrinsic_name(expr->intrinsic));
}
