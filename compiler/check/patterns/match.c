// `match`.
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/patterns/exhaustive.h"
#include "check/patterns/patterns.h"

typedef struct {
    Expr *subject;
    Type *hint;
    bool none_is_taken; // by an earlier arm, so that the subject is present from here on
    bool has_bad_pattern;
    Patterns patterns;
    Exprs guards, bodies;
} Match;

// `m[k]` is matched as its value, unless some arm would take a miss.
static Expr *check_subject(const AstExpr *ast, AstArms arms) {
    Expr *subject = check_expr(ast->match.subject, NULL);
    bool takes_miss = false;
    FOR_EACH (arm, arms) {
        if (is_none_pattern(arm.pattern)) return unnarrowed(subject);
        takes_miss |= matches_anything(arm.pattern, subject->type);
    }
    return is_kind(subject, TYPE_NEVER) || (subject->type->unwraps && !takes_miss) ? unwrapped(subject) : subject;
}

static Pattern *check_arm_pattern(Match *match, const AstPattern *ast, Unpacking *unpacking) {
    Type *type = match->subject->type;
    bool is_optional = type->kind == TYPE_OPTIONAL && !is_none_type(type);
    bool takes_all = matches_anything(ast, type);
    if (is_optional && !is_none_pattern(ast) && (match->none_is_taken || !takes_all))
        checker()->at.narrowed = with_narrowing(checker()->at.narrowed, match->subject, NULL);
    int errors = diag_error_count();
    Pattern *pattern = is_optional && takes_all && match->none_is_taken
                           ? present_pattern(type, check_pattern(ast, type->element, unpacking))
                           : check_pattern(ast, type, unpacking);
    match->has_bad_pattern |= diag_error_count() > errors;
    return pattern;
}

// A name that an unpacked pattern binds, like `a` in `[a, b] if a > b`, stands for its path in the guard, and is a
// variable only in the body.
static void check_arm(Match *match, const AstArm *arm) {
    push_scope();
    Unpacking unpacking = {.is_refutable = true};
    VEC_PUSH(match->patterns, check_arm_pattern(match, arm->pattern, &unpacking));
    Expr *guard = unpacking.test;
    if (arm->guard) {
        FOR_EACH (binding, unpacking.bindings) declare_expression(*binding.name, binding.value);
        Condition condition = check_condition(arm->guard);
        checker()->at.narrowed = condition.when_true;
        guard = build_and(guard, condition.test);
    }
    match->none_is_taken |= !arm->guard && is_none_pattern(arm->pattern);
    VEC_PUSH(match->guards, guard ? guard : build_bool(true, arm->span));

    Exprs statements = {0};
    FOR_EACH (binding, unpacking.bindings) {
        Symbol *in_guard = arm->guard ? find_value(*binding.name) : NULL;
        Variable *variable = declare_variable(*binding.name, binding.value->type, false);
        variable->is_synthetic = in_guard != NULL; // the guard may be its only use
        VEC_PUSH(statements, build_let(variable, binding.value));
    }
    VEC_PUSH(match->bodies, build_sequence(statements, check_expr(arm->body, match->hint)));
    pop_scope();
}

Expr *check_match(const AstExpr *ast, Type *hint) {
    AstArms arms = without_alternatives(ast->match.arms);
    Match match = {.subject = check_subject(ast, arms), .hint = hint};
    Narrowing *before = checker()->at.narrowed, *after = NULL;
    bool completes = false;
    FOR_EACH (arm, arms) {
        checker()->at.narrowed = before;
        check_arm(&match, &arm);
        if (is_kind(VEC_LAST(match.bodies), TYPE_NEVER)) continue;
        after = completes ? shared_narrowings(after, checker()->at.narrowed) : checker()->at.narrowed;
        completes = true;
    }
    checker()->at.narrowed = after;

    Expr *expr = BUILD(EXPR_MATCH, join_branches(match.bodies, hint, "arm"), ast->span, match.subject);
    expr->patterns = match.patterns;
    FOR_EACH (guard, match.guards) {
        VEC_PUSH(expr->operands, guard);
        VEC_PUSH(expr->operands, coerce_branch(match.bodies.items[guard_index], expr->type));
    }
    if (!match.has_bad_pattern && !type_holds(match.subject->type, TYPE_INVALID)) check_exhaustive(expr);
    return expr;
}
