#include "lower/places/assign.h"

#include "lower/expr.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/places/update.h"
#include "lower/values/convert.h"
#include "lower/values/zero.h"
#include "typed/traits.h"
#include "typed/variables.h"

static bool leaves_alone(const Expr *expr, const Expr *place) {
    Footprint footprint = footprint_of((Expr *)expr);
    Variables used = footprint_of((Expr *)place).reads;
    FOR_EACH (variable, used) {
        if (may_write(footprint, variable)) return false;
    }
    return true;
}

// Whether the expression may read the variable after it has changed anything. An in-out parameter can be another name
// for what was changed, and once detached it would miss that change.
static bool reads_late(const Expr *expr, const Variable *variable, bool *has_changed) {
    if (expr->kind == EXPR_VARIABLE) return expr->variable == variable && *has_changed;
    bool may_change = !changes_nothing(expr);
    // A container is read after its index, and a loop reads again on its next turn.
    bool comes_back = expr->kind == EXPR_INDEX || expr->kind == EXPR_LOOKUP || expr_is_loop(expr);
    *has_changed |= may_change && comes_back;
    FOR_EACH (operand, expr->operands) {
        if (reads_late(operand, variable, has_changed)) return true;
    }
    *has_changed |= may_change;
    return false;
}

// The part that is the assigned place itself and that no other part can change, or -1.
static int base_in_place(UpdateParts parts, const Expr *place) {
    int base = -1;
    FOR_EACH (part, parts.exprs) {
        if (base < 0 && parts.kinds.items[part_index] == PART_WHOLE && same_place(place, part)) base = part_index;
    }
    if (base < 0) return -1;

    FOR_EACH (part, parts.exprs) {
        if (!changes_nothing(part) && !leaves_alone(part, place)) return -1;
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
    UpdateParts parts = update_parts(value);
    int base = base_in_place(parts, place);
    if (base < 0) return false;
    Values values = {0};
    Place *target = NULL;
    bool is_checked = false;
    FOR_EACH (part, parts.exprs) {
        if (part_index == base) target = lower_place(part, true);
        // The base is read first, so its errors come before whatever a later part does.
        if (target && !is_checked && part_index > base && !expr_is_leaf(part)) {
            read_place(target);
            is_checked = true;
        }
        VEC_PUSH(values, part_index == base ? NULL : snapshot(lower_value(part)));
    }
    before_writing(place);
    WriteBacks pending = {0};
    Value *path = open_place(target, &pending);
    builder()->span = value->span;
    apply_update(parts, values, base, path);
    close_places(pending);
    return true;
}

// An update of a place of type `any`:
//
//     m[k] = append(m[k] as list<int>, 1)
//
// The place and the converted list would share the items, and the append would copy them. So the place is emptied
// first, which is safe since the append cannot fail.
static bool assign_through_any(const Expr *value, const Expr *place) {
    if (value->kind != EXPR_CONVERT || value->type->kind != TYPE_ANY) return false;
    const Expr *update = value->operands.items[0];
    if (!(is_join(update) || is_append(update)) || update->type->kind == TYPE_ANY || !always_finishes(update))
        return false;
    UpdateParts parts = update_parts(update);
    const Expr *base = parts.exprs.items[0];
    if (base->kind != EXPR_CONVERT || !same_place(place, base->operands.items[0])) return false;
    Values values = lower_operands(parts.exprs);
    FOR_EACH (part, values) values.items[part_index] = snapshot(part);
    Place *target = lower_place(place, true);
    before_writing(place);
    write_place(target, convert(zero_value(update->type), value->type));
    write_place(target, convert(updated_copy(update, parts, values, false), value->type));
    return true;
}

// Assigning an in-out parameter as a whole detaches it from the caller's variable (see functions/variable.h). If that
// is done before the new value is computed, the old value is the function's own, and can be moved into the new one.
static bool can_detach_first(const Expr *value, const Expr *place) {
    if (place->kind != EXPR_VARIABLE || !place->variable->is_in_out) return false;
    // A `catch` in this function would find it detached by an assignment that failed.
    for (const Enclosure *enclosure = lowering()->frame.enclosure; enclosure; enclosure = enclosure->outer) {
        if (enclosure->leave) return false;
    }
    // Writes through another name come before the assignment, and reads_late has found that the value needs none.
    Variables written = footprint_of((Expr *)value).writes;
    return place->variable->storage != STORAGE_CELL && !has_variable(written, place->variable) &&
           !reads_late(value, place->variable, &(bool){false});
}

void lower_assignment(const Expr *expr) {
    const Expr *place = expr->operands.items[1];
    if (assign_in_place(expr->operands.items[0], place) || assign_through_any(expr->operands.items[0], place)) return;
    bool detaches_first = can_detach_first(expr->operands.items[0], place);
    if (detaches_first) before_writing(place);
    const Expr *outer = lowering()->frame.assigned;
    lowering()->frame.assigned = place;
    Value *value = lower_value(expr->operands.items[0]);
    lowering()->frame.assigned = outer;
    if (place->kind != EXPR_VARIABLE) value = snapshot(value);
    Place *target = lower_place(place, true);
    builder()->span = expr->span;
    if (!detaches_first) before_writing(place);
    write_place(target, value);
}
