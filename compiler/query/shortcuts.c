// Questions about the keys of a table that need no list of them: `len(keys(m))`, `k in keys(m)`, `first(keys(m))`.
#include "query/expansion.h"
#include "query/query.h"
#include "typed/build.h"
#include "typed/footprint.h"
#include "typed/query.h"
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

static void list_first_key_only(Expr *list) {
    list->intrinsic = list->intrinsic == INTRINSIC_ROWS ? INTRINSIC_FIRST_ROW : INTRINSIC_FIRST_KEY;
}

// Nothing can tell that the later rows of a harmless query were never made.
static void take_one_row(Expr *rows) {
    if (rows->query->take || hazard_of(rows) != HAZARD_NONE) return;
    rows->query->take = build_int(1, rows->span);
    VEC_PUSH(rows->operands, rows->query->take);
}

void spare_later_keys(Query *query, bool needs_one_row) {
    Expr *source = query->clauses.items[0].value;
    needs_one_row |= query->take && query->take->kind == EXPR_INT && query->take->integer == 1;
    if (needs_one_row && query->clauses.count == 1 && !query->skip && !query->group && !query->sort_keys.count &&
        listed_table(source))
        list_first_key_only(source);
}

void spare_key_list(Expr *expr) {
    if (!expr->operands.count) return;
    if (is_first_element(expr) && expr->operands.items[0]->kind == EXPR_QUERY) take_one_row(expr->operands.items[0]);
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
        list_first_key_only(*list);
}
