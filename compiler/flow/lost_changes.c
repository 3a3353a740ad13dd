// Warns of a change to a copy that nothing reads afterwards, which was most likely meant for the original.
#include "flow/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/build.h"
#include "typed/footprint.h"
#include "typed/place.h"
#include "typed/walk.h"

// Times count the nodes that the walk has visited.
typedef struct {
    Variable *variable;
    const Expr *origin; // the `let`, loop or library call that made the copy; null for any other parameter
    int loop_depth;     // at its declaration
    const Expr *change; // the last one
    int visible_from;   // the time from which a read may see that change
    int last_read;
} Copy;

typedef struct {
    Table by_variable;
    Table shared;    // variables that another function uses, and so may read at any time
    Table callbacks; // a function without a result -> a call that gives it to the library, which calls it on copies
    VEC(Copy *) copies;
    VEC(int) loop_starts;
    Function *function;
    Variable *being_changed; // reads that only feed a change to the same variable do not count
    int time;
} Tracker;

static void track(Tracker *tracker, Variable *variable, const Expr *origin) {
    if (variable->is_synthetic || variable->is_exported || type_is_atomic(variable->type)) return;
    Copy *copy = NEW(Copy, .variable = variable, .origin = origin, .loop_depth = tracker->loop_starts.count);
    table_put(&tracker->by_variable, variable, copy);
    VEC_PUSH(tracker->copies, copy);
}

static void note_change(Tracker *tracker, const Expr *change, const Expr *place) {
    Variable *root = place_root(place);
    Copy *copy = root ? table_get(&tracker->by_variable, root) : NULL;
    if (!copy || root->owner != tracker->function) return;
    bool is_whole = change->kind == EXPR_ASSIGN && place->kind == EXPR_VARIABLE;
    if (!copy->origin && !is_whole) return; // an in-out parameter
    copy->change = change;
    bool repeats = tracker->loop_starts.count > copy->loop_depth;
    copy->visible_from = repeats ? tracker->loop_starts.items[copy->loop_depth] : tracker->time + 1;
}

// The place that a statement is there to change, or null. A call with a result may be wanted for that.
static const Expr *changed_place(const Expr *expr) {
    return expr->type->kind == TYPE_UNIT ? written_place(expr) : NULL;
}

static void visit(Tracker *tracker, const Expr *expr);

static void visit_loop(Tracker *tracker, const Expr *loop) {
    for (int i = 0; loop->kind != EXPR_WHILE && i < loop->operands.count - 1; i++)
        visit(tracker, loop->operands.items[i]);
    VEC_PUSH(tracker->loop_starts, tracker->time + 1);
    if (loop->kind == EXPR_WHILE) visit(tracker, loop->operands.items[0]);
    if (loop->kind == EXPR_FOR_EACH && place_root(loop->operands.items[0])) track(tracker, loop->variable, loop);
    visit(tracker, VEC_LAST(loop->operands));
    tracker->loop_starts.count--;
}

static void note_read(Tracker *tracker, Variable *variable) {
    if (variable->owner != tracker->function) table_put(&tracker->shared, variable, variable);
    Copy *copy = table_get(&tracker->by_variable, variable);
    if (copy && variable != tracker->being_changed) copy->last_read = tracker->time;
}

// `for p in points { move(p) }`. A copy made by `let` and passed on is usually meant to spare the original.
static void note_in_out_arguments(Tracker *tracker, const Expr *call) {
    FOR_EACH (argument, call->operands) {
        Variable *root = call->function->parameters.items[argument_index]->is_in_out ? place_root(argument) : NULL;
        const Copy *copy = root ? table_get(&tracker->by_variable, root) : NULL;
        if (copy && copy->origin && copy->origin->kind != EXPR_LET) note_change(tracker, call, argument);
    }
}

static void visit(Tracker *tracker, const Expr *expr) {
    tracker->time++;
    if (expr_is_loop(expr)) {
        visit_loop(tracker, expr);
        return;
    }
    const Expr *place = changed_place(expr);
    Variable *outer = tracker->being_changed;
    if (place) tracker->being_changed = place_root(place);
    if (expr->kind == EXPR_CALL || expr->kind == EXPR_CALL_VALUE) tracker->being_changed = NULL;
    FOR_EACH (operand, expr->operands) visit(tracker, operand);
    tracker->being_changed = outer;

    if (place) note_change(tracker, expr, place);
    if (expr->kind == EXPR_CALL && expr->type->kind == TYPE_UNIT) note_in_out_arguments(tracker, expr);
    if (expr->kind == EXPR_VARIABLE) note_read(tracker, expr->variable);
    if (expr->kind == EXPR_LET && place_root(expr->operands.items[0])) track(tracker, expr->variable, expr);
}

static void report_lost(const Copy *copy) {
    Name name = copy->variable->name;
    if (!copy->origin) {
        Diag *report = diag(DIAG_LOST_CHANGE, copy->change->span,
                            "this change is lost: assigning the whole of `%s` does not reach the caller", name);
        diag_help(report, "return the new value, or write into the parameter, as `push(%s, …)` does", name);
        return;
    }
    Span original = copy->origin->operands.items[0]->span;
    Diag *report =
        diag(DIAG_LOST_CHANGE, copy->change->span, "this change is lost: `%s` is a copy, and is not read again", name);
    diag_label(report, original, "copied from here");
    if (copy->origin->kind == EXPR_LET)
        diag_help(report, "store it back with `%s = %s`", span_text(original), name);
    else
        diag_help(report, "loop over the positions, and change `%s[i]`", span_text(original));
}

// A new value for a local variable is no change to a copy, unless it is built from the old one.
static bool was_meant_for_original(const Copy *copy) {
    const Expr *change = copy->change;
    if (change->kind != EXPR_ASSIGN || change->operands.items[1]->kind != EXPR_VARIABLE) return true;
    const Expr *value = change->operands.items[0];
    while (value->kind == EXPR_CONVERT) value = value->operands.items[0];
    bool extends = value->kind == EXPR_BINARY || is_intrinsic(value, INTRINSIC_APPEND);
    return extends && value->type->kind == TYPE_LIST && place_root(value->operands.items[0]) == copy->variable;
}

static bool note_callbacks(Expr *expr, void *tracker) {
    if (expr->kind != EXPR_CALL || !expr->function->is_library || !expr->operands.count ||
        expr->operands.items[0]->type->kind != TYPE_LIST)
        return true;
    FOR_EACH (argument, expr->operands) {
        if (argument->kind == EXPR_CONVERT) argument = argument->operands.items[0];
        if (argument_index && argument->kind == EXPR_FUNCTION && !argument->operands.count &&
            argument->function->result->kind == TYPE_UNIT)
            table_put(&((Tracker *)tracker)->callbacks, argument->function, expr);
    }
    return true;
}

void warn_of_lost_changes(Functions written) {
    Tracker tracker = {0};
    FOR_EACH (function, written) walk_expr(function->body, note_callbacks, &tracker);
    FOR_EACH (function, written) {
        tracker.function = function;
        FOR_EACH (parameter, function->parameters) track(&tracker, parameter, table_get(&tracker.callbacks, function));
        visit(&tracker, function->body);
    }
    FOR_EACH (copy, tracker.copies) {
        if (!copy->change || copy->last_read >= copy->visible_from || table_get(&tracker.shared, copy->variable))
            continue;
        if (!copy->change->span.source->is_library && was_meant_for_original(copy)) report_lost(copy);
    }
}
