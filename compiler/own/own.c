#include "own/own.h"

#include "ir/walk.h"
#include "own/owning.h"

// The bounds of a counted loop are read on every turn from here on, so they must be fixed.
static void fix_loop_bounds(Block *block) {
    Block old = *block;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        fix_loop_bounds(&instr->body);
        fix_loop_bounds(&instr->otherwise);
        FOR_EACH (bound, instr->operands) {
            if (instr->kind != INSTR_FOR || is_fixed_atom(bound.value)) continue;
            if (!bound_index && is_plain_local(bound.value)) continue;
            builder()->span = instr->span;
            WITHIN(block) instr->operands.items[bound_index].value = ir_copy(bound.value);
        }
        VEC_PUSH(*block, instr);
    }
}

void insert_ownership(IrProgram *program, bool economise) {
    ir_start_program(program);
    find_unwinding(program);
    order_functions(program);
    FOR_EACH (function, program->functions) {
        ir_start_function(function);
        take_census(function);
        fix_loop_bounds(&function->body);
        take_census(function);
    }
    find_wants(program, economise);
    FOR_EACH (function, program->functions) {
        ir_start_function(function);
        if (economise) {
            delay_changes(function);
            take_census(function);
            find_borrows(function);
        }
        find_liveness(function);
        insert_counting(function, economise);
    }
    if (!program->counts_copies) return;
    Block statements = program->start->body;
    program->start->body = (Block){0};
    ir_start_function(program->start);
    ir_add(INSTR_RUNTIME, NULL, (Operands){0})->symbol = "mochi_copies_start";
    ir_splice(statements);
}
