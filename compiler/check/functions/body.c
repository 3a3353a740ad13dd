// Checks a function's body until its types settle, and infers its result.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/statements/statements.h"
#include "support/diag_list.h"

static Expr *none_literal(Span span) { return build_zero(type_optional(type_basic(TYPE_UNKNOWN)), span); }

static Expr *return_inferred(Body *body, Expr *value, Span span) {
    VEC_PUSH(body->returns, build_return(value, span));
    return VEC_LAST(body->returns);
}

static Reason result_reason(const Function *function) {
    const AstType *written = function->definition ? function->definition->ast->result : NULL;
    return written ? (Reason){.span = written->span, .label = "expected because of this result type"} : (Reason){0};
}

// `return none` where the result is not optional only warns: programs do it in branches that never run.
static Expr *return_declared(const Function *function, Expr *value, Span span) {
    Type *result = function->result;
    if (value->kind == EXPR_ZERO && is_none_type(value->type) && !fits(value->type, result)) {
        if (result->kind == TYPE_UNIT) return build_return(build_unit(span), span);
        Diag *report = diag(DIAG_RETURN_NONE, value->span,
                            "returning `none` from a function of `%s` is an error if it happens", type_text(result));
        diag_help(report, "declare the result as `%s`, or call `panic` here", type_text(type_optional(result)));
        return CALL_PRELUDE("returned_none", span, build_string(name_of(type_text(result)), span));
    }
    if (value->kind == EXPR_ZERO && is_kind(value, TYPE_UNIT) && result->kind == TYPE_OPTIONAL)
        value = none_literal(span);
    return build_return(coerce_because(value, result, result_reason(function)), span);
}

static Expr *check_returned(const AstExpr *ast, Span span) {
    Function *function = checker()->at.function;
    Body *body = function->progress;
    if (body && body->infers_result)
        return return_inferred(body, ast ? check_expr(ast, body->wanted_result) : build_unit(span), span);
    return return_declared(function, ast ? check_expr(ast, function->result) : build_unit(span), span);
}

Expr *check_return(const AstStmt *ast) { return check_returned(ast->expr, ast->span); }

// Where other returns give a value, a bare `return` and the end of the body give `none`.
static Exprs returned_values(const Body *body) {
    bool gives_value = false;
    FOR_EACH (exit, body->returns) gives_value |= !type_is_valueless(exit->operands.items[0]->type);
    Exprs values = {0};
    FOR_EACH (exit, body->returns) {
        Expr *value = exit->operands.items[0];
        if (gives_value && is_kind(value, TYPE_UNIT))
            value = build_sequence(VEC_OF(Exprs, value), none_literal(value->span));
        VEC_PUSH(values, value);
    }
    return values;
}

static bool is_recursive_call(const Expr *value) { return value->kind == EXPR_CALL && is_kind(value, TYPE_UNKNOWN); }

// A recursive call reads the result that the last attempt found, so the body is checked again until that stops
// changing.
static void infer_result(Function *function, Exprs values) {
    Body *body = function->progress;
    Type *wanted = body->wanted_result, *result = join_branches(values, wanted, "`return`");
    if (wanted && fits(result, wanted) && !type_holds(wanted, TYPE_UNKNOWN)) result = wanted;

    // `return walk(next)` beside a bare `return` says nothing for a value.
    bool gives_nothing = !wanted;
    FOR_EACH (exit, body->returns) {
        const Expr *value = exit->operands.items[0];
        gives_nothing &= type_is_valueless(value->type) || (body->result_was_read && is_recursive_call(value));
    }
    if (gives_nothing || result->kind == TYPE_NEVER) result = type_basic(TYPE_UNIT);
    if (is_none_type(result)) result = type_unwrapping(result->element);

    if (body->result_was_read && !type_holds(result, TYPE_INVALID)) {
        Type *earlier = function->result;
        result = bounded(earlier->kind == TYPE_UNIT && result->kind != TYPE_UNIT ? type_basic(TYPE_ANY)
                                                                                 : join_types(earlier, result),
                         &body->result_was_cut);
        body->unit.must_repeat |= result != earlier;
        remember(function->definition->ast, result);
    }
    function->result = result;
}

static void declare_parameters(Function *function) {
    Definition *definition = function->definition;

    FOR_EACH (parameter, function->parameters) {
        int written = parameter_index - (definition->receiver != NULL);
        const AstExpr *fallback = written < 0 ? NULL : definition->ast->parameters.items[written].default_value;
        if (fallback) check_as(fallback, parameter->type); // for its errors, even if no call needs it
        declare_symbol(checker()->at.scope, SYMBOL_VARIABLE, (AstName){parameter->name, parameter->span})->variable =
            parameter;
    }
    if (definition->prepare) definition->prepare(function);
    if (definition->receiver) declare_sibling_methods(definition->receiver);
}

static void check_once(Function *function) {
    Definition *definition = function->definition;
    const AstFunction *ast = definition->ast;
    Body *body = function->progress;
    body->unit = (Unit){.instance = body->unit.instance};
    body->nested = (Functions){0};
    body->returns = (Exprs){0};
    body->result_was_read = body->result_was_read_elsewhere = false;
    checker()->at =
        (Context){.function = function, .scope = body->scope, .narrowed = definition->narrowed, .unit = &body->unit};
    push_scope();
    if (body->infers_result && !body->has_generic_result) {
        Type *known = recall(ast);
        function->result = known ? known : type_basic(TYPE_UNKNOWN);
    }
    declare_parameters(function);

    if (!ast->body && function->result->kind == TYPE_UNIT && !body->infers_result)
        function->body = build_return(discarded(check_expr(ast->value, function->result)), ast->value->span);
    else
        function->body = ast->body ? check_block(ast->body) : check_returned(ast->value, ast->value->span);
    if (!body->infers_result) return;
    if (!is_kind(function->body, TYPE_NEVER)) {
        Span end = {ast->span.source, ast->span.end - 1, ast->span.end};
        function->body = build_sequence(VEC_OF(Exprs, function->body), return_inferred(body, build_unit(end), end));
    }
    Exprs values = returned_values(body);
    if (!body->has_generic_result) infer_result(function, values);
    FOR_EACH (exit, body->returns) exit->operands.items[0] = coerce_branch(values.items[exit_index], function->result);
}

// Undoes one attempt at a body. Other functions may have been checked during it, for their results. They must be
// checked again too if their diagnostics go with it, or if they have read a result that is about to change.
static void take_back_pass(const Body *body, int mark, int first_finished) {
    diag_rewind(mark);
    for (int i = first_finished; i < checker()->finished.count; i++) {
        Body *other = checker()->finished.items[i]->progress;
        if (other->has_diagnostics || body->result_was_read_elsewhere) other->state = BODY_WAITING;
    }
}

// `max(a, b)` is fine until some call makes T a record. So the errors of an instantiation also point at its call, and
// those inside the library only there.
static void blame_call(const Function *function, int mark) {
    Span call = function->progress->first_call;
    Diags reported = diag_reported();
    if (!call.source || is_library_span(call)) return;
    for (int i = mark; i < reported.count; i++) {
        Diag *report = reported.items[i];
        if (diag_infos[report->code].severity != SEVERITY_ERROR) continue;
        if (is_library_span(report->span)) {
            report->span = call;
            report->message = arena_format("`%s` cannot take these arguments: %s", function->name, report->message);
            report->helps.count = 0;
        } else if (!function->is_library) {
            Type *parameter = function->definition->generic->type_arguments.items[0];
            diag_label(report, call, "`%s` is `%s` because of this call", parameter->name,
                       type_text(function->type_arguments.items[0]));
        }
    }
}

void check_body(Function *function) {
    Body *body = function->progress;
    if (!body || body->state != BODY_WAITING) return;
    body->state = BODY_CHECKING;
    Context outer = checker()->at;
    int mark = diag_mark(), first_finished = checker()->finished.count;
    for (check_once(function); finish_pass(&body->unit); check_once(function))
        take_back_pass(body, mark, first_finished);
    checker()->at = outer;
    if (body->result_was_cut) warn_of_cut_type(function->span, "this function's result", function->result);
    body->unit.is_finished = true;
    body->state = BODY_CHECKED;
    body->has_diagnostics = diag_mark() > mark;
    blame_call(function, mark);
    if (function->name) VEC_PUSH(checker()->finished, function);
}

void need_result(Function *function) {
    Body *body = function->progress;
    if (body->state == BODY_CHECKING) {
        body->result_was_read = true;
        body->result_was_read_elsewhere |= checker()->at.function != function;
    }
    check_body(function);
}

void check_pending(int first) {
    // Checking one function may send an earlier one back to wait.
    for (bool is_done = false; !is_done;) {
        is_done = true;
        for (int i = first; i < checker()->pending.count; i++) {
            Function *function = checker()->pending.items[i];
            is_done &= function->progress->state != BODY_WAITING;
            check_body(function);
        }
    }
    checker()->pending.count = first;
}
