#include "lower/places/place.h"

#include "lower/control/control.h"
#include "lower/expr.h"
#include "lower/operands.h"
#include "lower/places/write_back.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/convert.h"
#include "lower/values/optional.h"
#include "typed/place.h"
#include "typed/traits.h"

Place *root_place(Value *path) { return NEW(Place, .type = path->type, .span = builder()->span, .value = path); }

Place *temporary_place(Value *value) {
    Place *place = root_place(value);
    place->is_temporary = true;
    return place;
}

static Place *step(PlaceKind kind, Place *parent, Type *type, Span span) {
    return NEW(Place, .kind = kind, .type = type, .span = span, .parent = parent);
}

static Place *unwrapped_place(Place *optional, int code, Span span) {
    Place *place = step(PLACE_UNWRAPPED, optional, optional->type->element, span);
    place->number = code;
    return place;
}

Place *field_place(Place *record, int index) {
    Place *place = step(PLACE_FIELD, record, type_fields(record->type).items[index].type, record->span);
    place->number = index;
    return place;
}

Place *converted_place(Place *place, Type *type) {
    if (place->type == type) return place;
    if (place->type->kind == TYPE_OPTIONAL && place->type->element == type)
        return unwrapped_place(place, ERROR_INDEX, builder()->span);
    return step(PLACE_CONVERTED, place, type, builder()->span);
}

const Place *place_origin(const Place *place) { return place->parent ? place_origin(place->parent) : place; }

static const Expr *whole_of(const Expr *expr) { return expr->operands.items[0]; }

static bool is_place_step(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_FIELD:
    case EXPR_VARIANT_FIELD:
    case EXPR_UNWRAP:
    case EXPR_CONVERT:
    case EXPR_INDEX: return true;
    default: return expr->kind == EXPR_LOOKUP && expr->type->kind == TYPE_ANY && type_is_map(whole_of(expr)->type);
    }
}

// `m[k]` that is used as its value; null for anything else.
static const Expr *unwrapped_lookup(const Expr *expr) {
    if (expr->kind != EXPR_UNWRAP && expr->kind != EXPR_CONVERT) return NULL;
    const Expr *lookup = whole_of(expr);
    bool is_unwrapped = lookup->kind == EXPR_LOOKUP && lookup->type->element == expr->type;
    return is_unwrapped && type_is_map(whole_of(lookup)->type) ? lookup : NULL;
}

const Variable *place_variable(const Expr *expr) {
    if (unwrapped_lookup(expr)) return place_variable(whole_of(unwrapped_lookup(expr)));
    if (is_place_step(expr)) return place_variable(whole_of(expr));
    return expr->kind == EXPR_VARIABLE ? expr->variable : NULL;
}

static bool same_pure_expr(const Expr *a, const Expr *b) {
    bool is_comparable = expr_is_leaf(a) || a->kind == EXPR_BINARY || a->kind == EXPR_NEGATE ||
                         a->kind == EXPR_LOOKUP || is_place_step(a) || is_intrinsic(a, INTRINSIC_LEN);
    if (!is_comparable || a->kind != b->kind || a->type != b->type || a->operands.count != b->operands.count)
        return false;
    bool has_index = a->kind == EXPR_FIELD || a->kind == EXPR_BINARY || a->kind == EXPR_INTRINSIC;
    if (has_index ? a->index != b->index : a->integer != b->integer) return false;
    FOR_EACH (operand, a->operands) {
        if (!same_pure_expr(operand, b->operands.items[operand_index])) return false;
    }
    return true;
}

bool same_place(const Expr *a, const Expr *b) {
    if (!place_variable(a) || a->type != b->type) return false;
    const Expr *left = unwrapped_lookup(a) ? unwrapped_lookup(a) : a;
    const Expr *right = unwrapped_lookup(b) ? unwrapped_lookup(b) : b;
    if (left == a && right == b) return same_pure_expr(a, b);
    bool are_entries = (left != a || a->kind == EXPR_INDEX) && (right != b || b->kind == EXPR_INDEX);
    return are_entries && same_pure_expr(whole_of(left), whole_of(right)) &&
           same_pure_expr(left->operands.items[1], right->operands.items[1]);
}

// A container is read after its index has been evaluated, so that a call in the index can write into it without
// forcing a copy.
static Place *lower_indexing(const Expr *indexing, Type *type, bool is_kept) {
    Place *container = lower_place(whole_of(indexing), is_kept || !changes_nothing(indexing->operands.items[1]));
    PlaceKind kind = container->type->kind == TYPE_ANY ? PLACE_DYNAMIC
                     : type_is_map(container->type)    ? PLACE_ENTRY
                                                       : PLACE_ELEMENT;
    Place *place = step(kind, container, type, indexing->span);
    Value *index = lower_value(indexing->operands.items[1]);
    if (index->type->kind == TYPE_NEVER) index = value_hole(kind == PLACE_ENTRY ? container->type->key : index->type);
    place->value = is_kept ? snapshot(index) : index;
    place->misses_are_none = indexing->kind == EXPR_LOOKUP && type == indexing->type;
    return place;
}

static Place *lower_step(const Expr *expr, bool is_kept) {
    if (expr->kind == EXPR_INDEX || expr->kind == EXPR_LOOKUP) return lower_indexing(expr, expr->type, is_kept);
    Place *whole = lower_place(whole_of(expr), is_kept);
    if (expr->kind == EXPR_UNWRAP) {
        Place *place = unwrapped_place(whole, (int)expr->integer, expr->span);
        if (whole_of(expr)->kind == EXPR_VARIABLE)
            place->value = table_get(&lowering()->frame.keys, whole_of(expr)->variable);
        return place;
    }
    if (expr->kind == EXPR_CONVERT) {
        builder()->span = expr->span;
        return converted_place(whole, expr->type);
    }
    Place *place = step(expr->kind == EXPR_FIELD ? PLACE_FIELD : PLACE_VARIANT_FIELD, whole, expr->type, expr->span);
    if (expr->kind == EXPR_FIELD)
        place->number = expr->index;
    else
        place->name = expr->text;
    return place;
}

Place *lower_place(const Expr *expr, bool is_kept) {
    if (unwrapped_lookup(expr)) return lower_indexing(unwrapped_lookup(expr), expr->type, is_kept);
    if (is_place_step(expr) && whole_of(expr)->type->kind != TYPE_NEVER) return lower_step(expr, is_kept);
    Value *value = lower_value(expr);
    if (expr->kind == EXPR_VARIABLE && !value->is_constant) return root_place(value);
    return temporary_place(is_kept ? snapshot(value) : value);
}

// A parameter that is optional or `any` takes a miss of `m[k]` as `none`, and works on the entry otherwise.
Place *lower_argument_place(const Expr *expr) {
    if (expr->kind == EXPR_HELD) return lower_argument_place(whole_of(expr));
    if (expr->kind == EXPR_CONVERT && whole_of(expr)->kind == EXPR_HELD) {
        Place *held = lower_argument_place(whole_of(expr));
        builder()->span = expr->span;
        return converted_place(held, expr->type);
    }
    bool is_converted =
        expr->kind == EXPR_CONVERT && (expr->type->kind == TYPE_ANY || expr->type->kind == TYPE_OPTIONAL);
    const Expr *lookup = is_converted ? whole_of(expr) : expr;
    if (flattened_lookup(lookup)) lookup = flattened_lookup(lookup);
    if (lookup->kind != EXPR_LOOKUP || !type_is_map(whole_of(lookup)->type)) return lower_place(expr, true);
    Place *place = lower_indexing(lookup, expr->type, true);
    place->misses_are_none = true;
    return place;
}

typedef struct {
    int variant, field;
} Holder;
typedef VEC(Holder) Holders;

// The variants that have the field. Raises an error unless the sum is one of them.
static Holders check_holders(const Place *place, Value *sum) {
    Holders holders = {0};
    Variants variants = type_variants(sum->type);
    FOR_EACH (variant, variants) {
        int field = find_field(variant.fields, place->name);
        if (field >= 0 && variant.fields.items[field].type == place->type) {
            VEC_PUSH(holders, (Holder){variant_index, field});
        } else {
            const char *message = arena_format("variant %s has no field %s", variant.name, place->name);
            raise_message_if(value_is_variant(sum, variant_index), ERROR_TYPE, message);
        }
    }
    return holders;
}

static Value *read_variant_field(const Place *place, Value *sum) {
    Holders holders = check_holders(place, sum);
    Holder last = VEC_LAST(holders);
    if (holders.count == 1) return value_payload(sum, last.variant, last.field);
    Local *result = ir_temporary(place->type);
    Instr *found = ir_new_block();
    WITHIN(&found->body) {
        FOR_EACH (holder, holders) {
            bool is_last = holder.variant == last.variant;
            WITHIN(is_last ? builder()->block : &ir_if(value_is_variant(sum, holder.variant))->body) {
                ir_set(result, value_payload(sum, holder.variant, holder.field));
                ir_break(found);
            }
        }
    }
    ir_finish_block(found);
    return result->value;
}

static void write_variant_field(const Place *place, Value *sum, Value *value) {
    Holders holders = check_holders(place, sum);
    if (form_of(sum->type) == FORM_BOXED) ir_unshare(sum);
    Instr *stored = ir_new_block();
    WITHIN(&stored->body) {
        FOR_EACH (holder, holders) {
            bool is_last = holder_index == holders.count - 1;
            WITHIN(is_last ? builder()->block : &ir_if(value_is_variant(sum, holder.variant))->body) {
                ir_assign(value_payload(sum, holder.variant, holder.field), value);
                ir_break(stored);
            }
        }
    }
    ir_finish_block(stored);
}

static int count_holders(const Place *place) {
    int count = 0;
    FOR_EACH (variant, type_variants(place->parent->type)) count += find_field(variant.fields, place->name) >= 0;
    return count;
}

static Value *read_element(const Place *place, Value *whole) {
    bool is_string = whole->type->kind == TYPE_STRING;
    ValueKind check = is_string ? VALUE_CHECKED_POSITION : VALUE_CHECKED_INDEX;
    Value *index = checked(check, type_basic(TYPE_INT), place->value, value_length(whole));
    return is_string ? VALUE(VALUE_CHARACTER, place->type, whole, index) : value_element(whole, index);
}

static void raise_missing_if(Value *test, Value *key) {
    raise_if(test, "mochi_raise_key", OPERANDS(DESCRIPTOR(key->type), ADDRESS(key)));
}

static Value *read_entry(const Place *place, Value *map) {
    Value *slot = find_slot(map, place->value);
    if (place->misses_are_none) return optional_of((Maybe){value_is_found(slot), value_slot(map, slot)}, place->type);
    raise_missing_if(value_not(value_is_found(slot)), place->value);
    return value_slot(map, slot);
}

static Value *read_step(const Place *place, Value *whole) {
    builder()->span = place->span;
    switch (place->kind) {
    case PLACE_FIELD: return value_field(whole, place->number);
    case PLACE_VARIANT_FIELD: return read_variant_field(place, whole);
    case PLACE_UNWRAPPED:
        if (place->value)
            raise_missing_if(value_is_variant(whole, VARIANT_NONE), place->value);
        else
            raise_message_if(value_is_variant(whole, VARIANT_NONE), place->number,
                             arena_format("expected %s, but the value is none", type_text(place->type)));
        return value_payload(whole, VARIANT_SOME, 0);
    case PLACE_ELEMENT: return read_element(place, whole);
    case PLACE_ENTRY: return read_entry(place, whole);
    case PLACE_DYNAMIC: return call_failing("mochi_any_index", place->type, OPERANDS(READ(whole), READ(place->value)));
    case PLACE_CONVERTED: return convert(whole, place->type);
    case PLACE_ROOT: break;
    }
    return whole;
}

Value *read_place(Place *place) { return place->parent ? read_step(place, read_place(place->parent)) : place->value; }

static void store_dynamic(const Place *place, Value *container, Value *value) {
    builder()->span = place->span;
    call_failing("mochi_any_store", type_basic(TYPE_UNIT),
                 OPERANDS(CHANGE(container), READ(place->value), READ(value)));
}

static void put_back(void *context) {
    const WriteBack *taken = context;
    builder()->span = taken->place->span;
    call_failing("mochi_any_put_back", type_basic(TYPE_UNIT),
                 OPERANDS(CHANGE(taken->container), READ(taken->place->value), CHANGE(taken->value)));
}

static Value *open_dynamic(Place *place, Value *container, WriteBacks *pending) {
    builder()->span = place->span;
    Value *item = call_filling("mochi_any_take", place->type, OPERANDS(CHANGE(container), READ(place->value)));
    item->local->is_mutable = true;
    VEC_PUSH(*pending, NEW(WriteBack, place, item, container, .protection = begin_protection()));
    return item;
}

Value *open_place(Place *place, WriteBacks *pending) {
    if (!place->parent) return place->is_temporary ? owned_copy(place->value) : place->value;
    bool has_no_path = place->kind == PLACE_CONVERTED || place->misses_are_none ||
                       place->parent->type->kind == TYPE_STRING ||
                       (place->kind == PLACE_VARIANT_FIELD && count_holders(place) > 1);
    if (has_no_path) return open_copy(place, pending);
    Value *whole = open_place(place->parent, pending);
    if (place->kind == PLACE_DYNAMIC) return open_dynamic(place, whole, pending);
    Value *path = read_step(place, whole);
    if (place->kind == PLACE_ELEMENT || place->kind == PLACE_ENTRY || form_of(whole->type) == FORM_BOXED)
        ir_unshare(whole);
    return path;
}

// Inner places go back before those that they were taken from. Copies of separate places go in order: the last wins.
void close_places(WriteBacks pending) {
    if (!pending.count) return;
    WriteBack *first = pending.items[0];
    WriteBacks rest = {pending.items + 1, pending.count - 1, 0};
    bool encloses_rest = first->container;
    FOR_EACH (other, rest) encloses_rest |= place_origin(other->place) == place_origin(first->place);
    if (encloses_rest) close_places(rest);
    if (first->container) {
        end_protection(first->protection, put_back, first);
        put_back(first);
    } else {
        close_copy(first);
    }
    if (!encloses_rest) close_places(rest);
}

static void write_step(Place *place, Value *value) {
    WriteBacks pending = {0};
    if (place->misses_are_none) value = convert(value, place->parent->type->element);
    if (place->kind == PLACE_FIELD || place->kind == PLACE_ELEMENT) {
        ir_assign(open_place(place, &pending), value);
    } else {
        Value *whole = open_place(place->parent, &pending);
        builder()->span = place->span;
        if (place->kind == PLACE_ENTRY)
            ir_assign(value_slot(whole, insert_slot(whole, place->value)), value);
        else if (place->kind == PLACE_DYNAMIC)
            store_dynamic(place, whole, value);
        else
            write_variant_field(place, whole, value);
    }
    close_places(pending);
}

void write_place(Place *place, Value *value) {
    if (place->kind == PLACE_CONVERTED || place->kind == PLACE_UNWRAPPED) {
        builder()->span = place->span;
        write_place(place->parent, convert(value, place->parent->type));
    } else if (place->parent) {
        write_step(place, snapshot(value));
    } else if (!place->is_temporary) {
        ir_assign(place->value, value);
    }
}
