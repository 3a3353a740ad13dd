// `expect`, `test` and `bench`.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/report.h"
#include "check/statements/statements.h"

// A side of a comparison, evaluated once and shown if the comparison fails.
static Expr *kept(Expr *value, Exprs *statements) {
    if (is_kind(value, TYPE_NEVER)) value = unwrapped(value);
    return expr_is_constant(value) ? value : build_temporary(checker()->at.function, value, statements);
}

static bool shows_sides(const AstExpr *ast) {
    if (ast->kind != AST_EXPR_BINARY || !ast_operator_compares(ast->binary.op)) return false;
    return ast->binary.op != AST_OP_NOT_EQUAL ||
           (ast->binary.left->kind != AST_EXPR_NONE && ast->binary.right->kind != AST_EXPR_NONE);
}

static Expr *shown(const Expr *side) {
    Expr *copy = clone_expr(side);
    return side->type->unwraps ? build_convert(copy, type_erased(side->type)) : copy;
}

Expr *check_expect(const AstStmt *ast) {
    const AstExpr *test = ast->expr;
    Expr *source = build_string(name_of(span_text(test->span)), test->span), *holds, *failure;
    Exprs statements = {0};
    if (shows_sides(test)) {
        Expr *left = check_expr(test->binary.left, NULL), *right = check_right_operand(test->binary.right, left);
        propose_type(left, right->type);
        propose_type(right, left->type);
        // Two literals take their common type part by part, which a temporary no longer can.
        Type *common = common_type(left->type, right->type);
        if (common && expr_is_compound_literal(right)) right = coerce(right, common);
        if (report_partial_call(left) || report_partial_call(right)) return build_unit(ast->span);
        left = kept(left, &statements);
        right = kept(right, &statements);
        Types types = VEC_OF(Types, type_erased(left->type), type_erased(right->type));
        failure = call_prelude("mochi_expect_failed_comparing", types, VEC_OF(Exprs, source, shown(left), shown(right)),
                               ast->span);
        holds = as_condition(apply_operator(test->binary.op, left, right, test->span));
    } else {
        Condition condition = check_condition(test);
        checker()->at.narrowed = condition.when_true;
        holds = condition.test;
        failure = CALL_PRELUDE("mochi_expect_failed", ast->span, source);
    }
    return build_sequence(statements, build_if(build_not(holds), failure, NULL, ast->span));
}

void define_test(const AstStmt *ast) {
    if (!checker()->at.scope->package) {
        diag(DIAG_MISPLACED_JUMP, ast->test.name.span, "a `test` must stand at the top level of its file");
        return;
    }
    AstFunction *function = NEW(AstFunction, .span = ast->span, .body = ast->test.body);
    function->result =
        NEW(AstType, .kind = AST_TYPE_NAMED, .span = ast->span, .named.name = {name_of("unit"), ast->span});
    Function *test = define_function(function)->generic;
    test->name = ast->test.name.name;
    if (checker()->at.scope->package == checker()->ast->entry) VEC_PUSH(checker()->program->tests, test);
}

Expr *check_bench(const AstStmt *ast) {
    Span span = ast->span;
    Exprs statements = {0};
    Expr *heap = build_temporary(checker()->at.function, call_prelude("mochi_heap_size", (Types){0}, (Exprs){0}, span),
                                 &statements);
    Expr *start =
        build_temporary(checker()->at.function, call_prelude("mochi_now", (Types){0}, (Exprs){0}, span), &statements);
    VEC_PUSH(statements, check_block(ast->test.body));
    VEC_PUSH(statements,
             CALL_PRELUDE("mochi_bench_report", span, build_string(ast->test.name.name, span), start, heap));
    return build_block(statements, span);
}
