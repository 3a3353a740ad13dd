// Finds the globals that a function may use before their statement has run. Only these need a check at run time.
//
// The top level is followed in order, and each function is looked at once, at the first moment that it could run.
#include "flow/passes.h"
#include "support/table.h"
#include "typed/walk.h"

typedef struct {
    Table declared, started;
    Functions runnable;     // those not looked at yet
    Functions values;       // taken as values; they can run only once some value is called
    bool some_call_a_value; // among the functions started
} Follower;

static void start(Follower *follower, Function *function) {
    if (table_get(&follower->started, function)) return;
    table_put(&follower->started, function, function);
    if (function->body) VEC_PUSH(follower->runnable, function);
    if (function->effects & EFFECT_CALL) follower->some_call_a_value = true;
}

static bool note(Expr *expr, void *context) {
    Follower *follower = context;
    if (expr->kind == EXPR_CALL) start(follower, expr->function);
    if (expr->kind == EXPR_CALL_VALUE) follower->some_call_a_value = true;
    if (expr->kind == EXPR_FUNCTION) VEC_PUSH(follower->values, expr->function);
    if (expr->kind == EXPR_VARIABLE && expr->variable->storage == STORAGE_GLOBAL &&
        !table_get(&follower->declared, expr->variable))
        expr->variable->may_be_read_early = true;
    return true;
}

static void run_all(Follower *follower) {
    for (;;) {
        if (follower->runnable.count)
            walk_expr(follower->runnable.items[--follower->runnable.count]->body, note, follower);
        else if (follower->some_call_a_value && follower->values.count)
            start(follower, follower->values.items[--follower->values.count]);
        else
            return;
    }
}

// In a loop, a value may be called by a call that stands before it.
static void follow(Follower *follower, Expr *expr, bool is_in_loop) {
    is_in_loop = is_in_loop || expr_is_loop(expr);
    FOR_EACH (operand, expr->operands) follow(follower, operand, is_in_loop);
    note(expr, follower);
    if (expr->kind == EXPR_CALL || expr->kind == EXPR_CALL_VALUE || is_in_loop) run_all(follower);
    if (expr->kind == EXPR_LET && expr->variable->storage == STORAGE_GLOBAL)
        table_put(&follower->declared, expr->variable, expr->variable);
}

void find_early_reads(const Program *program) { follow(&(Follower){0}, program->entry->body, false); }
