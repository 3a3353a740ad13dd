#include "opt/opt.h"

#include "ir/effects.h"
#include "ir/walk.h"
#include "opt/passes.h"

enum { DEEPEST_SPLIT = 4 }; // of records inside records

static void run(void (*pass)(IrFunction *), IrFunction *function) {
    ir_start_function(function);
    pass(function);
    take_census(function);
}

void optimise(IrProgram *program) {
    ir_start_program(program);
    program->start->runs_once = true;
    FOR_EACH (function, program->functions) {
        take_census(function);
        find_ranges(function);
        run(simplify, function);
        run(remove_dead_code, function);
        for (int depth = 0; depth < DEEPEST_SPLIT && split_records(function); depth++) take_census(function);
        if (function->calls_itself) run(loop_tail_calls, function);
        function->is_optimised = true;
    }

    FOR_EACH (function, program->functions) run(outline_long_function, function);

    // Inlining has left fewer calls, and of fewer functions.
    order_functions(program);
    summarise_effects(program);
    FOR_EACH (function, program->functions) specialise_loops(function);
}
