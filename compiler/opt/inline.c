// tcc inlines nothing, and no C compiler can see that a callee leaves a list unshared, so we inline for ourselves.
//
// The callee's body is cloned into a block of the caller: parameters become locals, and `return` a break from the
// block.
#include "ir/walk.h"
#include "opt/clone.h"
#include "opt/passes.h"

// Sizes of callees, in statements.
enum {
    SIZE_RUN_ONCE = 2,
    SIZE_ANYWHERE = 6,
    SIZE_IN_LOOP = 32,
    SIZE_WITH_CLOSURE = 100, // the closure can then be inlined in its turn
};

// A caller stops taking all but the smallest callees at this size.
enum { LARGEST_CALLER = 2000 };

static const Value *known_closure(const Value *value) {
    if (value->kind == VALUE_LOCAL && is_fixed(value->local) && value->local->definition &&
        value->local->definition->kind == INSTR_MAKE)
        value = operand_value(value->local->definition, 0);
    if (value->kind != VALUE_CLOSURE) return NULL;
    FOR_EACH (bound, value->operands) {
        if (!is_fixed_atom(bound)) return NULL;
    }
    return value;
}

static bool is_worth_inlining(const Instr *call, bool is_in_loop) {
    int limit = is_in_loop || builder()->function->calls_itself || builder()->function->is_closure_code ? SIZE_IN_LOOP
                                                                                                        : SIZE_ANYWHERE;
    FOR_EACH (argument, call->operands) {
        if (known_closure(argument.value)) limit = SIZE_WITH_CLOSURE;
    }
    if (builder()->function->size > LARGEST_CALLER) limit = SIZE_ANYWHERE;
    if (builder()->function->runs_once && !is_in_loop && limit == SIZE_ANYWHERE) limit = SIZE_RUN_ONCE;
    return !call->function->calls_itself && call->function->size <= limit;
}

static Block inlined(const Instr *call, IrFunction *callee, Operands arguments) {
    Block statements = {0};
    int returns = 0;
    Block all = flatten(callee->body);
    FOR_EACH (instr, all) {
        if (instr->kind == INSTR_DETACH) return statements;
        returns += instr->kind == INSTR_RETURN;
    }
    builder()->function->size += callee->size;
    if (call->result) call->result->definitions += returns - 1;
    FOR_EACH (local, callee->locals) {
        if (local->definitions && local->kind == LOCAL_PLAIN) clone_local(local);
    }
    Instr *exit = ir_new_block();
    WITHIN(&exit->body) {
        FOR_EACH (parameter, callee->parameters) {
            Value *argument = arguments.items[parameter_index].value;
            if (parameter->kind == LOCAL_REFERENCE)
                parameter->replacement = argument;
            else
                ir_set(parameter->replacement->local, argument);
        }
        clone_block(callee->body, (CallSite){exit, call->result, call->trace});
    }
    VEC_PUSH(statements, exit);
    return statements;
}

Block inline_call(const Instr *call, bool is_in_loop) {
    if (call->kind == INSTR_CALL) {
        bool inlines = call->function->is_optimised && is_worth_inlining(call, is_in_loop);
        return inlines ? inlined(call, call->function, call->operands) : (Block){0};
    }
    const Value *closure = known_closure(operand_value(call, 0));
    if (!closure || !closure->function->is_optimised) return (Block){0};
    Operands arguments = {0};
    FOR_EACH (bound, closure->operands) VEC_PUSH(arguments, READ(bound));
    FOR_EACH (argument, call->operands) {
        if (argument_index) VEC_PUSH(arguments, argument);
    }
    return inlined(call, closure->function, arguments);
}
