#include "typed/walk.h"

#include "support/table.h"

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
    if (expr_declares_variable(expr) && expr->variable) VEC_PUSH(variables, expr->variable);
    if (expr->kind == EXPR_MATCH) {
        FOR_EACH (pattern, expr->patterns) add_pattern_bindings(pattern, &variables);
    }
    return variables;
}

typedef struct {
    Functions functions;
    Table seen;
} Written;

static void add_written(Written *written, Function *function) {
    if (!function->body || function->is_library || table_get(&written->seen, function)) return;
    table_put(&written->seen, function, function);
    VEC_PUSH(written->functions, function);
}

// The compiler wraps some of the user's code in functions of its own, such as the handlers of a stream.
static bool add_named(Expr *expr, void *written) {
    if (expr_names_function(expr) && !expr->function->type_arguments.count) add_written(written, expr->function);
    return true;
}

Functions written_functions(const Program *program) {
    Written written = {0};
    add_written(&written, program->entry);
    FOR_EACH (test, program->tests) add_written(&written, test);
    FOR_EACH (function, program->written) add_written(&written, function);
    FOR_EACH (function, written.functions) walk_expr(function->body, add_named, &written);
    return written.functions;
}
