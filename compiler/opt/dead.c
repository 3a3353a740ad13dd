// Removes definitions that nothing reads, and the branches that they leave empty.
#include <string.h>

#include "ir/walk.h"
#include "opt/passes.h"

static bool is_dead(const Instr *instr) {
    switch (instr->kind) {
    case INSTR_SET:
    case INSTR_MAKE: return !instr->result->reads;
    case INSTR_IF:
    case INSTR_FOR: return !instr->body.count && !instr->otherwise.count;
    default: return false;
    }
}

// Goes backwards, so that removing a statement can free those that fed it.
static void sweep(Block *block) {
    int first_kept = block->count;
    for (int i = block->count - 1; i >= 0; i--) {
        Instr *instr = block->items[i];
        sweep(&instr->otherwise);
        sweep(&instr->body);
        if (is_dead(instr)) {
            count_reads(instr, -1);
            continue;
        }
        if (instr->kind == INSTR_IF && !instr->body.count) {
            instr->operands.items[0].value = value_not(operand_value(instr, 0));
            instr->body = instr->otherwise;
            instr->otherwise = (Block){0};
        }
        block->items[--first_kept] = instr;
    }
    block->count -= first_kept;
    if (block->count) memmove(block->items, block->items + first_kept, sizeof(Instr *) * (size_t)block->count);
}

void remove_dead_code(IrFunction *function) { sweep(&function->body); }
