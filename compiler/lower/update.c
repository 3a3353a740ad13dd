// Appends, joins and slices are changes to one operand, their base. Where the result is assigned back to the base,
// the change is made there. Elsewhere it is made to a copy, which costs nothing when the base is not needed again.
#include "lower/place.h"

// Strings that are joined in one call.
enum { MOST_PARTS = 32 };

static bool is_join(const Expr *expr) {
    return expr->kind == EXPR_BINARY && expr->op == OPERATOR_ADD &&
           (expr->type->kind == TYPE_STRING || expr->type->kind == TYPE_LIST);
}

static bool is_dynamic_sum(const Expr *expr) {
    return expr->kind == EXPR_BINARY && expr->op == OPERATOR_ADD && expr->type->kind == TYPE_ANY;
}

static bool is_append(const Expr *expr) { return expr->kind == EXPR_INTRINSIC && expr->intrinsic == INTRINSIC_APPEND; }

typedef enum { PART_WHOLE, PART_ITEM, PART_BOUND, PART_ADDEND } PartKind;

// The operands of a whole chain, in order: strings or lists, single items, a slice's bounds, or what is added to an
// `any`.
typedef struct {
    Exprs exprs;
    VEC(PartKind) kinds;
} Parts;

static void add_part(Parts *parts, const Expr *expr, PartKind kind) {
    VEC_PUSH(parts->exprs, (Expr *)expr);
    VEC_PUSH(parts->kinds, kind);
}

static bool always_finishes(const Expr *expr) {
    FOR_EACH (operand, expr->operands) {
        if (operand->type->kind == TYPE_NEVER) return false;
    }
    return true;
}

static void add_chain(Parts *parts, const Expr *expr) {
    enum { MOST_PUSHED_ITEMS = 4 };
    bool is_short_literal = expr->kind == EXPR_LIST && parts->exprs.count && expr->operands.count <= MOST_PUSHED_ITEMS;
    if (!always_finishes(expr) || !(is_join(expr) || is_append(expr) || is_short_literal)) {
        add_part(parts, expr, PART_WHOLE);
        return;
    }
    FOR_EACH (operand, expr->operands) {
        if (is_short_literal || (is_append(expr) && operand_index))
            add_part(parts, operand, PART_ITEM);
        else
            add_chain(parts, operand);
    }
}

static Parts parts_of(const Expr *expr) {
    Parts parts = {0};
    if (expr->kind != EXPR_SLICE && !is_dynamic_sum(expr)) {
        add_chain(&parts, expr);
        return parts;
    }
    PartKind others = expr->kind == EXPR_SLICE ? PART_BOUND : PART_ADDEND;
    FOR_EACH (operand, expr->operands) add_part(&parts, operand, operand_index ? others : PART_WHOLE);
    return parts;
}

static void narrow(Value *base, Value *from, Value *to) {
    if (base->type->kind == TYPE_LIST)
        update_list("mochi_list_narrow", base, OPERANDS(READ(from), READ(to)));
    else if (base->type->kind == TYPE_ANY)
        call_failing("mochi_any_narrow", type_basic(TYPE_UNIT), OPERANDS(CHANGE(base), READ(from), READ(to)));
    else
        call_runtime("mochi_str_narrow", type_basic(TYPE_UNIT), OPERANDS(CHANGE(base), READ(from), READ(to)));
}

static void attach(Value *base, Value *part, PartKind kind, bool is_in_front) {
    Type *unit = type_basic(TYPE_UNIT);
    if (kind == PART_ADDEND)
        call_failing("mochi_any_add", unit,
                     OPERANDS(CHANGE(base), READ(part), READ(value_bool(lowering()->options.checks_overflow))));
    else if (base->type->kind == TYPE_ANY)
        call_failing("mochi_any_push", unit, OPERANDS(CHANGE(base), READ(part)));
    else if (base->type->kind == TYPE_STRING)
        call_runtime(is_in_front ? "mochi_str_prepend" : "mochi_str_append", unit, OPERANDS(CHANGE(base), READ(part)));
    else if (kind == PART_ITEM && !is_in_front)
        push_item(base, part);
    else if (kind == PART_ITEM)
        update_list("mochi_list_prepend", base, OPERANDS(READ(made(VALUE(VALUE_LIST, base->type, part)))));
    else
        update_list(is_in_front ? "mochi_list_prepend" : "mochi_list_extend", base, OPERANDS(READ(part)));
}

static void apply(Parts parts, Values values, int base_index, Value *base) {
    if (VEC_LAST(parts.kinds) == PART_BOUND) {
        narrow(base, values.items[1], values.items[2]);
        return;
    }
    for (int i = base_index - 1; i >= 0; i--) attach(base, values.items[i], parts.kinds.items[i], true);
    for (int i = base_index + 1; i < values.count; i++) attach(base, values.items[i], parts.kinds.items[i], false);
}

static Value *concatenate(Values strings) {
    Values kept = {0};
    FOR_EACH (string, strings) {
        if (string->kind != VALUE_STRING || name_size(string->text)) VEC_PUSH(kept, string);
    }
    if (kept.count < 2) return kept.count ? kept.items[0] : strings.items[0];
    int count = kept.count < MOST_PARTS ? kept.count : MOST_PARTS;
    Type *type = kept.items[0]->type;
    Value *array = value_make((Value){.kind = VALUE_ARRAY, .type = type, .operands = {kept.items, count, count}});
    Value *result = call_runtime("mochi_str_concat_owned", type, OPERANDS(CONSUME(array), READ(value_int(count))));
    for (int i = count; i < kept.count; i++) attach(result, kept.items[i], PART_WHOLE, false);
    return result;
}

// A field of what the function returns a successor of, as in `Page { text: page.text + line }`.
static bool is_threaded_field(const Value *value) {
    return is_step(value) && path_local(value) && path_local(value)->type == builder()->function->result;
}

static Value *updated(const Expr *expr, Parts parts, Values values) {
    Value **value = values.items;
    if (expr->kind == EXPR_SLICE && expr->type->kind != TYPE_LIST) {
        Operands operands = OPERANDS(READ(value[0]), READ(value[1]), READ(value[2]));
        return expr->type->kind == TYPE_ANY ? call_failing("mochi_any_slice", expr->type, operands)
                                            : call_runtime("mochi_str_slice", expr->type, operands);
    }
    if (expr->type->kind == TYPE_STRING && !is_threaded_field(value[0])) return concatenate(values);

    // In `[x] + xs` it is xs that is worth keeping.
    int base = parts.exprs.items[0]->kind == EXPR_LIST && values.count == 2 && parts.kinds.items[1] == PART_WHOLE;
    // Whatever else reads the base is evaluated before the base is taken.
    FOR_EACH (other, values) {
        if (other_index != base && other->mentions & value[base]->mentions) value[other_index] = ir_copy(other);
    }
    Value *result = owned_copy(value[base]);
    apply(parts, values, base, result);
    return result;
}

Value *lower_update(const Expr *expr) {
    Parts parts = parts_of(expr);
    return updated(expr, parts, lower_operands(parts.exprs));
}

// Whether evaluating it certainly leaves the variable alone, which belongs to no other function.
static bool leaves_alone(const Expr *expr, const Variable *variable) {
    bool may_write =
        expr->kind == EXPR_CALL_VALUE || expr->kind == EXPR_ASSIGN ||
        (expr->kind == EXPR_INTRINSIC && expr->intrinsic >= INTRINSIC_PUSH && expr->intrinsic <= INTRINSIC_REMOVE);
    if (expr->kind == EXPR_CALL) {
        FOR_EACH (capture, expr->function->captures) {
            if (capture == variable) return false;
        }
    }
    FOR_EACH (operand, expr->operands) {
        bool is_in_out = expr->kind == EXPR_CALL && expr->function->parameters.items[operand_index]->is_in_out;
        if ((may_write || is_in_out) && place_variable(operand) == variable) return false;
        if (!leaves_alone(operand, variable)) return false;
    }
    return true;
}

// Whether it may read the variable after something has changed another, which may be the same under another name.
static bool reads_late(const Expr *expr, const Variable *variable, bool *has_changed) {
    if (expr->kind == EXPR_VARIABLE) return expr->variable == variable && *has_changed;
    bool is_loud = !is_quiet(expr);
    bool comes_back = expr->kind == EXPR_INDEX || expr->kind == EXPR_LOOKUP || expr->kind == EXPR_WHILE ||
                      expr->kind == EXPR_FOR_RANGE || expr->kind == EXPR_FOR_EACH;
    *has_changed |= is_loud && comes_back;
    FOR_EACH (operand, expr->operands) {
        if (reads_late(operand, variable, has_changed)) return true;
    }
    *has_changed |= is_loud;
    return false;
}

static bool is_private(const Variable *variable) {
    return variable->storage == STORAGE_LOCAL && !variable->is_in_out && variable->owner == lowering()->frame.source;
}

// The part that is the assigned place itself and that no other part can change, or -1.
static int base_in_place(Parts parts, const Expr *place) {
    int base = -1;
    FOR_EACH (part, parts.exprs) {
        if (base < 0 && parts.kinds.items[part_index] == PART_WHOLE && same_place(place, part)) base = part_index;
    }
    if (base < 0) return -1;
    bool is_lone_variable = place->kind == EXPR_VARIABLE && is_private(place->variable);
    FOR_EACH (part, parts.exprs) {
        if (!is_quiet(part) && !(is_lone_variable && leaves_alone(part, place->variable))) return -1;
    }
    return base;
}

static void before_writing(const Expr *place) {
    while (place->kind == EXPR_UNWRAP || place->kind == EXPR_CONVERT) place = place->operands.items[0];
    if (place->kind == EXPR_VARIABLE) before_assigning(place->variable);
}

static bool assign_in_place(const Expr *value, const Expr *place) {
    bool is_update = is_join(value) || is_append(value) || value->kind == EXPR_SLICE || is_dynamic_sum(value);
    if (!is_update || !always_finishes(value)) return false;
    Parts parts = parts_of(value);
    int base = base_in_place(parts, place);
    if (base < 0) return false;
    Values values = {0};
    Place *target = NULL;
    bool is_checked = false;
    FOR_EACH (part, parts.exprs) {
        if (part_index == base) target = lower_place(part, true);
        // The base is read first, so its errors come before whatever a later part does.
        if (target && !is_checked && part_index > base && part->kind > EXPR_VARIABLE) {
            read_place(target);
            is_checked = true;
        }
        VEC_PUSH(values, part_index == base ? NULL : snapshot(lower_value(part)));
    }
    before_writing(place);
    WriteBacks pending = {0};
    Value *path = open_place(target, &pending);
    builder()->span = value->span;
    apply(parts, values, base, path);
    close_places(pending);
    return true;
}

// `m[k] = append(m[k] as list<int>, 1)`, where the place is an `any`. It lets go of the old value before the change,
// which cannot fail, so that the change has the only owner.
static bool assign_through_any(const Expr *value, const Expr *place) {
    if (value->kind != EXPR_CONVERT || value->type->kind != TYPE_ANY) return false;
    const Expr *update = value->operands.items[0];
    if (!(is_join(update) || is_append(update)) || update->type->kind == TYPE_ANY || !always_finishes(update))
        return false;
    Parts parts = parts_of(update);
    const Expr *base = parts.exprs.items[0];
    if (base->kind != EXPR_CONVERT || !same_place(place, base->operands.items[0])) return false;
    Values values = lower_operands(parts.exprs);
    FOR_EACH (part, values) values.items[part_index] = snapshot(part);
    Place *target = lower_place(place, true);
    before_writing(place);
    write_place(target, convert(zero_value(update->type), value->type));
    write_place(target, convert(updated(update, parts, values), value->type));
    return true;
}

// An in-out parameter that is detached before its new value is computed can be moved into that value.
static bool can_detach_first(const Expr *value, const Expr *place) {
    if (place->kind != EXPR_VARIABLE || !place->variable->is_in_out) return false;
    // A `catch` in this function would find it detached by an assignment that failed.
    for (const Enclosure *enclosure = lowering()->frame.enclosure; enclosure; enclosure = enclosure->outer) {
        if (enclosure->leave) return false;
    }
    return leaves_alone(value, place->variable) && !reads_late(value, place->variable, &(bool){false});
}

void lower_assignment(const Expr *expr) {
    const Expr *place = expr->operands.items[1];
    if (assign_in_place(expr->operands.items[0], place) || assign_through_any(expr->operands.items[0], place)) return;
    bool detaches_first = can_detach_first(expr->operands.items[0], place);
    if (detaches_first) before_writing(place);
    Value *value = lower_value(expr->operands.items[0]);
    if (place->kind != EXPR_VARIABLE) value = snapshot(value);
    Place *target = lower_place(place, true);
    builder()->span = expr->span;
    if (!detaches_first) before_writing(place);
    write_place(target, value);
}
