#include "lower/functions/entrance.h"

#include "lower/control/control.h"
#include "lower/functions/call.h"
#include "lower/functions/function.h"
#include "lower/places/place.h"
#include "lower/runtime_call.h"

IrFunction *lower_entrance(Function *function) {
    IrFunction *callee = declare_function(function);
    ir_start_function(callee);
    Interrupted interrupted = begin_function(arena_format("%s_entrance", callee->stem), function->result);
    builder()->function->is_entrance = true;
    Arguments arguments = {0};
    FOR_EACH (parameter, function->parameters) {
        LocalKind kind = parameter->is_in_out ? LOCAL_REFERENCE : LOCAL_PLAIN;
        Value *value = add_ir_parameter(kind, parameter->name, parameter->type)->value;
        VEC_PUSH(arguments, parameter->is_in_out ? (Argument){.place = root_place(value)} : (Argument){.value = value});
    }
    Value *result = call_function(function, (Values){0}, arguments);
    if (result->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    lower_return(result);
    return end_function(interrupted);
}

static void add_stack_check(IrFunction *function) {
    Block statements = function->body;
    function->body = (Block){0};
    ir_start_function(function);
    lowering()->frame = (Frame){0};
    call_failing("MOCHI_GUEST_CHECK_STACK", type_basic(TYPE_UNIT), (Operands){0});
    ir_splice(statements);
}

// Callees come first, so each cycle has a function with a callee that does not, or else the code of a function value.
void add_stack_checks(IrProgram *program) {
    Table earlier = {0};
    FOR_EACH (function, program->functions) {
        bool may_recurse = function->is_closure_code;
        FOR_EACH (callee, function->callees) may_recurse |= !table_get(&earlier, callee);
        table_put(&earlier, function, function);
        if (may_recurse) add_stack_check(function);
    }
}
