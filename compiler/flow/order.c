// Finds the map and set types that must remember the order of insertion: those that a query walks, and those that are
// converted to such a type.
#include "flow/passes.h"
#include "support/table.h"
#include "typed/type_facts.h"
#include "typed/walk.h"

typedef struct {
    Table sources; // Type -> Types that are converted to it
    Table seen;
} Orderer;

static void keep_order(Orderer *orderer, Type *type) {
    if (table_get(&orderer->seen, type)) return;
    table_put(&orderer->seen, type, type);
    if (type->kind == TYPE_ANY) {
        // A write that does not fit moves a table behind `any` to the general shape.
        keep_order(orderer, type_map(type, type));
        keep_order(orderer, type_set(type));
    }
    if (type->kind == TYPE_MAP || type->kind == TYPE_SET) set_keeps_order(type);
    Types *sources = table_get(&orderer->sources, type);
    if (!sources) return;
    FOR_EACH (source, *sources) keep_order(orderer, source);
}

static bool visit(Expr *expr, void *orderer) {
    if (is_intrinsic(expr, INTRINSIC_ROWS) || is_intrinsic(expr, INTRINSIC_FIRST_ROW))
        keep_order(orderer, expr->operands.items[0]->type);
    return true;
}

void find_ordered_tables(const Program *program, Conversions conversions) {
    Orderer orderer = {0};
    FOR_EACH (conversion, conversions) {
        Types *sources = table_get(&orderer.sources, conversion.to);
        if (!sources) table_put(&orderer.sources, conversion.to, sources = NEW(Types, 0));
        VEC_PUSH(*sources, conversion.from);
    }
    FOR_EACH (conversion, conversions) {
        if (conversion.to->kind == TYPE_OMAP) keep_order(&orderer, conversion.to);
    }
    FOR_EACH (function, program->reachable) {
        if (function->body) walk_expr(function->body, visit, &orderer);
    }
}
