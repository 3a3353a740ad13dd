// Warns of code that never runs, of a function that can end without its result, and of a new list that is thrown away.
#include "review/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/build.h"
#include "typed/place.h"

typedef struct {
    Table broken; // loops that some `break` leaves
} Control;

static bool takes_function(const Expr *call) {
    FOR_EACH (argument, call->operands) {
        if (argument->type->kind == TYPE_FUNCTION) return true;
    }
    return false;
}

// `append`, `sort`, `reverse` and their kin, which change the list itself in other languages.
static const char *list_builtin_name(const Expr *expr) {
    if (is_intrinsic(expr, INTRINSIC_APPEND)) return "append";
    if (is_intrinsic(expr, INTRINSIC_SORT)) return "sort";
    if (expr->kind != EXPR_CALL || !expr->function->is_library || !expr->operands.count) return NULL;
    bool gives_like_list = expr->type->kind == TYPE_LIST && expr->type == expr->operands.items[0]->type;
    return gives_like_list && !takes_function(expr) ? expr->function->name : NULL;
}

static void warn_if_list_discarded(const Expr *expr) {
    const char *name = list_builtin_name(expr);
    if (!name) return;
    Diag *report = diag(DIAG_DISCARDED_LIST, expr->span, "`%s` returns a new list, which is thrown away here", name);
    const Expr *list = expr->operands.items[0];
    if (!place_root(list)) return;
    diag_help(report, "keep it with `%s = %s`", span_text(list->span), span_text(expr->span));
    diag_fix(report, span_start(expr->span), "%s = ", span_text(list->span));
}

static bool is_discarded(const Expr *parent, int index, bool parent_is_discarded) {
    bool has_no_value = parent_is_discarded || parent->type->kind == TYPE_UNIT;
    bool is_last = index == parent->operands.count - 1;
    switch (parent->kind) {
    case EXPR_BLOCK: return has_no_value || !is_last;
    case EXPR_CONVERT: return has_no_value;
    case EXPR_IF: return has_no_value && (index % 2 || is_last);
    case EXPR_MATCH: return has_no_value && index > 0;
    default: return false;
    }
}

// The compiler's own statements reuse the span of what they came from, so they never lie wholly after it.
static bool is_written_after(Span later, Span earlier) {
    return later.source && later.source == earlier.source && !later.source->is_library && later.start >= earlier.end;
}

static bool can_finish(Control *control, const Expr *expr, bool is_unused);

static bool operand_can_finish(Control *control, const Expr *expr, int index, bool is_unused) {
    return can_finish(control, expr->operands.items[index], is_discarded(expr, index, is_unused));
}

static bool all_can_finish(Control *control, const Expr *expr, bool is_unused) {
    FOR_EACH (operand, expr->operands) {
        if (operand_can_finish(control, expr, operand_index, is_unused)) continue;
        if (expr->kind != EXPR_BLOCK || operand == VEC_LAST(expr->operands)) return false;
        const Expr *next = expr->operands.items[operand_index + 1];
        if (is_written_after(next->span, operand->span)) {
            Diag *report = diag(DIAG_UNREACHABLE_CODE, next->span, "this code never runs");
            diag_label(report, operand->span, "control never gets past this");
        }
        return false;
    }
    return true;
}

static bool is_branch(const Expr *expr, int index) {
    if (expr->kind == EXPR_IF) return index % 2 || index == expr->operands.count - 1;
    return expr->kind == EXPR_TRY || (index > 0 && index % 2 == 0);
}

static bool some_branch_can_finish(Control *control, const Expr *expr, bool is_unused) {
    bool finishes = expr->kind == EXPR_IF && expr->operands.count % 2 == 0;
    for (int i = 0; i < expr->operands.count; i++)
        if (operand_can_finish(control, expr, i, is_unused) && is_branch(expr, i)) finishes = true;
    return finishes;
}

static bool is_endless(const Control *control, const Expr *expr) {
    const Expr *test = expr->operands.items[0];
    return expr->kind == EXPR_WHILE && test->kind == EXPR_BOOL && test->integer && !table_get(&control->broken, expr);
}

static bool can_finish(Control *control, const Expr *expr, bool is_unused) {
    if (is_unused) warn_if_list_discarded(expr);
    switch (expr->kind) {
    case EXPR_BREAK: table_put(&control->broken, expr->loop, expr); return false;
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_TRY: return some_branch_can_finish(control, expr, is_unused);
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_COALESCE:
    case EXPR_TASK:
    case EXPR_QUERY:
    case EXPR_WHILE:
    case EXPR_FOR_RANGE:
    case EXPR_FOR_EACH:
        FOR_EACH (operand, expr->operands) can_finish(control, operand, false);
        return !is_endless(control, expr);
    default: return all_can_finish(control, expr, is_unused) && expr->type->kind != TYPE_NEVER;
    }
}

void warn_of_control_flow(const Function *function) {
    if (!can_finish(&(Control){0}, function->body, true) || function->result->kind == TYPE_UNIT) return;
    Span end = function->body->span;
    end.start = end.end - 1;
    const char *name = function->name ? arena_format("`%s`", function->name) : "this function";
    Diag *report = diag(DIAG_MISSING_RETURN, end, "%s can reach its end without returning a value", name);
    diag_label(report, function->span, "its result is `%s`", type_text(function->result));
    diag_help(report, "add a `return`, or a `panic` if this cannot happen");
}
