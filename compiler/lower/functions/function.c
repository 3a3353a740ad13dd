#include "lower/functions/function.h"

#include "lower/functions/variable.h"
#include "typed/print.h"

static const char *function_stem(const Function *function) {
    if (function == lowering()->program->entry) return "main_program";
    const char *name = function->name ? function_text(function) : "lambda";
    bool is_nested = function->parent && function->parent != lowering()->program->entry;
    const char *outer = is_nested ? function_stem(function->parent) : function->package;
    return arena_format("%s_%s", outer ? outer : "main", name);
}

IrFunction *declare_function(Function *function) {
    IrFunction *result = table_get(&lowering()->functions, function);
    if (result) return result;
    const char *name = function == lowering()->program->entry ? "top level" : function_text(function);
    result = NEW(IrFunction, .stem = function_stem(function), .name = name_of(name), .span = function->span,
                 .result = function->result);
    table_put(&lowering()->functions, function, result);
    VEC_PUSH(lowering()->unlowered, function);
    return result;
}

Local *add_ir_parameter(LocalKind kind, Name name, Type *type) {
    Local *parameter = ir_local(kind, name, type);
    parameter->is_parameter = true;
    VEC_PUSH(builder()->function->parameters, parameter);
    return parameter;
}

Value *add_site_parameter(void) {
    Local *site = add_ir_parameter(LOCAL_PLAIN, name_of("site"), type_basic(TYPE_INT));
    site->is_site = true;
    return site->value;
}

void lower_function(Function *function) {
    ir_start_function(declare_function(function));
    lowering()->frame = (Frame){.source = function};
    if (function->is_library) lowering()->frame.caller_site = add_site_parameter();
    Variables captures = function->captures;
    FOR_EACH (capture, captures) declare_capture(capture);
    FOR_EACH (parameter, function->parameters) declare_parameter(parameter);
    lower_body(function);
}

Interrupted begin_function(const char *stem, Type *result) {
    Interrupted interrupted = {*builder(), lowering()->frame};
    ir_start_function(NEW(IrFunction, .stem = stem, .name = builder()->function->name, .span = builder()->span,
                          .result = result, .is_called_indirectly = true));
    lowering()->frame = (Frame){0};
    return interrupted;
}

IrFunction *end_function(Interrupted interrupted) {
    IrFunction *function = builder()->function;
    *builder() = interrupted.builder;
    lowering()->frame = interrupted.frame;
    return function;
}

Name generated_key(const char *purpose, const void *a, const void *b, int number) {
    uintptr_t words[] = {(uintptr_t)name_of(purpose), (uintptr_t)a, (uintptr_t)b, (uintptr_t)number};
    return name_of_bytes(words, sizeof words);
}
