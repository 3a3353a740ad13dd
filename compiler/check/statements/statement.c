// Blocks, and the statements that have no file of their own.
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "check/slips.h"
#include "check/statements/statements.h"

static Expr *check_try(const AstStmt *ast) {
    Narrowing *before = checker()->at.narrowed;
    int narrowings_lost = checker()->narrowings_lost;
    Expr *body = check_block(ast->try_catch.body);
    Narrowing *after_body = checker()->at.narrowed;

    checker()->at.narrowed = narrowings_kept_since(before, narrowings_lost);
    push_scope();
    Type *error = type_basic(TYPE_ERROR);
    Variable *variable = ast->try_catch.variable.name ? declare_variable(ast->try_catch.variable, error, false)
                                                      : new_temporary(checker()->at.function, error, ast->span);
    Expr *handler = check_block(ast->try_catch.handler);
    pop_scope();

    if (is_kind(handler, TYPE_NEVER))
        checker()->at.narrowed = after_body;
    else if (!is_kind(body, TYPE_NEVER))
        checker()->at.narrowed = shared_narrowings(after_body, checker()->at.narrowed);
    Expr *expr = BUILD(EXPR_TRY, is_kind(body, TYPE_NEVER) ? handler->type : body->type, ast->span, body, handler);
    expr->variable = variable;
    return expr;
}

static Expr *check_expression_statement(const AstExpr *ast) {
    bool has_branches = ast->kind == AST_EXPR_IF || ast->kind == AST_EXPR_MATCH || ast->kind == AST_EXPR_BLOCK;
    Expr *value = check_expr(ast, has_branches ? type_basic(TYPE_UNIT) : NULL);
    if (ast->kind == AST_EXPR_CALL) report_partial_call(value);
    warn_if_dropped(ast, value);
    return value;
}

static Expr *check_function_statement(const AstStmt *ast) {
    if (checker()->at.scope->package) return NULL;
    Symbol *symbol = table_get(&checker()->at.scope->values, ast->function->name.name);
    for (; symbol; symbol = symbol->earlier) {
        if (symbol->kind == SYMBOL_FUNCTION && symbol->definition->ast == ast->function)
            symbol->definition->narrowed = narrowings_for_closure(checker()->at.narrowed);
    }
    return NULL;
}

Expr *check_statement(const AstStmt *ast) {
    switch (ast->kind) {
    case AST_STMT_EXPR: return check_expression_statement(ast->expr);
    case AST_STMT_LET: return check_let(ast);
    case AST_STMT_ASSIGN: return check_assignment(ast);
    case AST_STMT_RETURN: return check_return(ast);
    case AST_STMT_BREAK:
    case AST_STMT_CONTINUE: return check_jump(ast);
    case AST_STMT_WHILE: return check_while(ast);
    case AST_STMT_FOR: return check_for(ast);
    case AST_STMT_TRY: return check_try(ast);
    case AST_STMT_EXPECT: return check_expect(ast);
    case AST_STMT_TEST: define_test(ast); return NULL;
    case AST_STMT_BENCH: return check_bench(ast);
    case AST_STMT_FUNCTION: return check_function_statement(ast);
    case AST_STMT_TYPE: return NULL;
    case AST_STMT_UPDATE: return check_update(ast);
    case AST_STMT_FACT:
    case AST_STMT_RULE: return check_rule(ast);
    case AST_STMT_IMPORT:
    case AST_STMT_EXTERN:
    case AST_STMT_STREAM:
    case AST_STMT_EMIT:
    case AST_STMT_ON:
    case AST_STMT_AGENT:
    case AST_STMT_MODEL: return is_host_statement(ast) ? check_host_statement(ast) : NULL;
    }
    internal_error("unknown kind of statement %d", ast->kind);
}

Expr *check_statements(AstStmts statements, Span span, Type *hint) {
    Expr *block = build_block((Exprs){0}, span);
    bool completes = true;
    FOR_EACH (statement, statements) {
        bool gives_value = statement_index == statements.count - 1 && statement->kind == AST_STMT_EXPR &&
                           !(hint && hint->kind == TYPE_UNIT);
        warn_of_layout(statement);
        Expr *expr = gives_value ? check_expr(statement->expr, hint) : check_statement(statement);
        if (!expr) continue;
        // The variables of a pattern live on in this block.
        Exprs parts =
            statement->kind == AST_STMT_LET && expr->kind == EXPR_BLOCK ? expr->operands : VEC_OF(Exprs, expr);
        FOR_EACH (part, parts) VEC_PUSH(block->operands, part);
        completes &= !is_kind(expr, TYPE_NEVER);
        if (gives_value) block->type = expr->type;
    }
    if (!completes) block->type = type_basic(TYPE_NEVER);
    return block;
}

void check_block_defaults(AstStmts statements) {
    FOR_EACH (statement, statements) {
        if (statement->kind == AST_STMT_TYPE && !is_library_span(statement->span)) check_defaults(statement->type);
    }
}

Expr *check_block_value(const AstBlock *block, Type *hint) {
    push_scope();
    int first_pending = checker()->pending.count;
    declare_block(block->statements);
    Expr *expr = check_statements(block->statements, block->span, hint);
    check_block_defaults(block->statements);
    check_pending(first_pending);
    pop_scope();
    return expr;
}

Expr *check_block(const AstBlock *block) { return check_block_value(block, type_basic(TYPE_UNIT)); }
