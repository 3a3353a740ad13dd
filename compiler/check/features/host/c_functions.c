// Gives a function of a C library its C types, and makes the primitive that emit/glue/ will write.
#include "check/features/host/host.h"
#include "typed/foreign.h"

#include <string.h>

#include "check/calls/calls.h"
#include "check/functions/functions.h"
#include "check/names/names.h"

typedef struct {
    const char *name, *seen_as;
    CValue value;
} SizedType;

// These names are types only in the declaration of a C function or variable.
static const SizedType sized_types[] = {
    {"int8", "int", {C_VALUE_NARROW_INT, "signed char", "mochi_int", .least = INT8_MIN, .most = INT8_MAX}},
    {"int16", "int", {C_VALUE_NARROW_INT, "short", "mochi_int", .least = INT16_MIN, .most = INT16_MAX}},
    {"int32", "int", {C_VALUE_NARROW_INT, "int", "mochi_int", .least = INT32_MIN, .most = INT32_MAX}},
    {"uint8", "int", {C_VALUE_NARROW_INT, "unsigned char", "mochi_int", .least = 0, .most = UINT8_MAX}},
    {"uint16", "int", {C_VALUE_NARROW_INT, "unsigned short", "mochi_int", .least = 0, .most = UINT16_MAX}},
    {"uint32", "int", {C_VALUE_NARROW_INT, "unsigned", "mochi_int", .least = 0, .most = UINT32_MAX}},
    {"float32", "float", {C_VALUE_SCALAR, "float", "double", .least = 0, .most = 0}},
};

static const SizedType *find_sized_type(const AstType *ast) {
    if (!ast || ast->kind != AST_TYPE_NAMED || ast->named.package.name) return NULL;
    for (int i = 0; i < COUNT_OF(sized_types); i++) {
        if (!strcmp(sized_types[i].name, ast->named.name.name)) return &sized_types[i];
    }
    return NULL;
}

// The `T` of `out<T>`, `inout<T>` or `ref<T>`, or null.
static AstType *marked(const AstType *ast, const char *mark) {
    bool has_mark = ast && ast->kind == AST_TYPE_NAMED && !ast->named.package.name && ast->named.arguments.count == 1 &&
                    !strcmp(ast->named.name.name, mark) && !find_type(ast->named.name.name);
    return has_mark ? ast->named.arguments.items[0] : NULL;
}

static AstType *given_back(const AstType *ast) { return marked(ast, "out") ?: marked(ast, "inout"); }

static AstType *as_mochi_type(AstType *ast) {
    const SizedType *sized = find_sized_type(ast);
    if (sized) return named_ast_type((AstName){0}, (AstName){name_of(sized->seen_as), ast->span});
    if (!ast || ast->kind != AST_TYPE_FUNCTION) return ast;
    AstType *callback = NEW(AstType, AST_TYPE_FUNCTION, .span = ast->span);
    callback->function.result =
        as_mochi_type(ast->function.result) ?: named_ast_type((AstName){0}, (AstName){name_of("unit"), ast->span});
    FOR_EACH (parameter, ast->function.parameters)
        VEC_PUSH(callback->function.parameters, as_mochi_type(marked(parameter, "ref") ?: parameter));
    return callback;
}

AstFunction *with_mochi_types(const AstFunction *ast) {
    AstFunction *copy = arena_copy(ast, sizeof *ast);
    copy->result = as_mochi_type(ast->result);
    copy->parameters = (AstParameters){0};
    AstFields results = {0};
    FOR_EACH (parameter, ast->parameters) {
        bool is_out = marked(parameter.type, "out"), is_given_back = given_back(parameter.type);
        parameter.type = as_mochi_type(given_back(parameter.type) ?: parameter.type);
        if (is_given_back) VEC_PUSH(results, (AstField){.name = parameter.name, .type = parameter.type});
        if (!is_out) VEC_PUSH(copy->parameters, parameter);
    }
    if (!results.count) return copy;
    if (copy->result)
        VEC_PUSH(results, (AstField){.name = {name_of("result"), ast->result->span}, .type = copy->result});
    copy->result = NEW(AstType, AST_TYPE_RECORD, ast->span, .fields = results);
    return copy;
}

static CValue c_value(CValueKind kind, const char *c_type, const char *mochi_type) {
    return (CValue){.kind = kind, .c_type = c_type, .mochi_type = mochi_type};
}

static CValue plain_c_value(Type *type, const AstType *written, bool is_result, Span span) {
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
    if (type->kind == TYPE_LIST && !is_result && (element == TYPE_INT || element == TYPE_FLOAT || element == TYPE_BYTE))
        return c_value(C_VALUE_ARRAY, "const void *", "mochi_list *");
    if (type->kind != TYPE_INVALID && !(type->kind == TYPE_UNIT && is_result))
        diag(DIAG_BAD_C_TYPE, written ? written->span : span, "a C function cannot %s `%s`",
             is_result ? "return" : "take", type_text(type));
    return c_value(C_VALUE_VOID, "void", "void");
}

static CValue check_c_value(Type *type, const AstType *written, bool is_result, Span span) {
    CValue value = plain_c_value(type, written, is_result, span);
    value.type = type;
    return value;
}

static CValue check_callback(Type *type, const AstType *written) {
    Foreign *callback =
        NEW(Foreign, .result = check_c_value(type->result, written->function.result, true, written->span));
    if (type->result->kind == TYPE_STRING || type->result->kind == TYPE_OPTIONAL)
        diag(DIAG_BAD_C_TYPE, written->span, "a callback cannot return `%s`", type_text(type->result));
    FOR_EACH (parameter, written->function.parameters) {
        Type *seen_as = type->arguments.items[parameter_index];
        CValue value = check_c_value(seen_as, marked(parameter, "ref") ?: parameter, false, parameter->span);
        value.is_indirect = marked(parameter, "ref");
        if (value.kind == C_VALUE_ARRAY || (is_handle(seen_as) && seen_as->kind == TYPE_OPTIONAL))
            diag(DIAG_BAD_C_TYPE, parameter->span, "a callback cannot take `%s`", type_text(seen_as));
        VEC_PUSH(callback->parameters, value);
    }
    return (CValue){C_VALUE_CALLBACK, "void *", "mochi_closure", .type = type, .callback = callback};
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

// One call of a wrapper, as it is put together.
typedef struct {
    Foreign *foreign;
    Exprs statements, arguments;
    Table results; // the name of a field of the result -> its value, once the call has run
} CCall;

// What C writes into is a list that nothing else owns.
static void add_written_argument(CCall *call, AstParameter written, Type *type, Expr *initial) {
    Span span = written.name.span;
    CValue value = check_c_value(type, given_back(written.type), false, span);
    bool is_array = value.kind == C_VALUE_ARRAY, is_text = value.kind == C_VALUE_STRING;
    if (initial ? is_text || value.kind == C_VALUE_OPTIONAL_STRING : is_array)
        diag(DIAG_BAD_C_TYPE, written.type->span, "C needs room to write into: pass it as `inout<%s>`",
             is_array ? type_text(type) : "bytes");
    Type *held = is_handle(type) ? type_basic(TYPE_INT) : is_text ? type_optional(type) : type;
    Expr *first = !initial ? build_zero(held, span) : is_handle(type) ? address_of(initial) : initial;
    Expr *room = is_array ? first : BUILD(EXPR_LIST, type_list(held), span, first);
    room = build_temporary(checker()->at.function, CALL_PRELUDE("mochi_c_scratch", span, room), &call->statements);
    Expr *last = is_array ? clone_expr(room) : BUILD(EXPR_INDEX, held, span, clone_expr(room), build_int(0, span));
    if (is_handle(type)) last = pointer_at(last, type, call->foreign->symbol);
    if (is_text) last = CALL_PRELUDE("c_text", span, last, build_string(call->foreign->symbol, span));
    table_put(&call->results, written.name.name, last);
    value.is_indirect = !is_array;
    VEC_PUSH(call->foreign->parameters, value);
    VEC_PUSH(call->arguments, room);
}

static void add_argument(CCall *call, AstParameter written, Expr *value) {
    if (written.is_variadic) diag(DIAG_BAD_C_TYPE, written.name.span, "a variadic C function cannot be called");
    bool is_callback = written.type && written.type->kind == AST_TYPE_FUNCTION && value->type->kind == TYPE_FUNCTION;
    VEC_PUSH(call->foreign->parameters, is_callback
                                            ? check_callback(value->type, written.type)
                                            : check_c_value(value->type, written.type, false, written.name.span));
    VEC_PUSH(call->arguments, is_handle(value->type) ? address_of(value) : value);
}

static Type *type_of_part(Type *record, Name name) {
    int index = find_field(type_fields(record), name);
    return index < 0 ? type_basic(TYPE_UNIT) : type_fields(record).items[index].type;
}

static Expr *call_wrapper(const CCall *call, Type *result, Span span) {
    Function *wrapper = new_wrapper(call->foreign, result, span);
    Context outer = enter_function(wrapper);
    FOR_EACH (argument, call->arguments) {
        add_parameter((AstName){.span = span}, argument->type);
        if (argument->type->kind == TYPE_FUNCTION) wrapper->effects |= EFFECT_CALL;
    }
    checker()->at = outer;
    Expr *made = build_call(wrapper, call->arguments, span);
    return is_handle(result) ? pointer_at(made, result, call->foreign->symbol) : made;
}

Expr *build_c_call(const Extern *external, const Function *declared) {
    Span span = declared->span;
    AstNames path = external->ast->path;
    if (path.count > 2) diag(DIAG_BAD_EXTERN, path.items[2].span, "a C library's names have no parts");
    if (type_holds(declared->result, TYPE_INVALID)) return build_invalid(span);
    CCall call = {.foreign = NEW(Foreign, FOREIGN_C, .library = external->module->path, .symbol = VEC_LAST(path).name,
                                 .is_variable = external->ast->kind == AST_EXTERN_VARIABLE,
                                 .is_linked = external->module->is_beside)};
    int passed = 0;
    bool gives_record = false;
    FOR_EACH (written, external->signature->parameters) {
        Expr *value = marked(written.type, "out") ? NULL : build_variable(declared->parameters.items[passed++], span);
        gives_record |= given_back(written.type) != NULL;
        if (given_back(written.type))
            add_written_argument(&call, written, type_of_part(declared->result, written.name.name), value);
        else
            add_argument(&call, written, value);
    }
    const AstType *written_result = external->signature->result;
    Type *result = !gives_record    ? declared->result
                   : written_result ? type_of_part(declared->result, name_of("result"))
                                    : type_basic(TYPE_UNIT);
    call.foreign->result = check_c_value(result, written_result, true, span);
    Expr *made = call_wrapper(&call, result, span);
    if (!gives_record) return made;
    if (written_result)
        table_put(&call.results, name_of("result"), build_temporary(checker()->at.function, made, &call.statements));
    else
        VEC_PUSH(call.statements, made);
    Exprs fields = {0};
    FOR_EACH (field, type_fields(declared->result)) VEC_PUSH(fields, table_get(&call.results, field.name));
    return build_sequence(call.statements, build_node(EXPR_RECORD, declared->result, span, fields));
}
