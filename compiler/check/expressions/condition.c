// Conditions, and what each of their outcomes shows.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"

static Condition plain(Expr *test) { return (Condition){test, checker()->at.narrowed, checker()->at.narrowed}; }

static Condition negated(Condition condition) {
    return (Condition){build_not(condition.test), condition.when_false, condition.when_true};
}

Expr *as_condition(Expr *value) {
    Type *type = value->type, *truth = type_basic(TYPE_BOOL);
    if (type == truth) return value;
    if (type->kind == TYPE_NEVER) return build_convert(value, truth);
    if (is_dynamic(type) || is_none_type(type))
        return CALL_PRELUDE("is_present_and_not_false", value->span, to_any(value));
    if (type->kind == TYPE_OPTIONAL && type->element == truth)
        return BUILD(EXPR_COALESCE, truth, value->span, value, build_bool(false, value->span));
    if (type->kind == TYPE_OPTIONAL) return build_not(build_is_none(value));

    if (!report_partial_call(value)) {
        Diag *report =
            diag(DIAG_BAD_CONDITION, value->span, "a condition must be a `bool`, but this is `%s`", type_text(type));
        if (type_is_number(type)) {
            diag_help(report, "compare it: `… != 0`");
            diag_fix(report, value->span, "(%s != 0)", span_text(value->span));
        }
        if (type->kind == TYPE_STRING || type->kind == TYPE_LIST || type_is_table(type)) {
            diag_help(report, "to test that it is not empty, write `len(…) > 0`");
            diag_fix(report, value->span, "(len(%s) > 0)", span_text(value->span));
        }
        if (type->kind == TYPE_FUNCTION) diag_help(report, "to call it, add `(…)`");
    }
    return build_bool(false, value->span);
}

static Condition presence(Expr *value) {
    Narrowing *when_present = with_narrowing(checker()->at.narrowed, value, NULL);
    return (Condition){as_condition(value), when_present, checker()->at.narrowed};
}

static bool is_none_literal(const Expr *value) { return value->kind == EXPR_ZERO && is_none_type(value->type); }

Condition compare_condition(AstOperator op, Expr *left, Expr *right, Span span) {
    Expr *tested = is_none_literal(right) ? left : is_none_literal(left) ? right : NULL;
    Narrowing *before = checker()->at.narrowed;
    Narrowing *when_present = tested ? with_narrowing(before, tested, NULL) : before;
    Expr *test = as_condition(apply_operator(op, left, right, span));
    return op == AST_OP_EQUAL ? (Condition){test, before, when_present} : (Condition){test, when_present, before};
}

static Condition check_both(const AstExpr *ast) {
    bool is_and = ast->binary.op == AST_OP_AND;
    Condition left = check_condition(ast->binary.left);
    checker()->at.narrowed = is_and ? left.when_true : left.when_false;
    Condition right = check_condition(ast->binary.right);
    right.test = BUILD(is_and ? EXPR_AND : EXPR_OR, type_basic(TYPE_BOOL), ast->span, left.test, right.test);
    if (is_and)
        right.when_false = shared_narrowings(left.when_false, right.when_false);
    else
        right.when_true = shared_narrowings(left.when_true, right.when_true);
    return right;
}

static Expr *check_variant_test(Expr *value, Symbol *symbol, Span span) {
    symbol = variant_for(symbol, value->type);
    Type *sum = value->type->kind == TYPE_OPTIONAL ? value->type->element : value->type;
    if (sum->declaration != symbol->variant.sum) sum = type_named(symbol->variant.sum, symbol->variant.sum->parameters);
    if (value->type == sum) return build_is_variant(value, symbol->variant.index, span);
    Exprs statements = {0};
    value = build_pure_place(checker()->at.function, value, &statements);
    Expr *is_sum = build_type_test(clone_expr(value), sum, span);
    Expr *held = cast_value(value, sum, span);
    return build_sequence(statements, build_and(is_sum, build_is_variant(held, symbol->variant.index, span)));
}

static Condition check_is(const AstExpr *ast) {
    Expr *value = unnarrowed(check_expr(ast->cast.value, NULL));
    if (ast->cast.type->kind == AST_TYPE_NONE)
        return compare_condition(AST_OP_EQUAL, value, build_zero(resolve_type(ast->cast.type), ast->span), ast->span);
    Type *type = resolve_type(ast->cast.type);
    if (type->kind == TYPE_INVALID) return plain(build_bool(false, ast->span));
    Symbol *symbol = ast->cast.type->kind == AST_TYPE_NAMED ? find_named_type(ast->cast.type) : NULL;
    Narrowing *when_true = checker()->at.narrowed;
    if (type->kind != TYPE_OPTIONAL && type->kind != TYPE_ANY) when_true = with_narrowing(when_true, value, type);
    Expr *test = symbol && symbol->kind == SYMBOL_VARIANT ? check_variant_test(value, symbol, ast->span)
                                                          : build_type_test(value, type, ast->span);
    return (Condition){test, when_true, checker()->at.narrowed};
}

static Condition check_test(const AstExpr *ast) {
    if (ast->kind == AST_EXPR_IS) return check_is(ast);
    if (ast->kind == AST_EXPR_UNARY && ast->unary.op == AST_OP_NOT) {
        Condition condition = negated(check_condition(ast->unary.operand));
        condition.test->span = ast->span;
        return condition;
    }
    if (ast->kind == AST_EXPR_BINARY) {
        AstOperator op = ast->binary.op;
        if (op == AST_OP_AND || op == AST_OP_OR) return check_both(ast);
        if (op == AST_OP_EQUAL || op == AST_OP_NOT_EQUAL) {
            Expr *left = check_expr(ast->binary.left, NULL);
            return compare_condition(op, left, check_right_operand(ast->binary.right, left), ast->span);
        }
    }
    Expr *value = check_expr(ast, type_basic(TYPE_BOOL));
    return presence(is_kind(value, TYPE_BOOL) ? value : unnarrowed(value));
}

Condition check_condition(const AstExpr *ast) {
    Condition condition = check_test(ast);
    checker()->at.narrowed = shared_narrowings(condition.when_true, condition.when_false);
    return condition;
}

Expr *check_logic(const AstExpr *ast) { return check_condition(ast).test; }
