// `if`, and the one type of several branches.
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/report.h"

static void report_branches(const Expr *value, const Expr *earlier, const char *what) {
    if (report_partial_call(value) || report_partial_call(earlier)) return;
    while (value->kind == EXPR_BLOCK && value->operands.count) value = VEC_LAST(value->operands);
    while (earlier->kind == EXPR_BLOCK && earlier->operands.count) earlier = VEC_LAST(earlier->operands);
    Diag *report = diag(DIAG_BRANCH_MISMATCH, value->span, "this %s gives `%s`, but an earlier one gives `%s`", what,
                        type_text(value->type), type_text(earlier->type));
    diag_label(report, earlier->span, "this is `%s`", type_text(earlier->type));
    diag_help(report, "make them agree, or declare the type as `any`");
}

static bool is_lookup(const Expr *value) {
    while (value->kind == EXPR_BLOCK && value->operands.count) value = VEC_LAST(value->operands);
    return value->kind == EXPR_LOOKUP && is_kind(value, TYPE_OPTIONAL);
}

// Containers that differ only in their parts join as literals do.
static Type *branch_type(Type *a, Type *b) {
    Type *common = common_type(a, b);
    if (common) return common;
    Type *joined = join_types(a, b);
    return joined->kind == TYPE_ANY ? NULL : joined;
}

Type *join_branches(Exprs values, Type *hint, const char *what) {
    Type *type = type_basic(TYPE_NEVER);
    const Expr *first = NULL;
    // In `if k in m { m[k] } else { 0 }`, the lookup is used as a value like the other branch.
    bool has_plain_value = false;
    FOR_EACH (value, values) has_plain_value |= !is_kind(value, TYPE_OPTIONAL) && !is_kind(value, TYPE_NEVER);
    has_plain_value &= !hint || hint->kind != TYPE_OPTIONAL;

    FOR_EACH (value, values) {
        if (is_kind(value, TYPE_NEVER)) continue;
        if (hint && (hint->kind == TYPE_UNIT || hint->kind == TYPE_ANY)) return hint;
        Type *joined = branch_type(type, has_plain_value && is_lookup(value) ? value->type->element : value->type);
        if (!joined && hint && !type_holds(hint, TYPE_UNKNOWN)) return hint;
        if (!joined) {
            report_branches(value, first, what);
            return type_basic(TYPE_INVALID);
        }
        type = joined;
        if (!first) first = value;
    }
    return type;
}

Expr *coerce_branch(Expr *value, Type *type) {
    return type->kind == TYPE_UNIT ? discarded(value) : coerce(value, type);
}

Expr *check_if(const AstExpr *ast, Type *hint) {
    const AstExpr *otherwise = ast->conditional.otherwise;
    if (!otherwise) hint = type_basic(TYPE_UNIT);
    Exprs tests = {0}, bodies = {0};
    Narrowing *after = NULL;
    bool completes = false;
    for (int i = 0; i <= ast->conditional.branches.count; i++) {
        const AstExpr *body = otherwise;
        Narrowing *when_false = NULL;
        if (i < ast->conditional.branches.count) {
            Condition condition = check_condition(ast->conditional.branches.items[i].condition);
            VEC_PUSH(tests, condition.test);
            checker()->at.narrowed = condition.when_true;
            when_false = condition.when_false;
            body = ast->conditional.branches.items[i].body;
        }
        VEC_PUSH(bodies, body ? check_expr(body, hint) : build_unit(ast->span));
        if (!is_kind(VEC_LAST(bodies), TYPE_NEVER)) {
            after = completes ? shared_narrowings(after, checker()->at.narrowed) : checker()->at.narrowed;
            completes = true;
        }
        checker()->at.narrowed = when_false;
    }
    checker()->at.narrowed = after;

    Type *type = join_branches(bodies, hint, "branch");
    Exprs operands = {0};
    FOR_EACH (test, tests) {
        VEC_PUSH(operands, test);
        VEC_PUSH(operands, coerce_branch(bodies.items[test_index], type));
    }
    if (otherwise) VEC_PUSH(operands, coerce_branch(VEC_LAST(bodies), type));
    return build_node(EXPR_IF, type, ast->span, operands);
}
