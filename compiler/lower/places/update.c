#include "lower/places/update.h"

#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "typed/place.h"
#include "typed/traits.h"

// Strings that are joined in one call.
enum { MOST_PARTS = 32 };

bool is_join(const Expr *expr) {
    return expr->kind == EXPR_BINARY && expr->op == OPERATOR_ADD &&
           (expr->type->kind == TYPE_STRING || expr->type->kind == TYPE_LIST);
}

bool is_dynamic_sum(const Expr *expr) {
    return expr->kind == EXPR_BINARY && expr->op == OPERATOR_ADD && expr->type->kind == TYPE_ANY;
}

bool is_append(const Expr *expr) { return is_intrinsic(expr, INTRINSIC_APPEND); }

static void add_part(UpdateParts *parts, const Expr *expr, UpdatePartKind kind) {
    VEC_PUSH(parts->exprs, (Expr *)expr);
    VEC_PUSH(parts->kinds, kind);
}

bool always_finishes(const Expr *expr) {
    FOR_EACH (operand, expr->operands) {
        if (operand->type->kind == TYPE_NEVER) return false;
    }
    return true;
}

// Flattens `a + b + [x]` and `append(append(a, x), y)` into their operands. A short literal after the base becomes
// pushes.
static void add_chain(UpdateParts *parts, const Expr *expr) {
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

UpdateParts update_parts(const Expr *expr) {
    UpdateParts parts = {0};
    if (expr->kind != EXPR_SLICE && !is_dynamic_sum(expr)) {
        add_chain(&parts, expr);
        return parts;
    }
    UpdatePartKind others = expr->kind == EXPR_SLICE ? PART_BOUND : PART_ADDEND;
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

static void attach(Value *base, Value *part, UpdatePartKind kind, bool is_in_front) {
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

void apply_update(UpdateParts parts, Values values, int base_index, Value *base) {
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
    if (!ir_is_dead()) VEC_LAST(*builder()->block)->is_pure = true;
    for (int i = count; i < kept.count; i++) attach(result, kept.items[i], PART_WHOLE, false);
    return result;
}

// Whether it is a part of a variable of the type that the function returns. Such a function probably builds the next
// version of that variable, so the old string is about to die, and appending to it is cheaper than making a new one:
//
//     fun add(page: Page, line: string): Page { return Page { text: page.text + line } }
static bool is_field_of_result_type(const Value *value) {
    return is_step(value) && path_local(value) && path_local(value)->type == builder()->function->result;
}

// Whether the string may be the old value of what the current assignment replaces, as in `m[k] = (m[k] ?? "") + s` and
// `page = Page { ...page, text: page.text + s }`.
static bool may_be_replaced(const Expr *base) {
    const Expr *place = lowering()->frame.assigned;
    while (base->kind == EXPR_COALESCE || base->kind == EXPR_UNWRAP || base->kind == EXPR_LOOKUP)
        base = base->operands.items[0];
    const Variable *root = place ? place_root(base) : NULL;
    if (!root) return false;
    if (root == place_root(place)) return true;
    return place->kind != EXPR_VARIABLE && root->is_let && root->storage == STORAGE_LOCAL;
}

Value *updated_copy(const Expr *expr, UpdateParts parts, Values values, bool replaces_base) {
    Value **value = values.items;
    if (expr->kind == EXPR_SLICE && expr->type->kind != TYPE_LIST) {
        Operands operands = OPERANDS(READ(value[0]), READ(value[1]), READ(value[2]));
        return expr->type->kind == TYPE_ANY ? call_failing("mochi_any_slice", expr->type, operands)
                                            : call_runtime("mochi_str_slice", expr->type, operands);
    }
    if (expr->type->kind == TYPE_STRING && !replaces_base && !is_field_of_result_type(value[0]))
        return concatenate(values);

    // In `[x] + xs` it is xs that is worth keeping.
    int base = parts.exprs.items[0]->kind == EXPR_LIST && values.count == 2 && parts.kinds.items[1] == PART_WHOLE;
    // Whatever else reads the base is evaluated before the base is taken.
    FOR_EACH (other, values) {
        if (other_index != base && other->mentions & value[base]->mentions) value[other_index] = ir_copy(other);
    }
    Value *result = owned_copy(value[base]);
    apply_update(parts, values, base, result);
    return result;
}

Value *lower_update(const Expr *expr) {
    UpdateParts parts = update_parts(expr);
    return updated_copy(expr, parts, lower_operands(parts.exprs), may_be_replaced(parts.exprs.items[0]));
}
