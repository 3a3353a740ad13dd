// Makes a function of what follows each `async`. It works on copies of the variables that it reads:
//
//     async total(xs)    // { let held = xs;  fun() { var own = held;  return total(own) } }
#include <string.h>

#include "flow/passes.h"
#include "support/table.h"
#include "typed/build.h"
#include "typed/walk.h"

typedef struct {
    Program *program;
    Function *function;
    Exprs tasks;
} Lifter;

typedef struct {
    Function *outer, *task;
    Span span;
    Table inner;  // the variables and functions that are declared in it
    Table copies; // Variable -> the task's own
    Exprs bodies; // its own, and those of the inner functions
    Exprs before, prologue;
} Lifting;

static bool is_declared_in(const Lifting *lifting, const Function *function) {
    Span span = function->span;
    return function->parent && span.source == lifting->span.source && span.start >= lifting->span.start &&
           span.end <= lifting->span.end;
}

static void add_inner(Lifting *lifting, Variables variables) {
    FOR_EACH (variable, variables) {
        table_put(&lifting->inner, variable, variable);
        if (variable->owner != lifting->outer) continue;
        variable->owner = lifting->task;
        variable->is_top_level = false;
    }
}

static bool find_inner(Expr *expr, void *context) {
    Lifting *lifting = context;
    add_inner(lifting, declared_variables(expr));
    Function *function = expr_names_function(expr) ? expr->function : NULL;
    if (!function || !is_declared_in(lifting, function) || table_get(&lifting->inner, function)) return true;
    table_put(&lifting->inner, function, function);
    if (function->parent == lifting->outer) function->parent = lifting->task;
    add_inner(lifting, function->parameters);
    VEC_PUSH(lifting->bodies, function->body);
    return true;
}

static bool use_copy(Expr *expr, void *context) {
    Lifting *lifting = context;
    if (expr->kind != EXPR_VARIABLE || table_get(&lifting->inner, expr->variable)) return true;
    Variable *original = expr->variable, *own = table_get(&lifting->copies, original);
    if (!own) {
        Expr *held = build_temporary(lifting->outer, build_variable(original, expr->span), &lifting->before);
        own = new_temporary(lifting->task, original->type, original->span);
        own->name = original->name;
        VEC_PUSH(lifting->prologue, build_let(own, held));
        table_put(&lifting->copies, original, own);
    }
    expr->variable = own;
    return true;
}

static void lift(Lifter *lifter, Expr *expr) {
    Expr *work = expr->operands.items[0];
    Function *outer = lifter->function;
    Function *task = NEW(Function, .name = name_of("async"), .package = outer->package, .span = expr->span,
                         .parent = outer, .result = work->type, .is_library = outer->is_library);
    Lifting lifting = {outer, task, expr->span, .bodies = VEC_OF(Exprs, work)};
    FOR_EACH (body, lifting.bodies) walk_expr(body, find_inner, &lifting);
    FOR_EACH (body, lifting.bodies) walk_expr(body, use_copy, &lifting);
    task->body = build_sequence(lifting.prologue, build_return(work, expr->span));
    VEC_PUSH(lifter->program->reachable, task);

    Expr *value = build_closure(task, (Exprs){0}, expr->span);
    *expr = *build_sequence(lifting.before, value);
    VEC_PUSH(lifter->tasks, value);
}

static bool visit(Expr *expr, void *context) {
    if (expr->kind != EXPR_TASK) return true;
    lift(context, expr);
    return false;
}

// An outer task is lifted before those inside it, whose functions come later in the list.
Exprs lift_tasks(Program *program) {
    static const char PREFIX[] = "mochi_task_";
    FOR_EACH (function, program->reachable)
        program->uses_tasks |= function->primitive && strncmp(function->primitive, PREFIX, strlen(PREFIX)) == 0;
    Lifter lifter = {.program = program};
    FOR_EACH (function, program->reachable) {
        lifter.function = function;
        if (program->uses_tasks && function->body) walk_expr(function->body, visit, &lifter);
    }
    return lifter.tasks;
}
