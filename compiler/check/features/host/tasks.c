// `async`, `await` and `close`. The rest of tasks and channels is in the prelude; flow/ checks that they cannot race.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/host/host.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/report.h"
#include "typed/variables.h"
#include "typed/walk.h"

static bool is_prelude_type(const Type *type, const char *name) {
    return type->declaration && type->declaration->name == name_of(name) && is_library_span(type->declaration->span);
}

typedef struct {
    const Expr *work;
    Variables outer;
} TaskCheck;

static bool is_within(Span inner, Span outer) {
    return inner.source == outer.source && inner.start >= outer.start && inner.end <= outer.end;
}

static bool check_task_step(Expr *expr, void *context) {
    const TaskCheck *task = context;
    if (expr->kind == EXPR_RETURN || (expr_is_jump(expr) && !is_within(expr->loop->span, task->work->span)))
        diag(DIAG_LEAVES_TASK, expr->span, "this would jump out of the task");
    const Expr *place = expr->kind == EXPR_ASSIGN     ? expr->operands.items[1]
                        : changes_first_operand(expr) ? expr->operands.items[0]
                                                      : NULL;
    Variable *root = place ? place_root(place) : NULL;
    if (!root || !has_variable(task->outer, root) || !root->name) return true;
    Diag *error = diag(DIAG_LEAVES_TASK, place->span, "this would change only the task's copy of `%s`", root->name);
    diag_help(error, "let the task give the new value, and `await` it");
    return true;
}

Expr *check_async(const AstExpr *ast, Type *hint) {
    Narrowing *narrowed = checker()->at.narrowed;
    Expr *work = check_expr(ast->operand, hint && is_prelude_type(hint, "future") ? hint->arguments.items[0] : NULL);
    checker()->at.narrowed = narrowed;
    if (hint && is_prelude_type(hint, "future") && fits(work->type, hint->arguments.items[0]))
        work = coerce(work, hint->arguments.items[0]);
    if (is_kind(work, TYPE_NEVER)) work = build_convert(work, type_basic(TYPE_UNIT));
    if (work->type->unwraps) work = unwrapped(work);
    if (is_kind(work, TYPE_INVALID)) return work;
    work->span = ast->operand->span;
    walk_expr(work, check_task_step, &(TaskCheck){work, free_variables(work)});
    Expr *task = BUILD(EXPR_TASK, type_function((Types){0}, work->type), ast->span, work);
    return call_prelude("task_start", VEC_OF(Types, work->type), VEC_OF(Exprs, task), ast->span);
}

Expr *check_await(const AstExpr *ast) {
    Expr *task = unwrapped(check_expr(ast->operand, NULL));
    if (is_kind(task, TYPE_INVALID)) return task;
    if (is_prelude_type(task->type, "future")) return CALL_PRELUDE("task_await", ast->span, task);
    if (type_is_checker_only(task->type)) return build_convert(task, type_basic(TYPE_UNKNOWN));
    Diag *error =
        diag(DIAG_NOT_A_FUTURE, task->span, "`await` needs a future, but this is `%s`", type_text(task->type));
    if (is_kind(task, TYPE_LIST))
        diag_help(error, "`await_all(…)` waits for a list of them");
    else if (is_dynamic(task->type))
        diag_help(error, "say what it is: `await (… as future<int>)`");
    else
        diag_help(error, "`async` starts a task and gives its future; a plain call needs no `await`");
    return build_invalid(ast->span);
}

Expr *check_task_word(const AstExpr *call, Type *hint) {
    AstArguments arguments = call->call.arguments;
    if (arguments.count != 1 || arguments.items[0].name.name || arguments.items[0].is_spread) return NULL;
    AstExpr form = {.span = call->span, .operand = arguments.items[0].value};
    if (call->call.callee->name == name_of("await")) return check_await(&form);
    return call->call.callee->name == name_of("async") && !call->call.is_piped ? check_async(&form, hint) : NULL;
}

Expr *check_close(Expr *value, Span span) {
    Expr *closing = close_agent(value, span);
    if (closing) return closing;
    Type *type = value->type;
    if (is_prelude_type(type, "chan") || is_prelude_type(type, "stream") || is_prelude_type(type, "subscription"))
        return CALL_PRELUDE("close_handle", span, value);
    if (type_is_checker_only(type)) return build_convert(value, type_basic(TYPE_UNIT));
    diag(DIAG_NO_OVERLOAD, value->span, "`close` takes a channel, a stream, a subscription or an agent, not `%s`",
         type_text(type));
    return build_invalid(span);
}

Expr *arrivals_of(Expr *source) {
    if (!is_prelude_type(source->type, "chan") && !is_prelude_type(source->type, "subscription")) return source;
    Exprs handle = VEC_OF(Exprs, build_field(source, 0, source->span));
    return call_prelude("arrivals", source->type->arguments, handle, source->span);
}
