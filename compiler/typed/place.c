#include "typed/place.h"

#include "typed/build.h"

bool is_pure_place(const Expr *expr) {
    if (!is_path_step(expr)) return expr_is_leaf(expr);
    FOR_EACH (operand, expr->operands) {
        if (!is_pure_place(operand)) return false;
    }
    return true;
}

Expr *flattened_lookup(const Expr *expr) {
    if (expr->kind != EXPR_COALESCE || expr->operands.items[1]->kind != EXPR_ZERO) return NULL;
    Expr *lookup = expr->operands.items[0];
    return lookup->kind == EXPR_LOOKUP && expr->type->kind == TYPE_OPTIONAL ? lookup : NULL;
}

Variable *place_root(const Expr *place) {
    while (is_path_step(place) || flattened_lookup(place)) place = place->operands.items[0];
    return place->kind == EXPR_VARIABLE ? place->variable : NULL;
}

Expr *build_pure_place(Function *owner, Expr *place, Exprs *statements) {
    if (expr_is_leaf(place)) return place;
    if (!is_path_step(place)) return build_temporary(owner, place, statements);
    Expr **operands = place->operands.items;
    operands[0] = build_pure_place(owner, operands[0], statements);
    if (place->operands.count > 1 && !expr_is_constant(operands[1]))
        operands[1] = build_temporary(owner, operands[1], statements);
    return place;
}
