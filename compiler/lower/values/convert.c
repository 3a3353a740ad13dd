#include "lower/values/convert.h"

#include "lower/functions/closure.h"
#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/optional.h"
#include "lower/values/zero.h"

static bool is_word(const Type *type) {
    return type->kind == TYPE_INT || type->kind == TYPE_TIME || type->kind == TYPE_DURATION;
}

static Value *convert_by_descriptors(const char *symbol, Value *value, Type *type) {
    return call_filling(symbol, type, OPERANDS(DESCRIPTOR(value->type), DESCRIPTOR(type), ADDRESS(value)));
}

static Value *convert_number(Value *value, Type *type) {
    // A big number of this size is the word itself, and needs no memory.
    const int64_t small = INT64_C(1) << 61;
    if (is_word(value->type) && (is_word(type) || type->kind == TYPE_FLOAT)) return VALUE(VALUE_CAST, type, value);
    if (value->kind == VALUE_INT && is_counted(type) && value->integer > -small && value->integer < small)
        return value_integer(type, value->integer);
    if (value->type->kind == TYPE_FLOAT && type->kind == TYPE_INT)
        return call_failing("mochi_int_of_float", type, OPERANDS(READ(value)));
    return convert_by_descriptors("mochi_number_convert", value, type);
}

static Value *byte_of(Value *number, Type *byte) {
    number = ir_atom(number);
    bool is_byte = number->kind == VALUE_INT && number->integer >= 0 && number->integer <= UINT8_MAX;
    if (!is_byte)
        raise_if(value_not(value_test(VALUE_INSIDE, number, value_int(UINT8_MAX + 1))), "mochi_raise_not_byte",
                 OPERANDS(READ(number)));
    return VALUE(VALUE_CAST, byte, number);
}

static Value *into_any(Value *value, Type *any) {
    if (value->type->kind == TYPE_UNIT) return value_empty(any);
    if (value->type->kind == TYPE_OPTIONAL) return optional_of(maybe_of(value), any);
    if (is_scalar(value->type)) return VALUE(VALUE_CAST, any, value);
    if (value->kind == VALUE_STRING) return VALUE(VALUE_CAST, any, value);
    prepare_dynamic(value->type);
    return call_runtime("mochi_any_from", any, OPERANDS(DESCRIPTOR(value->type), ADDRESS(value)));
}

static Value *out_of_any(Value *value, Type *type) {
    prepare_dynamic(type);
    return call_filling("mochi_any_to", type, OPERANDS(DESCRIPTOR(type), READ(value)));
}

static Value *convert_list(Value *list, Type *type) {
    if (list->kind == VALUE_EMPTY) return value_empty(type);
    if (list->kind == VALUE_LIST && !is_counted(list->type->element) && !is_counted(type->element)) {
        Values items = {0};
        FOR_EACH (item, list->operands) VEC_PUSH(items, convert(item, type->element));
        return made(value_make((Value){.kind = VALUE_LIST, .type = type, .operands = items}));
    }
    list = ir_atom(list);
    Value *result = owned_copy(value_empty(type));
    Local *index = ir_temporary(type_basic(TYPE_INT));
    WITHIN(&ir_for(index, value_int(0), value_length(list))->body)
    push_item(result, convert(value_element(list, index->value), type->element));
    return result;
}

static Value *convert_table(Value *table, Type *type) {
    if (table->kind == VALUE_EMPTY) return value_empty(type);
    table = ir_atom(table);
    Value *keys = table_keys(table, true, false);
    Value *result = owned_copy(value_empty(type));
    Local *index = ir_temporary(type_basic(TYPE_INT));
    WITHIN(&ir_for(index, value_int(0), value_length(keys))->body) {
        Value *key = value_element(keys, index->value);
        Value *item = type_is_map(type) ? convert(value_slot(table, find_slot(table, key)), type->element) : NULL;
        Value *slot = insert_slot(result, convert(key, type->key));
        if (item) ir_assign(value_slot(result, slot), item);
    }
    return result;
}

static Value *record_as_map(Value *record, Type *type) {
    Values entries = {0};
    FOR_EACH (field, type_fields(record->type)) {
        VEC_PUSH(entries, convert(value_string(field.name), type->key));
        VEC_PUSH(entries, convert(value_field(record, field_index), type->element));
    }
    return table_of(type, entries);
}

static Value *convert_record(Value *record, Type *type) {
    Values fields = {0};
    FOR_EACH (field, type_fields(type)) {
        int source = find_field(type_fields(record->type), field.name);
        VEC_PUSH(fields, source < 0 ? zero_value(field.type) : convert(value_field(record, source), field.type));
    }
    return value_make((Value){.kind = VALUE_RECORD, .type = type, .operands = fields});
}

static Value *unwrap(Value *optional, Type *type) {
    Maybe maybe = maybe_of(optional);
    raise_message_if(value_not(maybe.is_present), ERROR_INDEX,
                     arena_format("expected %s, but the value is none", type_text(type)));
    return convert(maybe.value, type);
}

static Value *convert_structure(Value *value, Type *type) {
    Type *from = value->type;
    if (from->kind == TYPE_LIST && type->kind == TYPE_LIST) return convert_list(value, type);
    if (type_is_table(from) && type_is_table(type)) return convert_table(value, type);
    if (from->kind == TYPE_FUNCTION) return convert_closure(ir_atom(value), type);

    // Code for a recursive type would never end, so the runtime walks its descriptor.
    if (from->kind == TYPE_RECORD && !is_recursive(from)) {
        if (value->kind != VALUE_RECORD) value = ir_atom(value);
        return type->kind == TYPE_RECORD ? convert_record(value, type) : record_as_map(value, type);
    }
    prepare_dynamic(from);
    prepare_dynamic(type);
    return convert_by_descriptors("mochi_convert", value, type);
}

Value *convert(Value *value, Type *type) {
    Type *from = value->type;
    if (from == type) return value;
    if (type->kind == TYPE_UNIT) return value_unit();
    if (from->kind == TYPE_NEVER || value->kind == VALUE_HOLE || ir_is_dead()) return value_hole(type);
    if (from->kind == TYPE_BYTE && type->element != from)
        return convert(VALUE(VALUE_CAST, type_basic(TYPE_INT), value), type);
    if (type->kind == TYPE_BYTE && from->element != type) return byte_of(convert(value, type_basic(TYPE_INT)), type);
    if (type->kind == TYPE_ANY) return into_any(value, type);
    if (from->kind == TYPE_ANY) return out_of_any(value, type);
    if (from->kind == TYPE_OPTIONAL && from->element == type) return unwrap(value, type);
    if (type->kind == TYPE_OPTIONAL) {
        if (from->kind == TYPE_UNIT && type->element != from) return zero_value(type);
        bool is_wrapped = from->kind != TYPE_OPTIONAL || from == type->element;
        return optional_of(is_wrapped ? (Maybe){value_bool(true), value} : maybe_of(value), type);
    }
    if (from->kind == TYPE_OPTIONAL) return unwrap(value, type);
    return type_is_number(from) || is_word(from) ? convert_number(value, type) : convert_structure(value, type);
}
