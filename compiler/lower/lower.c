#include "ir/effects.h"
#include "ir/walk.h"
#include "lower/functions/call.h"
#include "lower/functions/entrance.h"
#include "lower/functions/function.h"
#include "lower/lowering.h"
#include "typed/exports.h"

static void make_global(Exprs statements) {
    FOR_EACH (statement, statements) {
        Variable *variable = statement->kind == EXPR_LET ? statement->variable : NULL;
        if (variable && variable->is_top_level && !variable->is_synthetic) variable->storage = STORAGE_GLOBAL;
    }
}

IrProgram *lower_program(Program *program, LowerOptions options) {
    *COMPILATION_PART(lowering) = (Lowering){.options = options, .program = program};
    IrProgram *result = NEW(IrProgram, .runs_tests = options.runs_tests, .uses_tasks = program->uses_tasks,
                            .is_open_ended = program->past || program->exports, .is_in_session = program->past != NULL,
                            .exports = program->exports);
    ir_start_program(result);

    if (options.keeps_variables) make_global(program->entry->body->operands);

    // The entry goes first, so that the functions know which globals are constants.
    result->start = declare_function(program->entry);
    if (options.runs_tests) {
        FOR_EACH (test, program->tests) VEC_PUSH(result->tests, (IrTest){test->name, declare_function(test)});
    }
    if (program->exports) {
        FOR_EACH (export, program->exports->functions) VEC_PUSH(result->entrances, lower_entrance(export.function));
    }
    FOR_EACH (function, lowering()->unlowered) lower_function(function);

    order_functions(result);
    if (program->exports) add_stack_checks(result);
    summarise_effects(result);
    settle_pending_calls();
    return result;
}
