#include "check/calls/member.h"

#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/index/index.h"
#include "check/names/names.h"
#include "check/report.h"
#include "support/diag.h"
#include "typed/build.h"
#include "typed/footprint.h"

static bool may_be_called(Type *field) {
    if (field->kind == TYPE_OPTIONAL) field = field->element;
    return field->kind == TYPE_FUNCTION || is_dynamic(field);
}

static bool has_function_among(Fields fields, Name name) {
    int index = find_field(fields, name);
    return index >= 0 && may_be_called(fields.items[index].type);
}

static bool may_have_function(Type *type, Name name) {
    if (type->kind == TYPE_RECORD) return has_function_among(type_fields(type), name);
    for (int i = 0; type->kind == TYPE_SUM && i < type_variants(type).count; i++) {
        if (has_function_among(type_variants(type).items[i].fields, name)) return true;
    }
    return is_dynamic(type) ||
           (type_is_map(type) && (is_dynamic(type->element) || type->element->kind == TYPE_FUNCTION));
}

static bool is_plain_function(const Symbol *symbol) {
    return symbol && symbol->kind == SYMBOL_FUNCTION && !symbol->definition->receiver;
}

// One that is visible here, or else one that the package of the object's type exports.
static Symbol *function_for(const Type *type, AstName name) {
    Symbol *symbol = find_callee(name);
    if (is_plain_function(symbol) ||
        (symbol && symbol->kind == SYMBOL_VARIABLE && symbol->variable->type->kind == TYPE_FUNCTION))
        return symbol;
    FOR_EACH (package, checker()->ast->packages) {
        const Scope *scope = type->declaration ? table_get(&checker()->package_scopes, package) : NULL;
        const Symbol *declared = scope ? table_get(&scope->types, type->declaration->name) : NULL;
        if (!declared || !declared->type.type || declared->type.type->declaration != type->declaration) continue;
        symbol = table_get(&scope->values, name.name);
        if (is_plain_function(symbol) && symbol->is_exported) return symbol;
    }
    return NULL;
}

static Expr *call_function(Symbol *symbol, Call *call) {
    return symbol->kind == SYMBOL_FUNCTION ? call_definition(symbol->definition, call)
                                           : call_value(use_symbol(symbol, call->callee, NULL), call);
}

// Null, and no error, unless the function or else the builtin takes these arguments.
static Expr *try_call(Symbol *function, Call call) {
    int mark = diag_mark(), errors = diag_error_count();
    Expr *result = function ? call_function(function, &call) : call_builtin(&call);
    if (diag_error_count() == errors) return result;
    diag_rewind(mark);
    return NULL;
}

// `any` may hold a record with a method of this name, so each type that has one is tried before the other meanings.
static Definitions methods_for_any(Name name, int argument_count) {
    Definitions found = {0};
    FOR_EACH (method, checker()->all_methods) {
        const AstFunction *ast = method->ast;
        if (ast->name.name == name && ast->parameters.count == argument_count &&
            !method->generic->type_arguments.count && !method->parent)
            VEC_PUSH(found, method);
    }
    return found;
}

static Call copy_of_call(Call call, const Expr *receiver) {
    Arguments arguments = receiver ? VEC_OF(Arguments, {.value = clone_expr(receiver)}) : (Arguments){0};
    FOR_EACH (argument, call.arguments) VEC_PUSH(arguments, (Argument){.value = clone_expr(argument.value)});
    call.arguments = arguments;
    return call;
}

// The builtin of that name if it takes these arguments, else a field that holds a function, else any function.
static Expr *call_without_method(Expr *object, const Call *call) {
    Expr *result = is_ruling_builtin(call->callee) ? try_call(NULL, copy_of_call(*call, object)) : NULL;
    if (result) return result;
    Symbol *function = function_for(object->type, call->callee);
    if (function || is_builtin(call->callee)) result = try_call(function, copy_of_call(*call, object));
    Call copy = copy_of_call(*call, NULL);
    Expr *of_field = call_value(access_field(clone_expr(object), call->callee, call->span), &copy);
    if (!result || result->kind == EXPR_FUNCTION) return of_field;
    Expr *has_field =
        CALL_PRELUDE("has_function_named", call->span, to_any(object), build_string(call->callee.name, call->span));
    return build_if(has_field, to_any(of_field), to_any(result), call->span);
}

static Expr *call_dynamic_method(Expr *object, Definitions methods, const AstExpr *ast) {
    Exprs statements = {0}, branches = {0};
    Call call = new_call(ast, ast->call.callee->field.name, NULL, NULL);
    if (!check_plain_arguments(&call)) return build_invalid(ast->span);
    bool may_change = false;
    for (int i = 0; i < call.arguments.count; i++) may_change |= !changes_nothing(check_argument(&call, i, NULL));
    object = evaluated_argument(object, may_change, &statements);
    FOR_EACH (argument, call.arguments)
        call.arguments.items[argument_index].value =
            evaluated_argument(to_any(argument.value), may_change, &statements);
    FOR_EACH (method, methods) {
        Type *receiver = method->generic->receiver;
        Call copy = copy_of_call(call, build_convert(object, receiver));
        VEC_PUSH(branches, build_type_test(clone_expr(object), receiver, ast->span));
        VEC_PUSH(branches, to_any(call_definition(method, &copy)));
    }
    VEC_PUSH(branches, to_any(call_without_method(object, &call)));
    return build_sequence(statements, build_node(EXPR_IF, type_basic(TYPE_ANY), ast->span, branches));
}

Expr *call_member(Expr *object, const AstExpr *ast, Type *hint) {
    AstName name = ast->call.callee->field.name;
    offer_members(name, object->type);
    object = unwrapped(object);
    Type *type = object->type;
    Call call = new_call(ast, name, object, hint);
    if (type->kind == TYPE_INVALID) return abandon_call(&call);
    Definition *method = find_method(type, name.name);
    if (method) return call_definition(method, &call);

    bool has_field = may_have_function(type, name.name);
    bool is_ruled = is_ruling_builtin(name) && !(has_field && type->kind == TYPE_RECORD);
    Definitions methods =
        type->kind == TYPE_ANY ? methods_for_any(name.name, ast->call.arguments.count) : (Definitions){0};
    bool may_be_function = type->kind == TYPE_ANY && !is_ruled && (is_builtin(name) || function_for(type, name));
    if (methods.count || may_be_function) return call_dynamic_method(object, methods, ast);
    if (has_field && !is_ruled) {
        call = new_call(ast, name, NULL, hint);
        return call_value(access_field(object, name, ast->call.callee->span), &call);
    }
    Symbol *function = function_for(type, name);
    Expr *result = function && is_ruled ? try_call(NULL, new_call(ast, name, object, hint)) : NULL;
    if (result) return result;
    if (function) return call_function(function, &call);
    if (is_builtin(name)) return call_builtin(&call);
    if (type->kind == TYPE_RECORD && find_field(type_fields(type), name.name) >= 0) {
        call = new_call(ast, name, NULL, hint);
        return call_value(access_field(object, name, ast->call.callee->span), &call);
    }
    report_unknown_field(object, name, true);
    return abandon_call(&call);
}
