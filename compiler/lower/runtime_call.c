#include "lower/runtime_call.h"

#include "lower/functions/closure.h"

Site *trace_here(void) {
    if (lowering()->frame.caller_site) return NULL;
    return NEW(Site, .span = builder()->span, .function = builder()->function->name);
}

Value *site_here(void) {
    if (lowering()->frame.caller_site) return lowering()->frame.caller_site;
    return value_make((Value){.kind = VALUE_SITE, .type = type_basic(TYPE_INT), .site = trace_here()});
}

static Instr *add_call(const char *symbol, Type *result, Operands arguments, bool can_fail) {
    if (can_fail) VEC_PUSH(arguments, READ(site_here()));
    Instr *call = ir_add(INSTR_RUNTIME, returns_value(result) ? ir_temporary(result) : NULL, arguments);
    call->symbol = symbol;
    call->can_fail = can_fail;
    return call;
}

static Value *result_of(const Instr *call) { return call->result ? call->result->value : value_unit(); }

Value *call_runtime(const char *symbol, Type *result, Operands arguments) {
    return result_of(add_call(symbol, result, arguments, false));
}

Value *call_failing(const char *symbol, Type *result, Operands arguments) {
    return result_of(add_call(symbol, result, arguments, true));
}

static void receive_by_address(Instr *call, Type *result) {
    if (!call->result) call->result = ir_temporary(result);
    call->result_by_address = true;
}

Value *call_filling(const char *symbol, Type *result, Operands arguments) {
    Instr *call = add_call(symbol, result, arguments, true);
    receive_by_address(call, result);
    return result_of(call);
}

void update_list(const char *symbol, Value *list, Operands arguments) {
    Operands all = OPERANDS(DESCRIPTOR(list->type->element), {USE_REPLACE, list});
    FOR_EACH (argument, arguments) VEC_PUSH(all, argument);
    call_runtime(symbol, type_basic(TYPE_UNIT), all);
}

static bool passes_by_address(const Type *type) { return type->kind == TYPE_RECORD || has_variants(type); }

Value *call_primitive(const Function *primitive, Values arguments) {
    Operands operands = {0};
    bool meets_any = primitive->result->kind == TYPE_ANY, moves_by_address = false;
    FOR_EACH (argument, arguments) meets_any |= argument->type->kind == TYPE_ANY;
    FOR_EACH (type, primitive->type_arguments) {
        if (meets_any) prepare_dynamic(type);
        VEC_PUSH(operands, DESCRIPTOR(type));
    }
    FOR_EACH (argument, arguments) {
        bool by_address = primitive->generic_parameters >> argument_index & 1 || passes_by_address(argument->type);
        bool is_moved = !primitive->foreign && primitive->parameters.items[argument_index]->name == name_of("moved");
        moves_by_address |= is_moved && by_address;
        VEC_PUSH(operands, is_moved ? CONSUME(argument) : by_address ? ADDRESS(argument) : READ(argument));
    }
    Instr *call = add_call(primitive->primitive, primitive->result, operands, primitive->effects & EFFECT_FAIL);
    if (primitive->generic_result || passes_by_address(primitive->result)) receive_by_address(call, primitive->result);
    if (primitive->effects & EFFECT_CALL) call->effects = &builder()->program->indirect;
    if (primitive->foreign) call->foreign = primitive;
    call->consumes_by_address = moves_by_address;
    return result_of(call);
}

Value *checked(ValueKind kind, Type *type, Value *left, Value *right) {
    Value *value = VALUE(kind, type, left, right);
    if (!is_check(value)) return value;
    Instr *check = ir_add(INSTR_CHECK, ir_temporary(type), OPERANDS(READ(value), READ(site_here())));
    check->can_fail = true;
    return check->result->value;
}

void raise_if(Value *test, const char *symbol, Operands arguments) {
    if (is_integer(test, false)) return;
    VEC_PUSH(arguments, READ(site_here()));
    WITHIN(is_integer(test, true) ? builder()->block : &ir_if(test)->body) {
        Instr *raise = ir_add(INSTR_RAISE, NULL, arguments);
        raise->symbol = symbol;
        raise->can_fail = true;
    }
}

void raise_message_if(Value *test, int code, const char *message) {
    raise_if(test, "mochi_raise", OPERANDS(READ(value_int(code)), READ(value_string(name_of(message)))));
}
