// Loops, `break` and `continue`.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "check/statements/statements.h"
#include "typed/stream.h"
#include "typed/writer.h"

// A loop's type is `never` until a `break` leaves it.
typedef struct {
    const AstStmt *ast;
    Expr *expr, *outer;
    Narrowing *at_entry;
    int narrowings_lost;
} Loop;

static Loop begin_loop(const AstStmt *ast, ExprKind kind) {
    Loop loop = {ast, build_node(kind, type_basic(TYPE_NEVER), ast->span, (Exprs){0}), checker()->at.loop,
                 enter_loop_narrowings(ast), 0};
    loop.narrowings_lost = checker()->narrowings_lost;
    return loop;
}

static Expr *end_loop(Loop *loop, Expr *body) {
    VEC_PUSH(loop->expr->operands, body);
    leave_loop_narrowings(loop->ast, loop->at_entry, loop->narrowings_lost);
    checker()->at.loop = loop->outer;
    checker()->at.narrowed = loop->at_entry;
    return loop->expr;
}

Expr *check_jump(const AstStmt *ast) {
    bool is_break = ast->kind == AST_STMT_BREAK;
    if (!checker()->at.loop) {
        diag(DIAG_MISPLACED_JUMP, ast->span, "`%s` is not inside a loop", is_break ? "break" : "continue");
        return build_unit(ast->span);
    }
    if (is_break) checker()->at.loop->type = type_basic(TYPE_UNIT);
    return NEW(Expr, .kind = is_break ? EXPR_BREAK : EXPR_CONTINUE, .type = type_basic(TYPE_NEVER), .span = ast->span,
               .loop = checker()->at.loop);
}

Expr *check_while(const AstStmt *ast) {
    Loop loop = begin_loop(ast, EXPR_WHILE);
    Condition condition = check_condition(ast->while_loop.condition);
    VEC_PUSH(loop.expr->operands, condition.test);
    checker()->at.narrowed = condition.when_true;
    checker()->at.loop = loop.expr;
    Expr *expr = end_loop(&loop, check_block(ast->while_loop.body));
    if (is_kind(expr, TYPE_NEVER)) checker()->at.narrowed = condition.when_false;
    const AstExpr *test = ast->while_loop.condition;
    if (test->kind != AST_EXPR_BOOL || !test->bool_value) expr->type = type_basic(TYPE_UNIT);
    return expr;
}

static bool calls_prelude(const Expr *source, const char *name) {
    return source->kind == EXPR_CALL && source->function->name == name_of(name) && source->function->definition &&
           source->function->definition->scope == checker()->prelude;
}

Exprs range_bounds(const Expr *source) {
    bool is_range = calls_prelude(source, "range") || calls_prelude(source, "range_through");
    if (!is_range || source->operands.count > 2) return (Exprs){0};
    if (source->operands.count == 1) return VEC_OF(Exprs, build_int(0, source->span), source->operands.items[0]);
    return source->operands;
}

// The step of `range(a, b, step)`, if it is a constant so short that no multiple of it can be reached that overflows.
static int64_t short_step(const Expr *source) {
    enum { LONGEST_STEP = 1024 };
    const Expr *step =
        calls_prelude(source, "range") && source->operands.count == 3 ? VEC_LAST(source->operands) : NULL;
    return step && step->kind == EXPR_INT && step->integer >= -LONGEST_STEP && step->integer <= LONGEST_STEP
               ? step->integer
               : 0;
}

// Such a loop counts its turns, and makes no list.
static Variable *turn_variable(const AstPattern *pattern, Expr *source, Expr *loop, Exprs *before, Exprs *statements) {
    Span span = pattern->span;
    int64_t step = short_step(source);
    Expr *start = build_temporary(checker()->at.function, source->operands.items[0], before);
    Expr *turns =
        CALL_PRELUDE("range_length", span, clone_expr(start), source->operands.items[1], build_int(step, span));
    loop->kind = EXPR_FOR_RANGE;
    loop->operands = VEC_OF(Exprs, build_int(0, span), turns);
    Variable *turn = new_temporary(checker()->at.function, start->type, span);
    Expr *distance =
        step == 1 || step == -1 ? use(turn) : binary_int(use(turn), OPERATOR_MULTIPLY, step < 0 ? -step : step);
    bind_pattern(pattern, binary(start, step < 0 ? OPERATOR_SUBTRACT : OPERATOR_ADD, distance), false, statements);
    return turn;
}

static Variable *loop_variable(const AstPattern *pattern, Type *type, Exprs *statements) {
    if (pattern->kind == AST_PATTERN_NAME && type->kind != TYPE_BYTE)
        return declare_variable(pattern->name, type, false);
    Variable *variable = new_temporary(checker()->at.function, type, pattern->span);
    if (pattern->kind != AST_PATTERN_WILDCARD)
        bind_pattern(pattern, build_variable(variable, pattern->span), false, statements);
    return variable;
}

// `for (k, v) in m` looks each key up in a copy of the map, and `for (i, x) in xs` each index in a copy of the list.
static Variable *pair_variable(const AstPattern *pattern, Expr *source, Expr *loop, Exprs *statements) {
    Span span = pattern->span;
    if (is_kind(source, TYPE_LIST) || is_kind(source, TYPE_STRING)) {
        Expr *length = build_intrinsic(INTRINSIC_LEN, type_basic(TYPE_INT), VEC_OF(Exprs, clone_expr(source)), span);
        loop->kind = EXPR_FOR_RANGE;
        loop->operands = VEC_OF(Exprs, build_int(0, span), length);
    } else if (is_dynamic(source->type)) {
        loop->operands = VEC_OF(Exprs, CALL_PRELUDE("positions", span, to_any(clone_expr(source))));
    } else {
        if (!type_is_map(source->type)) source = report_not_collection(source, "take keys and values from");
        loop->operands = VEC_OF(Exprs, clone_expr(source));
    }
    Type *key = loop->kind == EXPR_FOR_RANGE ? type_basic(TYPE_INT) : loop_element(source);
    Variable *variable = new_temporary(checker()->at.function, key, span);
    bind_pattern(pattern->pair.key, build_variable(variable, span), false, statements);
    bind_pattern(pattern->pair.value, as_place(access_index(source, build_variable(variable, span), span)), false,
                 statements);
    return variable;
}

Expr *check_for(const AstStmt *ast) {
    const AstPattern *pattern = ast->for_loop.pattern;
    Expr *source = as_stream_if_one(arrivals_of(as_collection(check_expr(ast->for_loop.source, NULL))));
    Exprs bounds = range_bounds(source), before = {0}, statements = {0};
    Loop loop = begin_loop(ast, bounds.count ? EXPR_FOR_RANGE : EXPR_FOR_EACH);
    push_scope();
    if (pattern->kind == AST_PATTERN_PAIR) {
        loop.expr->variable =
            pair_variable(pattern, build_temporary(checker()->at.function, source, &before), loop.expr, &statements);
    } else if (pattern->kind == AST_PATTERN_NAME && short_step(source)) {
        loop.expr->variable = turn_variable(pattern, source, loop.expr, &before, &statements);
    } else {
        loop.expr->operands = bounds.count ? bounds : VEC_OF(Exprs, source);
        loop.expr->is_inclusive = calls_prelude(source, "range_through");
        loop.expr->variable = loop_variable(pattern, loop_element(source), &statements);
    }
    checker()->at.loop = loop.expr;
    Expr *expr = end_loop(&loop, build_sequence(statements, check_block(ast->for_loop.body)));
    pop_scope();
    expr->type = type_basic(TYPE_UNIT);
    return build_sequence(before, expr);
}
