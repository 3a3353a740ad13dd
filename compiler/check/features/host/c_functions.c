// Gives a function of a C library its C types, and makes the primitive that emit/glue/ will write.
#include "check/features/host/host.h"
#include "typed/foreign.h"

#include <string.h>

#include "check/calls/calls.h"
#include "check/functions/functions.h"

typedef struct {
    const char *name, *seen_as;
    CValue value;
} SizedType;

// These names are types only in the declaration of a C function or variable.
static const SizedType sized_types[] = {
    {"int8", "int", {C_VALUE_NARROW_INT, "signed char", "mochi_int", INT8_MIN, INT8_MAX}},
    {"int16", "int", {C_VALUE_NARROW_INT, "short", "mochi_int", INT16_MIN, INT16_MAX}},
    {"int32", "int", {C_VALUE_NARROW_INT, "int", "mochi_int", INT32_MIN, INT32_MAX}},
    {"uint8", "int", {C_VALUE_NARROW_INT, "unsigned char", "mochi_int", 0, UINT8_MAX}},
    {"uint16", "int", {C_VALUE_NARROW_INT, "unsigned short", "mochi_int", 0, UINT16_MAX}},
    {"uint32", "int", {C_VALUE_NARROW_INT, "unsigned", "mochi_int", 0, UINT32_MAX}},
    {"float32", "float", {C_VALUE_SCALAR, "float", "double", 0, 0}},
};

static const SizedType *find_sized_type(const AstType *ast) {
    if (!ast || ast->kind != AST_TYPE_NAMED || ast->named.package.name) return NULL;
    for (int i = 0; i < COUNT_OF(sized_types); i++) {
        if (!strcmp(sized_types[i].name, ast->named.name.name)) return &sized_types[i];
    }
    return NULL;
}

static AstType *as_mochi_type(AstType *ast) {
    const SizedType *sized = find_sized_type(ast);
    return sized ? named_ast_type((AstName){0}, (AstName){name_of(sized->seen_as), ast->span}) : ast;
}

AstFunction *with_mochi_types(const AstFunction *ast) {
    AstFunction *copy = arena_copy(ast, sizeof *ast);
    copy->result = as_mochi_type(ast->result);
    copy->parameters = (AstParameters){0};
    FOR_EACH (parameter, ast->parameters) {
        parameter.type = as_mochi_type(parameter.type);
        VEC_PUSH(copy->parameters, parameter);
    }
    return copy;
}

static CValue c_value(CValueKind kind, const char *c_type, const char *mochi_type) {
    return (CValue){.kind = kind, .c_type = c_type, .mochi_type = mochi_type};
}

static CValue check_c_value(Type *type, const AstType *written, bool is_result, Span span) {
    const SizedType *sized = find_sized_type(written);
    if (sized) return sized->value;
    if (is_handle(type)) return c_value(C_VALUE_SCALAR, "void *", "mochi_int");
    TypeKind element = type->element ? type->element->kind : TYPE_INVALID;
    switch (type->kind) {
    case TYPE_BOOL: return c_value(C_VALUE_SCALAR, "bool", "bool");
    case TYPE_INT: return c_value(C_VALUE_SCALAR, "int64_t", "mochi_int");
    case TYPE_FLOAT: return c_value(C_VALUE_SCALAR, "double", "double");
    case TYPE_STRING: return c_value(C_VALUE_STRING, "char *", "mochi_str");
    default: break;
    }
    if (type->kind == TYPE_OPTIONAL && element == TYPE_STRING)
        return c_value(C_VALUE_OPTIONAL_STRING, "char *", is_result ? "void" : "const void *");
    if (type->kind == TYPE_LIST && !is_result && (element == TYPE_INT || element == TYPE_FLOAT))
        return c_value(C_VALUE_ARRAY, "const void *", "mochi_list *");
    if (type->kind != TYPE_INVALID && !(type->kind == TYPE_UNIT && is_result))
        diag(DIAG_BAD_C_TYPE, written ? written->span : span, "a C function cannot %s `%s`",
             is_result ? "return" : "take", type_text(type));
    return c_value(C_VALUE_VOID, "void", "void");
}

static Expr *address_of(Expr *pointer) {
    if (pointer->type->kind == TYPE_OPTIONAL) {
        Type *type = pointer->type->element;
        pointer = BUILD(EXPR_COALESCE, type, pointer->span, pointer, build_zero(type, pointer->span));
    }
    return build_field(pointer, 0, pointer->span);
}

static Expr *pointer_at(Expr *address, Type *type, Name symbol) {
    Span span = address->span;
    if (type->kind == TYPE_OPTIONAL)
        return CALL_PRELUDE("c_pointer_or_none", span, BUILD(EXPR_RECORD, type->element, span, address));
    return CALL_PRELUDE("c_pointer", span, BUILD(EXPR_RECORD, type, span, address), build_string(symbol, span));
}

static Function *new_wrapper(Foreign *foreign, Type *result, Span span) {
    Function *wrapper = new_host_function(foreign->symbol, is_handle(result) ? type_basic(TYPE_INT) : result, span);
    wrapper->primitive = name_of(arena_format("mochi_c_wrapper_%d", ++host_state()->c_wrapper_count));
    wrapper->foreign = foreign;
    wrapper->is_library = wrapper->has_effects = true;
    wrapper->effects = EFFECT_IO | EFFECT_FAIL;
    return wrapper;
}

Expr *build_c_call(const Extern *external, const Function *declared) {
    Span span = declared->span;
    AstNames path = external->ast->path;
    if (path.count > 2) diag(DIAG_BAD_EXTERN, path.items[2].span, "a C library's names have no parts");
    Foreign *foreign = NEW(Foreign, FOREIGN_C, .library = external->module->path, .symbol = path.items[1].name,
                           .is_variable = external->ast->kind == AST_EXTERN_VARIABLE,
                           .result = check_c_value(declared->result, external->signature->result, true, span));
    Function *wrapper = new_wrapper(foreign, declared->result, span);
    Context outer = enter_function(wrapper);
    Exprs arguments = {0};
    FOR_EACH (parameter, declared->parameters) {
        AstParameter written = external->signature->parameters.items[parameter_index];
        if (written.is_variadic) diag(DIAG_BAD_C_TYPE, parameter->span, "a variadic C function cannot be called");
        VEC_PUSH(foreign->parameters, check_c_value(parameter->type, written.type, false, parameter->span));
        Expr *value = build_variable(parameter, span);
        VEC_PUSH(arguments, is_handle(value->type) ? address_of(value) : value);
        add_parameter((AstName){.span = span}, VEC_LAST(arguments)->type);
    }
    checker()->at = outer;
    Expr *call = build_call(wrapper, arguments, span);
    return is_handle(declared->result) ? pointer_at(call, declared->result, foreign->symbol) : call;
}
