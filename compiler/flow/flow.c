#include "flow/flow.h"

#include "flow/passes.h"
#include "support/table.h"
#include "typed/walk.h"

typedef struct {
    Functions functions;
    Table seen;
} Written;

static void add_written(Written *written, Function *function) {
    if (!function->body || function->is_library || table_get(&written->seen, function)) return;
    table_put(&written->seen, function, function);
    VEC_PUSH(written->functions, function);
}

// The compiler wraps some of the user's code in functions of its own, such as the handlers of a stream.
static bool add_named(Expr *expr, void *written) {
    bool names_function = expr->kind == EXPR_CALL || expr->kind == EXPR_FUNCTION;
    if (names_function && !expr->function->type_arguments.count) add_written(written, expr->function);
    return true;
}

static Functions written_functions(const Program *program) {
    Written written = {0};
    add_written(&written, program->entry);
    FOR_EACH (test, program->tests) add_written(&written, test);
    FOR_EACH (function, program->written) add_written(&written, function);
    FOR_EACH (function, written.functions) walk_expr(function->body, add_named, &written);
    return written.functions;
}

void review_program(Program *program) {
    Functions written = written_functions(program);
    check_effects(written);
    warn_of_unused_variables(written);
    FOR_EACH (function, written) warn_of_control_flow(function);
}

void analyse_flow(Program *program) {
    Conversions conversions = find_conversions(program);
    find_ordered_tables(program, conversions);
    find_changes(program, conversions);
    find_captures(program);
    find_early_reads(program);
    warn_of_lost_changes(written_functions(program));
}
