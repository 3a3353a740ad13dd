// Finds what a call calls.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "typed/footprint.h"
#include "typed/variables.h"

static Call new_call(const AstExpr *ast, AstName callee, Expr *receiver, Type *hint) {
    Call call = {
        .callee = callee, .span = ast->span, .type_arguments = resolve_types(ast->call.type_arguments), .hint = hint};
    if (receiver) VEC_PUSH(call.arguments, (Argument){.value = receiver});
    FOR_EACH (argument, ast->call.arguments)
        VEC_PUSH(call.arguments,
                 (Argument){.ast = argument.value, .name = argument.name, .is_spread = argument.is_spread});
    return call;
}

bool check_plain_arguments(Call *call) {
    FOR_EACH (argument, call->arguments) {
        if (!argument.name.name && !argument.is_spread) continue;
        diag(DIAG_BAD_ARGUMENT, argument.ast->span, "`%s` takes no %s arguments", call->callee.name,
             argument.is_spread ? "spread" : "named");
        abandon_call(call);
        return false;
    }
    return true;
}

static Expr *report_not_callable(Expr *callee, Call *call) {
    Diag *report = diag(DIAG_NOT_CALLABLE, callee->span, "cannot call a value of `%s`", type_text(callee->type));
    if (callee->kind == EXPR_VARIABLE) label_declaration(report, callee->variable->span, callee->variable->name);
    bool is_piped = call->span.start < callee->span.start && call->arguments.count == 1;
    if (is_piped && (is_kind(callee, TYPE_INT) || is_kind(callee, TYPE_BOOL)))
        diag_help(report,
                  "`a | f` means `f(a)`. Bits are joined by `bits.or(a, b)` of \"std/bits\", and conditions by `||`");
    if (is_kind(callee, TYPE_LIST) || type_is_map(callee->type)) diag_help(report, "an index is written in `[ ]`");
    return abandon_call(call);
}

// A function that calls its first parameter with the others, so that the first few can be bound.
static Function *new_caller(Type *callee, const Call *call) {
    Function *caller = new_function(call->callee.name, callee->result, call->span);
    Context outer = enter_function(caller);
    AstName unnamed = {NULL, call->span};
    Exprs operands = VEC_OF(Exprs, build_variable(add_parameter(unnamed, callee), call->span));
    FOR_EACH (type, callee->arguments) VEC_PUSH(operands, build_variable(add_parameter(unnamed, type), call->span));
    caller->body = build_return(build_node(EXPR_CALL_VALUE, callee->result, call->span, operands), call->span);
    checker()->at = outer;
    return caller;
}

// The library leaves its input alone, whatever a callback does with a part of it.
static Expr *shielded(Expr *argument) {
    const Function *function = checker()->at.function;
    Variable *root = place_root(argument);
    if (!function->is_library || !root || !has_variable(function->parameters, root)) return argument;
    return BUILD(EXPR_BLOCK, argument->type, argument->span, argument);
}

Expr *call_value(Expr *callee, Call *call) {
    callee = unwrapped(callee);
    Type *type = callee->type;
    if (type->kind == TYPE_INVALID) return abandon_call(call);
    if (type->kind != TYPE_FUNCTION && !is_dynamic(type)) return report_not_callable(callee, call);
    if (!check_plain_arguments(call)) return build_invalid(call->span);
    bool is_partial = call->arguments.count > 0 && call->arguments.count < type->arguments.count;
    if (type->kind == TYPE_FUNCTION && !is_partial &&
        !check_argument_count(call, type->arguments.count, type->arguments.count))
        return build_invalid(call->span);

    Exprs operands = VEC_OF(Exprs, is_dynamic(type) ? to_any(callee) : callee);
    for (int i = 0; i < call->arguments.count; i++) {
        Type *parameter = is_dynamic(type) ? type_basic(TYPE_ANY) : type->arguments.items[i];
        VEC_PUSH(operands, shielded(coerce_argument(check_argument(call, i, parameter), parameter, (Reason){0})));
    }
    if (is_partial) return build_closure(new_caller(type, call), operands, call->span);
    Expr *result =
        build_node(EXPR_CALL_VALUE, is_dynamic(type) ? dynamic_result(type) : type->result, call->span, operands);
    note_call(result);
    return result;
}

static Expr *call_symbol(Symbol *symbol, AstName name, const AstExpr *ast, Type *hint) {
    if (symbol->kind == SYMBOL_HOST) return check_host_use(symbol, ast, hint);
    bool is_method = symbol->kind == SYMBOL_FUNCTION && symbol->definition->receiver;
    Expr *self = is_method ? use_symbol(find_value((AstName){name_of("self"), name.span}), name, NULL) : NULL;
    Call call = new_call(ast, name, self, hint);
    if (symbol->kind == SYMBOL_FUNCTION) return call_definition(symbol->definition, &call);
    if (symbol->kind == SYMBOL_VARIANT) return call_variant(symbol, &call);
    return call_value(use_symbol(symbol, name, NULL), &call);
}

// Inside a method `len()`, `len(items)` still means the function.
static Symbol *find_function(AstName name, int argument_count) {
    Symbol *symbol = find_callee(name);
    if (!symbol || symbol->kind != SYMBOL_FUNCTION || !symbol->definition->receiver) return symbol;
    if (argument_count <= symbol->definition->ast->parameters.count) return symbol;
    Scope *inner = checker()->at.scope;
    checker()->at.scope = symbol->definition->scope;
    Symbol *outer = find_callee(name);
    checker()->at.scope = inner;
    return outer || is_builtin(name) ? outer : symbol;
}

static Expr *call_name(const AstExpr *ast, Type *hint) {
    AstName name = {ast->call.callee->name, ast->call.callee->span};
    Symbol *symbol = find_function(name, ast->call.arguments.count);
    if (!symbol && !is_builtin(name)) symbol = find_value(name);
    if (symbol) return call_symbol(symbol, name, ast, hint);
    Call call = new_call(ast, name, NULL, hint);
    if (is_builtin(name)) return call_builtin(&call);
    report_unknown_name(name);
    return abandon_call(&call);
}

static bool has_function_field(Type *type, Name name) {
    int index = type->kind == TYPE_RECORD ? find_field(type_fields(type), name) : -1;
    if (index < 0) return false;
    Type *field = type_fields(type).items[index].type;
    if (field->kind == TYPE_OPTIONAL) field = field->element;
    return field->kind == TYPE_FUNCTION || is_dynamic(field);
}

static bool may_have_field(Type *type, Name name) {
    if (type->kind == TYPE_RECORD) return find_field(type_fields(type), name) >= 0;
    return is_dynamic(type) || type->kind == TYPE_SUM ||
           (type_is_map(type) && (is_dynamic(type->element) || type->element->kind == TYPE_FUNCTION));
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

static Call copy_of_call(Call call, Expr *receiver) {
    Arguments arguments = receiver ? VEC_OF(Arguments, {.value = receiver}) : (Arguments){0};
    FOR_EACH (argument, call.arguments) VEC_PUSH(arguments, (Argument){.value = clone_expr(argument.value)});
    call.arguments = arguments;
    return call;
}

// The builtin of that name if it takes these arguments, and else a field that holds a function.
static Expr *call_without_method(Expr *object, const Call *call) {
    if (is_builtin(call->callee)) {
        int mark = diag_mark();
        Call copy = copy_of_call(*call, clone_expr(object));
        Expr *result = call_builtin(&copy);
        if (diag_mark() == mark) return result;
        diag_rewind(mark);
    }
    Call copy = copy_of_call(*call, NULL);
    return call_value(access_field(object, call->callee, call->span), &copy);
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
        Call copy = copy_of_call(call, build_convert(clone_expr(object), receiver));
        VEC_PUSH(branches, build_type_test(clone_expr(object), receiver, ast->span));
        VEC_PUSH(branches, to_any(call_definition(method, &copy)));
    }
    VEC_PUSH(branches, to_any(call_without_method(object, &call)));
    return build_sequence(statements, build_node(EXPR_IF, type_basic(TYPE_ANY), ast->span, branches));
}

static Expr *call_member(Expr *object, const AstExpr *ast, Type *hint) {
    const AstExpr *callee = ast->call.callee;
    AstName name = callee->field.name;
    object = unwrapped(object);
    Type *type = object->type;
    Definitions candidates =
        type->kind == TYPE_ANY ? methods_for_any(name.name, ast->call.arguments.count) : (Definitions){0};
    if (candidates.count) return call_dynamic_method(object, candidates, ast);

    Definition *method = find_method(type, name.name);
    bool is_function = method || (is_builtin(name) && !has_function_field(type, name.name));
    Call call = new_call(ast, name, is_function ? object : NULL, hint);
    if (type->kind == TYPE_INVALID) return abandon_call(&call);
    if (is_function) return method ? call_definition(method, &call) : call_builtin(&call);
    if (may_have_field(type, name.name)) return call_value(access_field(object, name, callee->span), &call);
    report_unknown_field(object, name, true);
    return abandon_call(&call);
}

static Expr *call_field(const AstExpr *ast, Type *hint) {
    const AstExpr *callee = ast->call.callee;
    Symbol *host = find_host_root(callee);
    if (host) return check_host_use(host, ast, hint);
    Symbol *package = find_package(callee->field.object);
    if (package) {
        Symbol *member = find_member(package, callee->field.name, false);
        if (member) return call_symbol(member, callee->field.name, ast, hint);
        Call call = new_call(ast, callee->field.name, NULL, hint);
        return abandon_call(&call);
    }
    Expr *object = check_expr(callee->field.object, NULL);
    if (!callee->field.is_optional) return call_member(object, ast, hint);
    OptionalChain chain;
    object = begin_optional_chain(&chain, object, "?.");
    return end_optional_chain(&chain, call_member(object, ast, NULL));
}

Expr *check_call(const AstExpr *ast, Type *hint) {
    const AstExpr *callee = ast->call.callee;
    if (callee->kind == AST_EXPR_NAME) return call_name(ast, hint);
    if (callee->kind == AST_EXPR_FIELD) return call_field(ast, hint);
    Call call = new_call(ast, (AstName){name_of("fun"), callee->span}, NULL, hint);
    return call_value(check_expr(callee, NULL), &call);
}
