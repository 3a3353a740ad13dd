// Hands each kind of expression to the file that checks it.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/patterns/patterns.h"
#include "check/slips.h"
#include "check/statements/statements.h"
#include "support/compile_limits.h"

Expr *check_range_bound(const AstExpr *bound) {
    return build_convert(check_as(bound, type_basic(TYPE_INT)), type_basic(TYPE_INT));
}

static Expr *check_range(const AstExpr *ast) {
    Expr *from = check_range_bound(ast->range.start), *to = check_range_bound(ast->range.end);
    return CALL_PRELUDE(ast->range.is_inclusive ? "range_through" : "range", ast->span, from, to);
}

static Expr *check_kind(const AstExpr *ast, Type *hint) {
    switch (ast->kind) {
    case AST_EXPR_INT: return build_int(ast->int_value, ast->span);
    case AST_EXPR_FLOAT: return build_float(ast->float_value, ast->span);
    case AST_EXPR_STRING: warn_if_template(ast); return build_string(ast->string_value, ast->span);
    case AST_EXPR_BOOL: return build_bool(ast->bool_value, ast->span);
    case AST_EXPR_NONE: return build_zero(type_optional(type_basic(TYPE_UNKNOWN)), ast->span);
    case AST_EXPR_NAME: return check_name(ast, hint);
    case AST_EXPR_LIST: return check_list_literal(ast, hint);
    case AST_EXPR_SET:
    case AST_EXPR_MAP:
    case AST_EXPR_ORDERED_MAP: return check_table_literal(ast, hint);
    case AST_EXPR_ANONYMOUS_RECORD: return check_anonymous_record(ast, hint);
    case AST_EXPR_RECORD: return check_record_literal(ast, hint);
    case AST_EXPR_UNARY: return ast->unary.op == AST_OP_NOT ? check_logic(ast) : check_negation(ast, hint);
    case AST_EXPR_BINARY: return check_binary(ast, hint);
    case AST_EXPR_RANGE: return check_range(ast);
    case AST_EXPR_CAST: return check_cast(ast, hint);
    case AST_EXPR_IS: return check_logic(ast);
    case AST_EXPR_FIELD: return check_field(ast, hint);
    case AST_EXPR_INDEX: return check_index(ast);
    case AST_EXPR_SLICE: return check_slice(ast);
    case AST_EXPR_CALL: return check_call(ast, hint);
    case AST_EXPR_LAMBDA: return check_lambda(ast->lambda, NULL, hint);
    case AST_EXPR_BLOCK: return check_block_value(ast->block, hint);
    case AST_EXPR_IF: return check_if(ast, hint);
    case AST_EXPR_MATCH: return check_match(ast, hint);
    case AST_EXPR_QUERY: return check_query(ast, hint);
    case AST_EXPR_LOGIC_QUERY: return check_logic_query(ast);
    case AST_EXPR_LOAD: return check_load(ast, hint);
    case AST_EXPR_SAVE: return check_save(ast);
    case AST_EXPR_FETCH: return check_fetch(ast, NULL, hint);
    case AST_EXPR_GENERATE: return check_generate(ast, hint);
    case AST_EXPR_ASYNC: return check_async(ast, hint);
    case AST_EXPR_AWAIT: return check_await(ast);
    case AST_EXPR_SPAWN: return check_spawn(ast);
    }
    internal_error("unknown kind of expression %d", ast->kind);
}

Expr *check_expr(const AstExpr *ast, Type *hint) {
    Expr *expr = without_bytes(check_kind(ast, hint));
    if (expr->type->size <= LIMIT_TYPE_PARTS) return expr;
    diag(DIAG_INFERRED_TYPE_TOO_LARGE, ast->span, "the type of this value has more than %d parts", LIMIT_TYPE_PARTS);
    return build_invalid(ast->span);
}

Expr *check_as(const AstExpr *ast, Type *type) { return coerce(check_expr(ast, type), type); }
Expr *check_value(const AstExpr *ast) { return as_value(check_expr(ast, NULL)); }
