// Warns of a `let` that a call writes into. That matters most when the variable is read afterwards:
//
//     let defaults = Settings { port: 80 }
//     let dev = with_port(defaults, 8080)    // if it sets `s.port`, the defaults have changed
#include "flow/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/place.h"
#include "typed/print.h"
#include "typed/traits.h"
#include "typed/type_facts.h"
#include "typed/variables.h"
#include "typed/walk.h"

typedef struct {
    const Expr *call, *argument;
    const Function *caller, *callee;
    Span later; // where a read in the caller sees the change: the rest of the file, or of a loop around the call
    const Expr *read;
} Change;
typedef VEC(Change *) Changes;

typedef struct {
    Table values;      // a `let` -> the EXPR_FUNCTION that it holds
    Table candidates;  // a function type -> Exprs, every EXPR_FUNCTION of it
    Table by_variable; // -> Changes
    Changes changes;
    const Function *function;
    Exprs loops;
} Watcher;

static bool note_function_values(Expr *expr, void *context) {
    Watcher *watcher = context;
    if (expr->kind == EXPR_LET && expr->variable->is_let && expr->operands.items[0]->kind == EXPR_FUNCTION)
        table_put(&watcher->values, expr->variable, expr->operands.items[0]);
    if (expr->kind != EXPR_FUNCTION) return true;
    Exprs *candidates = table_get(&watcher->candidates, expr->type);
    if (!candidates) table_put(&watcher->candidates, expr->type, candidates = NEW(Exprs, 0));
    VEC_PUSH(*candidates, expr);
    return true;
}

// The function that writes into the operand. Of a function value, all that it may be must do so.
static const Function *writer_of(const Watcher *watcher, const Expr *call, int position) {
    if (call->kind == EXPR_CALL) return call->function->parameters.items[position]->is_in_out ? call->function : NULL;
    Expr *callee = call->operands.items[0];
    if (!position || !in_out_mask_of(callee->type)) return NULL;
    Expr *known = callee->kind == EXPR_VARIABLE ? table_get(&watcher->values, callee->variable) : NULL;
    const Exprs *candidates =
        known ? NEW(Exprs, arena_copy(&known, sizeof known), 1, 1) : table_get(&watcher->candidates, callee->type);
    if (!candidates) return NULL;
    FOR_EACH (value, *candidates) {
        if (!value->function->parameters.items[value->operands.count + position - 1]->is_in_out) return NULL;
    }
    return candidates->items[0]->function;
}

static void note_change(Watcher *watcher, const Expr *call, int position) {
    const Expr *argument = call->operands.items[position];
    Variable *root = place_root(argument);
    if (!root || !root->is_let || root->is_synthetic || type_is_atomic(root->type) || argument->span.source->is_library)
        return;
    const Function *callee = writer_of(watcher, call, position);
    if (!callee) return;
    Change *change = NEW(Change, call, argument, watcher->function, callee,
                         .later = {call->span.source, call->span.end, UINT32_MAX});
    FOR_EACH (loop, watcher->loops) {
        if (loop->span.start > root->span.start && loop->span.start < change->later.start)
            change->later.start = loop->span.start;
    }
    Changes *changes = table_get(&watcher->by_variable, root);
    if (!changes) table_put(&watcher->by_variable, root, changes = NEW(Changes, 0));
    VEC_PUSH(*changes, change);
    VEC_PUSH(watcher->changes, change);
}

static void find_changes_in(Watcher *watcher, Expr *expr) {
    if (expr_is_loop(expr)) VEC_PUSH(watcher->loops, expr);
    FOR_EACH (operand, expr->operands) {
        find_changes_in(watcher, operand);
        if (expr->kind == EXPR_CALL || expr->kind == EXPR_CALL_VALUE) note_change(watcher, expr, operand_index);
    }
    watcher->loops.count -= expr_is_loop(expr);
}

static bool note_read(Expr *expr, void *context) {
    const Watcher *watcher = context;
    const Changes *changes = expr->kind == EXPR_VARIABLE ? table_get(&watcher->by_variable, expr->variable) : NULL;
    for (int i = 0; changes && i < changes->count; i++) {
        Change *change = changes->items[i];
        bool is_in_call = expr->span.source == change->later.source && expr->span.start >= change->call->span.start &&
                          expr->span.end <= change->call->span.end;
        bool is_later = watcher->function != change->caller || expr->span.start >= change->later.start;
        if (!change->read && is_later && !is_in_call) change->read = expr;
        if (change->read) break; // one such warning for a variable is enough
    }
    return true;
}

static void report_change(const Change *change) {
    const Variable *variable = place_root(change->argument);
    Diag *report = diag(change->read ? DIAG_LET_CHANGED_AND_READ : DIAG_LET_CHANGED, change->argument->span,
                        "`%s` is a `let`, but `%s` writes into it", variable->name,
                        change->callee->name ? change->callee->name : function_text(change->callee));
    diag_label(report, variable->span, "declared here");
    if (change->read) diag_label(report, change->read->span, "this sees the change");
    diag_help(report,
              change->read ? "declare it with `var` if that is meant, or else pass a copy: `var copy = %s`"
                           : "declare it with `var`",
              variable->name);
    fix_with_var(report, variable);
}

void warn_of_changed_lets(const Program *program) {
    Watcher watcher = {0};
    Functions functions = {0};
    FOR_EACH (function, program->reachable) {
        if (function->body && !function->is_library) VEC_PUSH(functions, function);
    }
    FOR_EACH (function, functions) walk_expr(function->body, note_function_values, &watcher);
    FOR_EACH (function, functions) {
        watcher.function = function;
        find_changes_in(&watcher, function->body);
    }
    for (int i = 0; watcher.changes.count && i < functions.count; i++) {
        watcher.function = functions.items[i];
        walk_expr(functions.items[i]->body, note_read, &watcher);
    }
    FOR_EACH (change, watcher.changes) report_change(change);
}
