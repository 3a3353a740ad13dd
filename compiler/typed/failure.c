#include "typed/failure.h"

#include "typed/query.h"
#include "typed/traits.h"

static bool conversion_fails(Type *from, Type *to) {
    if (type_erased(from) == type_erased(to) || to->kind == TYPE_ANY) return false;
    if (to->kind == TYPE_OPTIONAL) {
        if (from->kind != TYPE_OPTIONAL) return conversion_fails(from, to->element);
        return conversion_fails(from->element, to->element);
    }
    return from->kind != TYPE_INT || !type_is_number(to);
}

static bool operator_fails(const Expr *expr) {
    const Expr *right = expr->operands.items[1];
    if (operator_is_equality(expr->op)) return false;
    if (right->type->kind == TYPE_ANY) return true;
    if (!operator_divides(expr->op)) return false;
    return right->type->kind != TYPE_FLOAT && !(right->kind == EXPR_INT && right->integer > 0);
}

// `row.name` on a variable of type `any`. It is taken to succeed, or no join of untyped rows could be hashed.
static bool is_dynamic_field(const Expr *index) {
    const Expr *object = index->operands.items[0], *key = index->operands.items[1];
    return object->kind == EXPR_VARIABLE && object->type->kind == TYPE_ANY && key->kind == EXPR_CONVERT &&
           key->operands.items[0]->kind == EXPR_STRING;
}

bool step_may_fail(Expr *expr) {
    Expr **operands = expr->operands.items;
    switch (expr->kind) {
    case EXPR_VARIANT_FIELD:
    case EXPR_UNWRAP:
    case EXPR_MATCH: return true;
    case EXPR_INDEX: return !is_dynamic_field(expr);
    case EXPR_LOOKUP:
    case EXPR_SLICE:
    case EXPR_NEGATE:
    case EXPR_FOR_EACH: return operands[0]->type->kind == TYPE_ANY;
    case EXPR_COALESCE: return operands[0]->type->kind == TYPE_ANY && expr->type->kind != TYPE_ANY;
    case EXPR_CONVERT: return conversion_fails(operands[0]->type, expr->type);
    case EXPR_BINARY: return operator_fails(expr);
    case EXPR_INTRINSIC:
        if (expr->intrinsic == INTRINSIC_PRINT) return false;
        return expr->intrinsic == INTRINSIC_POP || operands[0]->type->kind == TYPE_ANY;
    case EXPR_CALL: return is_query(expr) && type_holds(operands[0]->type, TYPE_ANY);
    default: return false;
    }
}
