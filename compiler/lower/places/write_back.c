#include "lower/places/write_back.h"

#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "lower/values/convert.h"
#include "lower/values/optional.h"

static Value *as_any(Value *value) { return convert(value, type_basic(TYPE_ANY)); }

static bool holds_reshaped_part(const Type *type) {
    return type->holds & (KIND_BIT(RECORD) | KIND_BIT(FLOAT) | KIND_BIT(BIGINT) | KIND_BIT(BIGRAT) | KIND_BIT(TIME) |
                          KIND_BIT(DURATION));
}

// Whether converting there and back certainly gives the same value.
static bool is_reversible(Type *from, Type *to) {
    if (from == to || to->kind == TYPE_ANY || to->kind == TYPE_FUNCTION) return true;
    if (from->kind == TYPE_ANY) return !holds_reshaped_part(to);
    if (from->kind == TYPE_OPTIONAL || to->kind == TYPE_OPTIONAL)
        return is_reversible(from->kind == TYPE_OPTIONAL ? from->element : from,
                             to->kind == TYPE_OPTIONAL ? to->element : to);
    if (from->kind == TYPE_RECORD) {
        if (is_recursive(from)) return false;
        FOR_EACH (field, type_fields(from)) {
            int index = to->kind == TYPE_RECORD ? find_field(type_fields(to), field.name) : 0;
            if (index < 0 || !is_reversible(field.type, to->element ? to->element : type_fields(to).items[index].type))
                return false;
        }
        return true;
    }
    if (!from->element || !to->element) return from->kind == TYPE_BYTE || to->kind == TYPE_BYTE;
    return (!from->key || is_reversible(from->key, to->key)) && is_reversible(from->element, to->element);
}

Value *open_copy(Place *place, WriteBacks *pending) {
    WriteBack *copy = NEW(WriteBack, .place = place);
    bool is_kept = !place_origin(place)->is_temporary;
    if (place->kind != PLACE_CONVERTED) {
        copy->value = owned_copy(read_place(place));
    } else {
        // The source is moved into the conversion if it can be, so that the result has one owner.
        Value *source = owned_copy(read_place(place->parent));
        builder()->span = place->span;
        copy->value = owned_copy(convert(source, place->type));
        if (is_kept && !is_reversible(source->type, place->type)) {
            copy->source = owned_copy(as_any(source));
            copy->start = owned_copy(as_any(copy->value));
            call_runtime("mochi_any_drop_if_identical", type_basic(TYPE_UNIT),
                         OPERANDS(CHANGE(copy->source), CHANGE(copy->start)));
        }
    }
    if (is_kept) VEC_PUSH(*pending, copy);
    return copy->value;
}

Value *open_shared_copy(Place *place, WriteBacks *pending) {
    Value *start = ir_copy(read_place(place));
    VEC_PUSH(*pending, NEW(WriteBack, .place = place, .value = owned_copy(start), .start = start));
    return VEC_LAST(*pending)->value;
}

static void write_merged(Place *place, Value *current, Value *start, Value *changed) {
    builder()->span = place->span;
    call_failing("mochi_any_merge", type_basic(TYPE_UNIT), OPERANDS(CHANGE(current), READ(start), READ(changed)));
    write_place(place, convert(current, place->type));
}

// 0.0 equals -0.0, but their reciprocals differ.
static Value *scalars_differ(Value *a, Value *b) {
    Value *differ = value_test(VALUE_NOT_EQUAL, a, b);
    if (a->type->kind != TYPE_FLOAT) return differ;
    Value *one = value_float(1);
    Value *signs_differ =
        value_test(VALUE_NOT_EQUAL, VALUE(VALUE_DIVIDE, a->type, one, a), VALUE(VALUE_DIVIDE, a->type, one, b));
    Value *has_number = value_test(VALUE_OR, value_test(VALUE_EQUAL, a, a), value_test(VALUE_EQUAL, b, b));
    return value_test(VALUE_AND, value_test(VALUE_OR, differ, signs_differ), has_number);
}

static void write_differences(Place *place, Value *start, Value *changed) {
    if (place->kind != PLACE_CONVERTED && place->type->kind == TYPE_RECORD) {
        for (int i = 0; i < type_fields(place->type).count; i++)
            write_differences(field_place(place, i), value_field(start, i), value_field(changed, i));
        return;
    }
    if (is_scalar(place->type) || place->type->kind == TYPE_STRING || form_of(place->type) == FORM_ENUM) {
        WITHIN(&ir_if(scalars_differ(start, changed))->body) write_place(place, changed);
        return;
    }
    while (place->kind == PLACE_CONVERTED) place = place->parent;
    start = as_any(start);
    changed = as_any(changed);
    Value *is_same = call_runtime("mochi_any_identical", type_basic(TYPE_BOOL), OPERANDS(READ(start), READ(changed)));
    WITHIN(&ir_if(value_not(is_same))->body) write_merged(place, owned_copy(as_any(read_place(place))), start, changed);
}

void close_copy(const WriteBack *copy) {
    if (copy->source) {
        write_merged(copy->place->parent, copy->source, copy->start, as_any(copy->value));
    } else if (copy->start) {
        write_differences(copy->place, copy->start, copy->value);
    } else {
        Value *is_wanted = copy->place->misses_are_none ? maybe_of(copy->value).is_present : NULL;
        WITHIN(is_wanted ? &ir_if(is_wanted)->body : builder()->block) write_place(copy->place, copy->value);
    }
}

static void close_copies_after_error(void *copies) {
    Value *error = call_runtime("mochi_error_suspend", type_basic(TYPE_ERROR), (Operands){0});
    close_places(*(WriteBacks *)copies);
    call_runtime("mochi_error_resume", type_basic(TYPE_UNIT), OPERANDS(READ(error)));
}

// What was moved out of an `any` goes back by itself, and afterwards. So a copy that it came from is not whole yet.
void append_call_on(Instr *call, WriteBacks pending) {
    WriteBacks copies = {0};
    FOR_EACH (copy, pending) {
        bool is_whole = !copy->container;
        for (int i = copy_index + 1; i < pending.count; i++)
            is_whole &=
                !pending.items[i]->container || place_origin(pending.items[i]->place) != place_origin(copy->place);
        if (is_whole) VEC_PUSH(copies, copy);
    }
    Protection protection = copies.count ? begin_protection() : (Protection){0};
    ir_append(call);
    if (copies.count) end_protection(protection, close_copies_after_error, &copies);
}
