// Questions about the keys of a table that need no list of them: `len(keys(m))`, `k in keys(m)`, `first(keys(m))`.
#include "query/query.h"
#include "typed/build.h"
#include "types/layout.h"

static bool is_least_key(const Expr *expr, const Expr *table) {
    return expr->kind == EXPR_CALL && expr->function->is_library && expr->function->name == name_of("min") &&
           expr->operands.count == 1 && is_intrinsic(expr->operands.items[0], INTRINSIC_KEYS) &&
           table->type->kind != TYPE_OMAP &&
           type_is_one_of(table->type->key, KIND_BIT(INT) | KIND_BIT(STRING) | KIND_BIT(TIME));
}

static bool is_first_element(const Expr *expr) {
    if (expr->kind != EXPR_INDEX && expr->kind != EXPR_LOOKUP) return false;
    return expr->operands.items[1]->kind == EXPR_INT && !expr->operands.items[1]->integer;
}

void spare_key_list(Expr *expr) {
    if (!expr->operands.count) return;
    Expr **list = &expr->operands.items[0], *table = listed_table(*list);
    if (is_intrinsic(expr, INTRINSIC_LEN) && is_intrinsic(*list, INTRINSIC_VALUES) &&
        type_is_table((*list)->operands.items[0]->type))
        table = (*list)->operands.items[0];
    if (!table) return;
    Type *key = table->type->key;
    bool is_membership =
        is_intrinsic(expr, INTRINSIC_CONTAINS) && key == expr->operands.items[1]->type && !may_hold_nan(key);
    if (is_intrinsic(expr, INTRINSIC_LEN) || is_membership)
        *list = table;
    else if (is_first_element(expr) || is_least_key(expr, table))
        (*list)->intrinsic = (*list)->intrinsic == INTRINSIC_ROWS ? INTRINSIC_FIRST_ROW : INTRINSIC_FIRST_KEY;
}
