// An error that no `try` can catch ends the program where it is raised, so only code under a `try` tests for one.
//
// A function is guarded if a `try` can reach it through calls. In the body of a `try` and in a guarded function, each
// statement that can fail is marked as unwinding: it releases what it holds, and jumps to the handler or returns.
#include "own/owning.h"

typedef struct {
    IrFunctions unvisited;
    bool guards_indirect_calls;
} Guarded;

static void guard(Guarded *guarded, IrFunction *function) {
    if (function->is_guarded) return;
    function->is_guarded = true;
    VEC_PUSH(guarded->unvisited, function);
}

static void guard_indirect_calls(Guarded *guarded) {
    if (guarded->guards_indirect_calls) return;
    guarded->guards_indirect_calls = true;
    FOR_EACH (function, builder()->program->functions) {
        if (function->is_called_indirectly) guard(guarded, function);
    }
}

static void guard_callees(Guarded *guarded, Block block, bool is_guarded) {
    FOR_EACH (instr, block) {
        if (is_guarded && instr->kind == INSTR_CALL)
            guard(guarded, instr->function);
        else if (is_guarded && instr->effects)
            guard_indirect_calls(guarded);
        guard_callees(guarded, instr->body, is_guarded || instr->catches);
        guard_callees(guarded, instr->otherwise, is_guarded);
    }
}

static void mark_block(Block block, bool is_guarded, Instr *handler);

static void mark_try(Instr *instr, bool is_guarded, Instr *handler) {
    mark_block(instr->body, is_guarded || instr->catches, instr);
    if (instr->breaks)
        mark_block(instr->otherwise, is_guarded, handler);
    else
        *instr = (Instr){.kind = INSTR_BLOCK, .span = instr->span, .body = instr->body};
}

static void mark_block(Block block, bool is_guarded, Instr *handler) {
    FOR_EACH (instr, block) {
        if (instr->kind == INSTR_TRY) {
            mark_try(instr, is_guarded, handler);
            continue;
        }
        instr->unwinds = is_guarded && instr_can_fail(instr);
        instr->handler = instr->unwinds ? handler : NULL;
        if (instr->handler) handler->breaks++;
        mark_block(instr->body, is_guarded, handler);
        mark_block(instr->otherwise, is_guarded, handler);
    }
}

void find_unwinding(IrProgram *program) {
    Guarded *guarded = &(Guarded){0};
    if (program->is_open_ended) guard_indirect_calls(guarded);
    if (program->exports) guard(guarded, program->start);
    FOR_EACH (function, program->functions) guard_callees(guarded, function->body, false);
    FOR_EACH (function, guarded->unvisited) guard_callees(guarded, function->body, true);
    FOR_EACH (function, program->functions) mark_block(function->body, function->is_guarded, NULL);
}
