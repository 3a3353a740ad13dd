#include "typed/walk.h"

void walk_expr(Expr *expr, bool (*visit)(Expr *expr, void *context), void *context) {
    if (!visit(expr, context)) return;
    FOR_EACH (operand, expr->operands) walk_expr(operand, visit, context);
}

void add_pattern_bindings(const Pattern *pattern, Variables *bindings) {
    if (pattern->binding) VEC_PUSH(*bindings, pattern->binding);
    FOR_EACH (part, pattern->parts) add_pattern_bindings(part, bindings);
}

Variables declared_variables(const Expr *expr) {
    Variables variables = {0};
    switch (expr->kind) {
    case EXPR_LET:
    case EXPR_FOR_RANGE:
    case EXPR_FOR_EACH:
    case EXPR_TRY:
        if (expr->variable) VEC_PUSH(variables, expr->variable);
        break;
    case EXPR_MATCH:
        FOR_EACH (pattern, expr->patterns) add_pattern_bindings(pattern, &variables);
        break;
    default: break;
    }
    return variables;
}
