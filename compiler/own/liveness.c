// Finds the owners that are still needed before and after each statement, by a backward walk that is repeated until the
// loops settle. Using a borrowed local counts as using the owners that it points into, and a statement that can fail
// needs whatever its handler does.
#include "own/owning.h"

typedef struct {
    bool has_grown; // the set at some loop's head, in this pass over the function
} Analysis;

const LiveSet *add_owners(const LiveSet *set, const Value *value) {
    if (!value->mentions) return set;
    if (value->kind == VALUE_LOCAL) {
        if (is_owner(value->local)) return set_with(set, value->local->id);
        FOR_EACH (lender, value->local->lenders) set = set_with(set, lender->id);
    }
    FOR_EACH (operand, value->operands) set = add_owners(set, operand);
    return set;
}

const LiveSet *live_at_start(Block block, const LiveSet *if_empty) {
    return block.count ? block.items[0]->live_in : if_empty;
}

const LiveSet *live_on_failure(const Instr *instr) {
    return instr->handler ? live_at_start(instr->handler->otherwise, instr->handler->live_out) : NULL;
}

static const LiveSet *analyse_block(Analysis *analysis, Block block, const LiveSet *after, Instr *next);

// The set at a loop's head grows from one pass over the function to the next, until it stays the same.
static const LiveSet *analyse_loop(Analysis *analysis, Instr *loop) {
    const LiveSet *head = loop->kind == INSTR_FOR ? set_union(loop->live_in, loop->live_out) : loop->live_in;
    const LiveSet *grown = set_union(head, analyse_block(analysis, loop->body, head, loop));
    analysis->has_grown |= grown != head;
    return grown;
}

// What is needed once its own operands have been read.
static const LiveSet *needed_later(Analysis *analysis, Instr *instr) {
    switch (instr->kind) {
    case INSTR_IF:
        return set_union(analyse_block(analysis, instr->body, instr->live_out, instr->next),
                         analyse_block(analysis, instr->otherwise, instr->live_out, instr->next));
    case INSTR_TRY:
    case INSTR_BLOCK:
        analyse_block(analysis, instr->otherwise, instr->live_out, instr->next);
        return analyse_block(analysis, instr->body, instr->live_out, instr->next);
    case INSTR_LOOP:
    case INSTR_FOR: return analyse_loop(analysis, instr);
    case INSTR_BREAK: return instr->live_out = instr->target->live_out;
    case INSTR_RETURN:
    case INSTR_RAISE:
    case INSTR_UNREACHABLE: return instr->live_out = NULL;
    case INSTR_SET:
    case INSTR_MAKE:
    case INSTR_CHECK:
    case INSTR_STORE:
    case INSTR_UNSHARE:
    case INSTR_PUSH:
    case INSTR_POP:
    case INSTR_INSERT:
    case INSTR_SORT:
    case INSTR_VIEW:
    case INSTR_DETACH:
    case INSTR_CALL:
    case INSTR_CALL_VALUE:
    case INSTR_RUNTIME:
    case INSTR_RETAIN:
    case INSTR_RELEASE: break;
    }
    return instr->result ? set_without(instr->live_out, instr->result->id) : instr->live_out;
}

static const LiveSet *analyse_block(Analysis *analysis, Block block, const LiveSet *after, Instr *next) {
    for (int i = block.count - 1; i >= 0; i--) {
        Instr *instr = block.items[i];
        instr->next = next;
        instr->live_out = after;
        instr->mark = 0;
        const LiveSet *live = set_union(needed_later(analysis, instr), live_on_failure(instr));
        FOR_EACH (operand, instr->operands) live = add_owners(live, operand.value);
        after = instr->live_in = live;
        next = instr;
    }
    return after;
}

void find_liveness(IrFunction *function) {
    Analysis *analysis = &(Analysis){0};
    do {
        analysis->has_grown = false;
        analyse_block(analysis, function->body, NULL, NULL);
    } while (analysis->has_grown);
}
