#include "ir/build.h"
#include "ir/fold.h"

static bool may_be_constant(const Value *value) {
    if (is_literal(value)) return true;
    if (value->kind == VALUE_RECORD || value->kind == VALUE_LIST || value->kind == VALUE_CAST) return true;
    if (value->kind == VALUE_VARIANT) return !value->operands.count || form_of(value->type) != FORM_BOXED;
    return value->kind == VALUE_CLOSURE && !value->operands.count;
}

Value *value_make(Value shape) {
    Value *folded = fold_value(&shape);
    if (folded) return folded;
    bool is_local = shape.kind == VALUE_LOCAL;
    shape.weight = 1;
    shape.mentions = is_local ? UINT64_C(1) << (shape.local->id % 64) : 0;
    shape.is_constant = may_be_constant(&shape);
    shape.reads_shared = shape.kind == VALUE_CONTENT || (is_local && shape.local->kind != LOCAL_PLAIN);
    shape.names_function = shape.kind == VALUE_CLOSURE;
    FOR_EACH (operand, shape.operands) {
        shape.weight += operand->weight;
        shape.mentions |= operand->mentions;
        shape.is_constant &= operand->is_constant;
        shape.reads_shared |= operand->reads_shared;
        shape.names_function |= operand->names_function;
    }
    if (shape.is_constant) shape.weight = 1;
    return arena_copy(&shape, sizeof shape);
}

Value *value_with_operands(const Value *value, Values operands) {
    Value shape = *value;
    shape.operands = operands;
    return value_make(shape);
}

// `changed` stays empty until some operand differs.
static void set_operand(Values *changed, const Value *value, int index, Value *operand) {
    Values old = value->operands;
    if (operand == old.items[index]) return;
    if (!changed->items)
        *changed = (Values){arena_copy(old.items, sizeof(Value *) * (size_t)old.count), old.count, old.count};
    changed->items[index] = operand;
}

Value *value_map(Value *value, Value *(*change)(Value *operand)) {
    if (value->is_constant) return value;
    Values changed = {0};
    FOR_EACH (operand, value->operands) set_operand(&changed, value, operand_index, change(operand));
    return changed.items ? value_with_operands(value, changed) : value;
}

Value *value_map_with(Value *value, Value *(*change)(void *context, Value *operand), void *context) {
    if (value->is_constant) return value;
    Values changed = {0};
    FOR_EACH (operand, value->operands) set_operand(&changed, value, operand_index, change(context, operand));
    return changed.items ? value_with_operands(value, changed) : value;
}

Value *value_integer(Type *type, int64_t integer) {
    return value_make((Value){.kind = VALUE_INT, .type = type, .integer = integer});
}

Value *value_int(int64_t integer) { return value_integer(type_basic(TYPE_INT), integer); }
Value *value_bool(bool truth) { return builder()->program->truths[truth]; }
Value *value_unit(void) { return builder()->program->unit; }
Value *value_empty(Type *type) { return value_make((Value){.kind = VALUE_EMPTY, .type = type}); }
Value *value_hole(Type *type) { return value_make((Value){.kind = VALUE_HOLE, .type = type}); }

Value *value_float(double number) {
    return value_make((Value){.kind = VALUE_FLOAT, .type = type_basic(TYPE_FLOAT), .number = number});
}

Value *value_string(Name text) {
    return value_make((Value){.kind = VALUE_STRING, .type = type_basic(TYPE_STRING), .text = text});
}

Value *value_descriptor(Type *type) {
    return value_make((Value){.kind = VALUE_DESCRIPTOR, .type = type_basic(TYPE_UNIT), .described = type});
}

Value *value_field(Value *record, int field) {
    Type *type = type_fields(record->type).items[field].type;
    return value_make((Value){.kind = VALUE_FIELD, .type = type, .field = field, .operands = VEC_OF(Values, record)});
}

Value *value_payload(Value *sum, int variant, int field) {
    Type *type = type_variants(sum->type).items[variant].fields.items[field].type;
    Values operands = VEC_OF(Values, sum);
    return value_make(
        (Value){.kind = VALUE_PAYLOAD, .type = type, .variant = variant, .field = field, .operands = operands});
}

Value *value_byte_count(Value *string) { return VALUE(VALUE_BYTES, type_basic(TYPE_INT), string); }
Value *value_is_unique(Value *path) { return VALUE(VALUE_IS_UNIQUE, type_basic(TYPE_BOOL), path); }

Value *value_is_variant(Value *sum, int variant) {
    // With two variants one question serves, so that the answer to either settles both.
    if (variant == 0 && type_variants(sum->type).count == 2) return value_not(value_is_variant(sum, 1));
    Values operands = VEC_OF(Values, sum);
    return value_make(
        (Value){.kind = VALUE_IS_VARIANT, .type = type_basic(TYPE_BOOL), .variant = variant, .operands = operands});
}

Value *value_variant(Type *sum, int variant, Values fields) {
    return value_make((Value){.kind = VALUE_VARIANT, .type = sum, .variant = variant, .operands = fields});
}

Value *value_element(Value *list, Value *index) { return VALUE(VALUE_ELEMENT, list->type->element, list, index); }
Value *value_slot(Value *table, Value *slot) { return VALUE(VALUE_SLOT, table->type->element, table, slot); }
Value *value_length(Value *collection) { return VALUE(VALUE_LENGTH, type_basic(TYPE_INT), collection); }
Value *value_character(char character) {
    return value_make(
        (Value){.kind = VALUE_INT, .type = type_basic(TYPE_INT), .integer = character, .is_character = true});
}

Value *value_not(Value *truth) { return VALUE(VALUE_NOT, truth->type, truth); }
Value *value_test(ValueKind kind, Value *left, Value *right) { return VALUE(kind, type_basic(TYPE_BOOL), left, right); }
Value *value_is_found(Value *slot) { return value_test(VALUE_GREATER_EQUAL, slot, value_int(0)); }

bool same_value(const Value *a, const Value *b) {
    if (a == b) return true;
    if (a->kind != b->kind || a->mentions != b->mentions || a->type != b->type || a->integer != b->integer ||
        a->variant != b->variant || a->field != b->field || a->operands.count != b->operands.count)
        return false;
    FOR_EACH (operand, a->operands) {
        if (!same_value(operand, b->operands.items[operand_index])) return false;
    }
    return true;
}

bool value_allocates(const Value *value) {
    if (value->is_constant) return false;
    if (value->kind == VALUE_VARIANT) return form_of(value->type) == FORM_BOXED;
    return value->kind == VALUE_LIST || value->kind == VALUE_CLOSURE || value->kind == VALUE_CELL;
}

Value *path_root(const Value *value) {
    while (is_step(value)) value = first_operand(value);
    return is_root(value) ? (Value *)value : NULL;
}

Local *path_local(const Value *value) {
    const Value *root = path_root(value);
    if (root && root->kind == VALUE_CONTENT) return path_local(first_operand(root));
    return root ? root->local : NULL;
}
