// Makes a session's latest entry a program of its own, whose values later entries can use.
//
// The other passes have judged the whole session as written. But a function value or a table that this entry makes
// will meet code that does not exist yet, so its form cannot depend on how it has been used so far.
#include "flow/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/type_facts.h"
#include "typed/walk.h"

typedef struct {
    Functions functions;
    Table seen;
} Survivors;

static void add_survivor(Survivors *survivors, Function *function) {
    if (!function->body || table_get(&survivors->seen, function)) return;
    table_put(&survivors->seen, function, function);
    VEC_PUSH(survivors->functions, function);
}

static bool pin(Expr *expr, void *survivors) {
    if (expr_names_function(expr)) add_survivor(survivors, expr->function);
    if (expr->kind == EXPR_VARIABLE && expr->variable->kept_as) expr->variable->is_pinned = true;
    return true;
}

// Code outlives its entry only in function values.
static void find_pinned(const Program *program) {
    Survivors survivors = {0};
    FOR_EACH (function, program->reachable)
        if (function->is_used_as_value) add_survivor(&survivors, function);
    FOR_EACH (function, survivors.functions) walk_expr(function->body, pin, &survivors);
}

static void keep_variables(Exprs statements, bool have_run) {
    FOR_EACH (statement, statements) {
        if (statement->kind != EXPR_LET || !statement->variable->kept_as) continue;
        statement->variable->storage = STORAGE_GLOBAL;
        statement->variable->is_changed = true;
        statement->variable->may_be_read_early &= !have_run;
    }
}

void prepare_for_more_entries(Program *program, Conversions conversions) {
    if (diag_error_count()) return;
    int mark = diag_mark();
    assume_every_use();
    find_changes(program, conversions);
    FOR_EACH (function, program->reachable) function->captures = (Variables){0};
    find_captures(program);
    diag_rewind(mark); // of writes that are only assumed

    find_pinned(program);
    keep_variables(program->entry->body->operands, false);
    keep_variables(program->past->operands, true);
    program->past->operands = (Exprs){0};
    program->uses_tasks = true; // the runtime cannot be exchanged later
}
