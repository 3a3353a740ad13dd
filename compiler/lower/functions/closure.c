#include "lower/functions/closure.h"

#include "lower/control/control.h"
#include "lower/functions/call.h"
#include "lower/functions/function.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/runtime_call.h"
#include "lower/values/convert.h"
#include "typed/type_facts.h"

static Value *closure_value(IrFunction *code, Type *type, Values bound) {
    return made(value_make((Value){.kind = VALUE_CLOSURE, .type = type, .function = code, .operands = bound}));
}

static Value *add_bound(const char *name, Type *type) {
    builder()->function->bound++;
    return add_ir_parameter(LOCAL_PLAIN, name_of(name), type)->value;
}

static void add_bound_site(void) {
    builder()->function->bound++;
    lowering()->frame.caller_site = add_site_parameter();
}

// The parameters that a caller of this function type supplies.
static Arguments add_open_parameters(Type *type) {
    builder()->function->is_closure_code = true;
    builder()->function->closure_type = type;
    Arguments arguments = {0};
    FOR_EACH (parameter, type->arguments) {
        bool is_in_out = in_out_mask_of(type) >> parameter_index & 1;
        Value *value =
            add_ir_parameter(is_in_out ? LOCAL_REFERENCE : LOCAL_PLAIN, name_of("argument"), parameter)->value;
        VEC_PUSH(arguments, is_in_out ? (Argument){.place = root_place(value)} : (Argument){.value = value});
    }
    return arguments;
}

static Argument converted_argument(Argument argument, Type *type) {
    if (argument.place) return (Argument){.place = converted_place(argument.place, type)};
    return (Argument){.value = convert(argument.value, type)};
}

static void return_converted(Value *result) {
    if (result->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    lower_return(convert(result, builder()->function->result));
}

static IrFunction *closure_code(Function *function, Type *type, Values bound, Value *site) {
    const char *stem = function->primitive ? function->primitive : declare_function(function)->stem;
    Interrupted interrupted = begin_function(arena_format("%s_closure", stem), type->result);
    lowering()->frame.caller_site = site;
    Variables captured = function->captures;
    Values captures = {0};
    Arguments arguments = {0};
    FOR_EACH (value, bound) {
        bool is_capture = value_index < captured.count;
        if (value == site)
            add_bound_site();
        else if (is_capture)
            VEC_PUSH(captures, add_bound(captured.items[value_index]->name ?: "captured", value->type));
        else
            VEC_PUSH(arguments, (Argument){.value = add_bound("bound", value->type)});
    }
    Arguments open = add_open_parameters(type);
    FOR_EACH (argument, open) {
        const Variable *parameter = function->parameters.items[arguments.count];
        if (parameter->name)
            builder()->function->parameters.items[bound.count + argument_index]->name = parameter->name;
        VEC_PUSH(arguments, converted_argument(argument, parameter->type));
    }
    return_converted(call_function(function, captures, arguments));
    return end_function(interrupted);
}

Value *lower_closure(const Expr *expr) {
    Function *function = expr->function;
    Values given = lower_operands(expr->operands);
    Values bound = {0};
    Variables captured = function->captures;
    FOR_EACH (variable, captured) VEC_PUSH(bound, ir_atom(snapshot(capture_value(variable))));
    FOR_EACH (value, given) VEC_PUSH(bound, ir_atom(snapshot(value)));

    // The library reports its errors where the user named the function.
    bool needs_site = function->is_library || function->primitive;
    Value *site = site_here();
    if (needs_site && !site->is_constant) VEC_PUSH(bound, site);
    Name key = generated_key("closure", function, needs_site ? (void *)expr : expr->type, given.count);
    IrFunction *code = needs_site ? NULL : table_get(&lowering()->generated, key);
    if (!code) code = closure_code(function, expr->type, bound, needs_site || site->is_constant ? site : NULL);
    table_put(&lowering()->generated, key, code);
    return closure_value(code, expr->type, bound);
}

Value *convert_closure(Value *closure, Type *type) {
    Name key = generated_key("convert", closure->type, type, 0);
    IrFunction *code = table_get(&lowering()->generated, key);
    if (!code) {
        Interrupted interrupted = begin_function("converted_closure", type->result);
        Value *inner = add_bound("inner", closure->type);
        add_bound_site();
        Arguments arguments = add_open_parameters(type);
        FOR_EACH (parameter, inner->type->arguments)
            arguments.items[parameter_index] = converted_argument(arguments.items[parameter_index], parameter);
        return_converted(call_closure(inner, arguments));
        code = end_function(interrupted);
        table_put(&lowering()->generated, key, code);
    }
    return closure_value(code, type, VEC_OF(Values, snapshot(closure), site_here()));
}

Value *zero_closure(Type *type) {
    Interrupted interrupted = begin_function("unset_closure", type->result);
    add_open_parameters(type);
    raise_message_if(value_bool(true), ERROR_TYPE, "this function variable was called before it was given a value");
    return closure_value(end_function(interrupted), type, (Values){0});
}

// What mochi_type.call points to.
static IrFunction *dynamic_call(Type *type) {
    Interrupted interrupted = begin_function("call_from_any", type_basic(TYPE_ANY));
    Value *closure = add_ir_parameter(LOCAL_REFERENCE, name_of("function"), type)->value;
    Value *pack = add_ir_parameter(LOCAL_REFERENCE, name_of("arguments"), argument_pack(type->arguments.count))->value;
    lowering()->frame.caller_site = add_site_parameter();
    Arguments arguments = {0};
    FOR_EACH (parameter, type->arguments) {
        VEC_PUSH(arguments,
                 (Argument){.place = converted_place(field_place(root_place(pack), parameter_index), parameter)});
    }
    return_converted(call_closure(closure, arguments));
    return end_function(interrupted);
}

// What mochi_type.adapter points to; its environment is a mochi_adapter_env.
static IrFunction *dynamic_adapter(Type *type) {
    Interrupted interrupted = begin_function("call_into_any", type->result);
    Value *callee = add_bound("function", type_basic(TYPE_ANY));
    add_bound_site();
    Arguments arguments = add_open_parameters(type);
    FOR_EACH (argument, arguments) arguments.items[argument_index] = converted_argument(argument, callee->type);
    return_converted(call_any(callee, arguments, in_out_mask_of(type)));
    return end_function(interrupted);
}

void prepare_dynamic(Type *type) {
    if (table_get(&lowering()->dynamic_types, type)) return;
    table_put(&lowering()->dynamic_types, type, type);
    if (type->kind == TYPE_FUNCTION) {
        IrFunction *call = dynamic_call(type);
        VEC_PUSH(builder()->program->dynamic_functions, (DynamicFunction){type, call, dynamic_adapter(type)});
    }
    Types parts = type_parts(type);
    FOR_EACH (part, parts) prepare_dynamic(part);
}
