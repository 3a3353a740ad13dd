#include "emit/code/call.h"

#include "emit/code/statement.h"
#include "emit/code/value.h"
#include "emit/glue/glue.h"
#include "emit/names.h"
#include "emit/site.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

static void write_wrapper(const Function *foreign) {
    if (table_get(&emitter()->constants, foreign)) return;
    table_put(&emitter()->constants, foreign, foreign);
    if (foreign->foreign->kind == FOREIGN_C)
        emit_c_wrapper(&emitter()->parts[PART_HELPERS], foreign);
    else
        emit_bridge_source(foreign);
}

static void put_argument(const Instr *call, Operand argument) {
    const Value *value = argument.value;
    bool is_reference = value->kind == VALUE_LOCAL && value->local->kind == LOCAL_REFERENCE;
    if (argument.use == USE_ADDRESS || (argument.use == USE_CONSUME && call->consumes_by_address))
        put_address(value);
    else if (argument.use != USE_CHANGE)
        put_value(value);
    else if (is_reference)
        emit("%l", value->local);
    else // the runtime takes the arguments for an `any`, which are a record here, as an array
        emit(call->symbol && value->type->kind == TYPE_RECORD ? "(void *)&%v" : "&%v", value);
}

static void put_callee(const Instr *call) {
    if (call->kind == INSTR_CALL_VALUE) {
        const Value *closure = operand_value(call, 0);
        emit("((%s)%o.code)(%o.env", code_type(closure->type), closure, closure);
    } else {
        emit("%s(", call->function ? function_name(call->function) : call->symbol);
    }
}

void put_call(const Instr *call) {
    if (call->foreign) write_wrapper(call->foreign);
    put_callee(call);
    int result_at = call->result_by_address ? call->operands.count - call->can_fail : -1;
    for (int i = call->kind == INSTR_CALL_VALUE; i <= call->operands.count; i++) {
        if (i == result_at) emit(i ? ", &%l" : "&%l", call->result);
        if (i == call->operands.count) break;
        if (i || i == result_at) emit(", ");
        put_argument(call, call->operands.items[i]);
    }
    emit(")");
}

void write_call(const Instr *call, Local *result) {
    bool is_traced = emitter()->options.traces_calls && call->trace;
    begin_line();
    if (is_traced) {
        emit("MOCHI_TRACED(");
        put_trace(call);
        emit(", ");
    }
    if (result && !call->result_by_address) emit(is_traced ? "%l = " : "%L = ", result);
    FOR_EACH (argument, call->operands) {
        if (argument.use == USE_REPLACE) emit("%v = ", argument.value);
    }
    put_call(call);
    emit(is_traced ? ");\n" : ";\n");
    if (!call->unwinds || call->kind == INSTR_RAISE) return;
    begin_line();
    emit("if (MOCHI_UNLIKELY(mochi_pending))");
    write_failure(call);
}
