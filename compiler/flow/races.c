// Makes sure that nothing which can change is in reach of two tasks, and finds the top-level `let`s that tasks read.
//
// A task can run the functions that its code names, and those that *cross* to it inside a value: in what it captures,
// what it receives, or a top-level `let`. None may use a global that changes. One that crosses, in either direction,
// must not share a variable either, even if it is never called there, since the two would count its cell together.
#include "flow/function_values.h"
#include "flow/passes.h"
#include "support/diag.h"
#include "typed/walk.h"

enum { MOST_STEPS_SHOWN = 6 };

// How the search came to a function.
typedef struct Step {
    const Expr *use; // a call, or where it was taken as a value
    const struct Step *before;
    bool crosses;
} Step;

typedef struct {
    FunctionValues *values;
    Table clean_runs, clean_crossings; // from the searches that found nothing
    Table runs, crossings;
    VEC(const Step *) steps;
    const Step *current;
    const char *subject;
    bool has_failed;
} Search;

static bool is_new(Table *seen, const Table *clean, const void *key) {
    if (table_get(seen, key) || table_get(clean, key)) return false;
    table_put(seen, key, key);
    return true;
}

static void add_step(Search *search, const Expr *use, bool crosses) {
    bool is_wanted = crosses ? is_new(&search->crossings, &search->clean_crossings, use)
                             : is_new(&search->runs, &search->clean_runs, use->function);
    if (is_wanted) VEC_PUSH(search->steps, NEW(Step, use, search->current, crosses));
}

static void add_crossings(Search *search, Exprs values) {
    FOR_EACH (value, values) add_step(search, value, true);
}

static bool is_users(Span span) { return span.source && !span.source->is_library; }

static const char *function_text(const Function *function) {
    return function->name ? arena_format("`%s`", function->name) : "this function";
}

// The error stands at the `async`. Where that is the library's, it stands at the function that the user passed.
static Diag *report(Search *search, const char *what) {
    VEC(const Step *) chain = {0};
    for (const Step *step = search->current; step; step = step->before)
        if (is_users(step->use->span) || (!step->before && !chain.count)) VEC_PUSH(chain, step);
    search->has_failed = true;
    const Expr *first = VEC_LAST(chain)->use;
    bool is_task = first->function->name == name_of("async");
    Diag *error = diag(DIAG_TASK_RACES, first->span, "%s could use %s", is_task ? "this task" : search->subject, what);
    for (int i = chain.count - 2; i >= 0; i--) {
        const Step *step = chain.items[i];
        if (i >= MOST_STEPS_SHOWN / 2 && chain.count - 2 - i >= MOST_STEPS_SHOWN / 2) continue;
        const char *verb = step->crosses ? "it gets" : step->use->kind == EXPR_CALL ? "it calls" : "it may call";
        diag_label(error, step->use->span, "%s %s", verb, function_text(step->use->function));
    }
    return error;
}

static void report_global(Search *search, const Expr *use) {
    const Variable *variable = use->variable;
    const char *what = variable->role           ? variable->role
                       : variable->is_synthetic ? "the facts of the program"
                       : !variable->is_let      ? arena_format("the top-level `var %s`", variable->name)
                       : variable->is_changed   ? arena_format("`%s`, which is changed", variable->name)
                                                : arena_format("`%s` before its statement has run", variable->name);
    Diag *error = report(search, what);
    if (is_users(use->span)) diag_label(error, use->span, "used here");
    if (variable->is_synthetic)
        diag_help(error, "use it at the top level, and let the task send its results there through a channel");
    else if (variable->is_changed)
        diag_help(error, "pass `%s` to the task as an argument, and take the result from `await`", variable->name);
    else if (variable->is_let)
        diag_help(error, "declare `%s` before the task starts", variable->name);
    else
        diag_help(error, "nothing changes `%s`, so declare it with `let`", variable->name);
}

static bool visit(Expr *expr, void *context) {
    Search *search = context;
    if (search->has_failed) return false;
    if (expr_names_function(expr)) add_step(search, expr, false);
    if (expr->kind != EXPR_VARIABLE || expr->variable->storage != STORAGE_GLOBAL) return true;
    Variable *variable = expr->variable;
    if (!variable->is_let || variable->is_changed || variable->may_be_read_early) report_global(search, expr);
    variable->is_read_by_tasks = true;
    add_crossings(search, functions_in_variable(search->values, variable));
    return true;
}

static void cross(Search *search, const Expr *closure) {
    FOR_EACH (variable, closure->function->captures) {
        add_crossings(search, functions_in_variable(search->values, variable));
        if (variable->storage != STORAGE_CELL || search->has_failed) continue;
        Diag *error = report(search, arena_format("`%s`, which a closure shares", variable->name));
        diag_label(error, variable->span, "declared here, and changed later");
        diag_help(error, "copy it into a `let` for the function to capture, or pass it as an argument");
    }
    add_crossings(search, functions_bound_by(search->values, closure));
    if (closure->function->name == name_of("async"))
        add_crossings(search, functions_in_result(search->values, closure->function));
}

static void search_from(Search *search, const Expr *closure, const char *subject) {
    *search = (Search){search->values, search->clean_runs, search->clean_crossings, .subject = subject};
    add_step(search, closure, true);
    FOR_EACH (step, search->steps) {
        search->current = step;
        Function *function = step->use->function;
        if (step->crosses) cross(search, step->use);
        bool is_unwalked = !step->crosses || is_new(&search->runs, &search->clean_runs, function);
        if (is_unwalked && function->body) walk_expr(function->body, visit, search);
        if (search->has_failed) return;
    }
    FOR_EACH (step, search->steps) {
        table_put(&search->clean_runs, step->use->function, step->use);
        if (step->crosses) table_put(&search->clean_crossings, step->use, step->use);
    }
}

void check_races(const Program *program, Exprs tasks) {
    Search search = {.values = find_function_values(program)};
    FOR_EACH (task, tasks) search_from(&search, task, "this function runs in a task, and");
    Exprs sent = functions_sent(search.values);
    FOR_EACH (value, sent) search_from(&search, value, "this function is sent to another task, and");
}
