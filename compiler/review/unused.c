// Warns of variables that are never read.
#include "review/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/walk.h"

typedef struct {
    Variables declared;
    Table read, assigned;
} Uses;

static bool visit(Expr *expr, void *context) {
    Uses *uses = context;
    if (expr->kind == EXPR_LET) VEC_PUSH(uses->declared, expr->variable);
    if (expr->kind == EXPR_VARIABLE) table_put(&uses->read, expr->variable, expr);
    if (expr->kind != EXPR_ASSIGN || expr->operands.items[1]->kind != EXPR_VARIABLE) return true;
    table_put(&uses->assigned, expr->operands.items[1]->variable, expr);
    walk_expr(expr->operands.items[0], visit, uses);
    return false;
}

static bool should_be_read(const Variable *variable) {
    return !variable->is_synthetic && !variable->is_exported && variable->name[0] != '_' &&
           !variable->span.source->is_library;
}

void warn_of_unused_variables(Functions written) {
    Uses uses = {0};
    FOR_EACH (function, written) walk_expr(function->body, visit, &uses);
    FOR_EACH (variable, uses.declared) {
        if (table_get(&uses.read, variable) || !should_be_read(variable)) continue;
        const char *problem = table_get(&uses.assigned, variable) ? "assigned but never read" : "never used";
        Diag *report = diag(DIAG_UNUSED_VARIABLE, variable->span, "`%s` is %s", variable->name, problem);
        diag_help(report, "remove it, or name it `_%s`", variable->name);
        if (!table_get(&uses.assigned, variable)) diag_fix(report, variable->span, "_%s", variable->name);
    }
}
