// A function that calls itself as its last act loops instead.
//
//     fun sum(n: int, total: int): int { if n == 0 { return total }; return sum(n - 1, total + n) }
//
// The body goes inside a loop, and each such call assigns the parameters and starts the next turn. A call under `try`
// is not the last act, since the handler must still be there when it fails.
#include "ir/walk.h"
#include "opt/passes.h"

static bool is_tail_call(const Instr *call, const Instr *next) {
    if (call->kind != INSTR_CALL || call->function != builder()->function || !next || next->kind != INSTR_RETURN)
        return false;
    if (call->result && operand_value(next, 0) != call->result->value) return false;
    FOR_EACH (parameter, builder()->function->parameters) {
        if (parameter->kind == LOCAL_REFERENCE && operand_value(call, parameter_index) != parameter->value)
            return false;
    }
    return true;
}

static void start_again(const Instr *call, Instr *turn) {
    builder()->span = call->span;
    Locals parameters = builder()->function->parameters;
    Values next = {0};
    uint64_t assigned = 0;
    FOR_EACH (parameter, parameters) {
        Value *argument = operand_value(call, parameter_index);
        bool changes = argument != parameter->value;
        VEC_PUSH(next, changes && argument->mentions & assigned ? ir_copy(argument) : argument);
        if (changes) assigned |= parameter->value->mentions;
    }
    FOR_EACH (parameter, parameters) {
        if (next.items[parameter_index] != parameter->value) ir_set(parameter, next.items[parameter_index]);
    }
    ir_break(turn);
}

// `after` is what runs when the block ends, if that is known. Returns whether there was a tail call.
static bool replace_tail_calls(Block *block, const Instr *after, Instr *turn) {
    bool found = false;
    for (int i = 0; i < block->count; i++) {
        Instr *instr = block->items[i];
        const Instr *next = i + 1 < block->count ? block->items[i + 1] : after;
        if (is_tail_call(instr, next)) {
            block->count = i;
            WITHIN(block) start_again(instr, turn);
            return true;
        }
        if (instr->kind == INSTR_TRY) continue;
        found |= replace_tail_calls(&instr->body, is_loop(instr) ? NULL : next, turn);
        found |= replace_tail_calls(&instr->otherwise, next, turn);
    }
    return found;
}

void loop_tail_calls(IrFunction *function) {
    Block all = flatten(function->body);
    FOR_EACH (instr, all) {
        if (instr->kind == INSTR_DETACH) return;
    }
    Instr *turn = ir_new_block();
    if (!replace_tail_calls(&function->body, NULL, turn)) return;
    turn->body = function->body;
    function->body = (Block){0};
    WITHIN(&ir_loop()->body) ir_finish_block(turn);
}
