// Finds what each function needs from the functions around it, and so where each variable must live.
#include "flow/passes.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/walk.h"

typedef struct {
    Table namers;     // Function -> Functions that call it or take it as a value
    Table users;      // Variable -> Functions other than its owner that use it directly
    Table declared;   // captured variables whose declaration the walk has passed, or that have been reported
    Variables shared; // the keys of `users`
    Function *function;
} Finder;

// Returns whether the key is new.
static bool add_function(Table *table, const void *key, Function *function) {
    Functions *functions = table_get(table, key);
    bool is_new = !functions;
    if (is_new) table_put(table, key, functions = NEW(Functions, 0));
    if (is_new || VEC_LAST(*functions) != function) VEC_PUSH(*functions, function);
    return is_new;
}

static bool note_uses(Expr *expr, void *context) {
    Finder *finder = context;
    if (expr->kind == EXPR_FUNCTION) expr->function->is_used_as_value = true;
    if (expr_names_function(expr)) add_function(&finder->namers, expr->function, finder->function);
    if (expr->kind != EXPR_VARIABLE || expr->variable->owner == finder->function) return true;
    if (expr->variable->is_top_level)
        expr->variable->storage = STORAGE_GLOBAL;
    else if (add_function(&finder->users, expr->variable, finder->function))
        VEC_PUSH(finder->shared, expr->variable);
    return true;
}

// A function that calls a local function, or takes it as a value, must hand it its captures, and so captures them too.
static void capture(Finder *finder, Variable *variable, const Functions *functions) {
    FOR_EACH (function, *functions) {
        if (function == variable->owner || (function->captures.count && VEC_LAST(function->captures) == variable))
            continue;
        VEC_PUSH(function->captures, variable);
        variable->is_captured = true;
        // Another function cannot move the pointer of an in-out parameter.
        bool must_detach = variable->is_in_out && variable->is_assigned_elsewhere;
        if (must_detach || (function->is_used_as_value && variable->is_changed)) variable->storage = STORAGE_CELL;
        const Functions *namers = table_get(&finder->namers, function);
        if (namers) capture(finder, variable, namers);
    }
}

static void declare(Finder *finder, Variables variables) {
    FOR_EACH (variable, variables) {
        if (table_get(&finder->users, variable)) table_put(&finder->declared, variable, variable);
    }
}

static void check_captures_exist(Finder *finder, const Expr *use) {
    FOR_EACH (variable, use->function->captures) {
        if (variable->owner != finder->function || table_get(&finder->declared, variable)) continue;
        table_put(&finder->declared, variable, variable);
        const char *user = use->function->name ? arena_format("`%s`", use->function->name) : "this function";
        Diag *report =
            diag(DIAG_CAPTURED_TOO_EARLY, use->span, "%s uses `%s`, which is not declared yet", user, variable->name);
        diag_label(report, variable->span, "declared here");
        diag_help(report, "declare `%s` first", variable->name);
    }
}

static void check_order(Finder *finder, const Expr *expr) {
    if (expr->kind != EXPR_LET) declare(finder, declared_variables(expr));
    FOR_EACH (operand, expr->operands) check_order(finder, operand);
    if (expr->kind == EXPR_LET) declare(finder, declared_variables(expr));
    if (expr_names_function(expr)) check_captures_exist(finder, expr);
}

void find_captures(const Program *program) {
    Finder finder = {0};
    FOR_EACH (function, program->reachable) {
        finder.function = function;
        if (function->body) walk_expr(function->body, note_uses, &finder);
    }
    Table owners = {0};
    FOR_EACH (variable, finder.shared) {
        capture(&finder, variable, table_get(&finder.users, variable));
        table_put(&owners, variable->owner, variable);
    }
    FOR_EACH (function, program->reachable) {
        if (!table_get(&owners, function)) continue;
        finder.function = function;
        declare(&finder, function->parameters);
        check_order(&finder, function->body);
    }
}
