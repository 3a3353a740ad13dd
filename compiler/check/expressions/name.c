// A name as a value.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "support/compile_limits.h"

Symbol *find_package(const AstExpr *ast) {
    Symbol *symbol = ast->kind == AST_EXPR_NAME ? find_value((AstName){ast->name, ast->span}) : NULL;
    return symbol && symbol->kind == SYMBOL_PACKAGE ? symbol : NULL;
}

Symbol *find_host_root(const AstExpr *ast) {

    for (int i = 0; i < LIMIT_FOREIGN_PATH && ast->kind == AST_EXPR_FIELD; i++) ast = ast->field.object;
    Symbol *symbol = ast->kind == AST_EXPR_NAME ? find_value((AstName){ast->name, ast->span}) : NULL;
    return symbol && symbol->kind == SYMBOL_HOST ? symbol : NULL;
}

// A function that passes its parameters on. Checking that call picks the overload and the type arguments.
static Expr *forwarder(AstName name, Symbol *callee, Type *receiver, Types parameters) {
    Function *function = new_function(name.name, NULL, name.span);
    Context outer = enter_function(function);
    Call call = {.callee = name, .span = name.span};
    Types types = receiver ? VEC_OF(Types, receiver) : (Types){0};
    FOR_EACH (type, parameters) VEC_PUSH(types, type);
    FOR_EACH (type, types) {
        Variable *parameter = add_parameter((AstName){NULL, name.span}, type);
        VEC_PUSH(call.arguments, (Argument){.value = build_variable(parameter, name.span)});
    }
    Expr *result = !callee                          ? call_builtin(&call)
                   : callee->kind == SYMBOL_VARIANT ? call_variant(callee, &call)
                                                    : call_definition(callee->definition, &call);
    function->result = result->type;
    function->body = build_return(result, name.span);
    checker()->at = outer;
    return is_kind(result, TYPE_INVALID) ? result : build_closure(function, (Exprs){0}, name.span);
}

static Expr *report_unknown_signature(AstName name, Type *hint) {
    if (hint && hint->kind == TYPE_INVALID) return build_invalid(name.span);
    Diag *report =
        diag(DIAG_TYPE_PARAMETER_UNKNOWN, name.span, "`%s` takes many types, and nothing here says which", name.name);
    diag_help(report, "call it in a lambda with typed parameters, such as `fun(x: int) => %s(x)`", name.name);
    return build_invalid(name.span);
}

static bool is_function_hint(const Type *hint) { return hint && hint->kind == TYPE_FUNCTION; }

Expr *function_value(AstName name, Definition *definition, Expr *receiver, Type *hint) {
    Exprs bound = receiver ? VEC_OF(Exprs, receiver) : (Exprs){0};
    if (!definition->ast->type_parameters.count && !definition->is_primitive) {
        Types arguments = receiver ? receiver->type->arguments : (Types){0};
        return build_closure(instantiate_at(definition, arguments, name.span), bound, name.span);
    }
    Types parameters = {0};
    if (is_function_hint(hint))
        parameters = hint->arguments;
    else if (definition->ast->type_parameters.count)
        return report_unknown_signature(name, hint);
    else
        parameters = build_closure(definition->generic, bound, name.span)->type->arguments;
    Symbol callee = {.kind = SYMBOL_FUNCTION, .definition = definition};
    Expr *value = forwarder(name, &callee, receiver ? receiver->type : NULL, parameters);
    return value->kind == EXPR_FUNCTION ? build_closure(value->function, bound, name.span) : value;
}

static Expr *builtin_value(AstName name, Type *hint) {
    mention_builtin(name);
    if (is_function_hint(hint)) return forwarder(name, NULL, NULL, hint->arguments);
    Symbol *overloads = find_prelude_function(name.name, is_library_span(name.span));
    if (!overloads || overloads->earlier) return report_unknown_signature(name, hint);
    return function_value(name, overloads->definition, NULL, hint);
}

static Expr *variant_value(Symbol *symbol, AstName name, Type *hint) {
    symbol = variant_for(symbol, hint);
    bool has_fields = symbol->variant.sum->variants.items[symbol->variant.index].fields.count > 0;
    if (has_fields && is_function_hint(hint)) return forwarder(name, symbol, NULL, hint->arguments);
    return call_variant(symbol, &(Call){.callee = name, .span = name.span, .hint = hint});
}

Expr *use_symbol(Symbol *symbol, AstName name, Type *hint) {
    switch (symbol->kind) {
    case SYMBOL_VARIABLE: note_use(symbol->variable); return narrowed(build_variable(symbol->variable, name.span));
    case SYMBOL_EXPRESSION: {
        Expr *value = clone_expr(symbol->expression);
        value->span = name.span;
        return narrowed(value);
    }
    case SYMBOL_FUNCTION: {
        Symbol *self = symbol->definition->receiver ? find_value((AstName){name_of("self"), name.span}) : NULL;
        return function_value(name, symbol->definition, self ? use_symbol(self, name, NULL) : NULL, hint);
    }
    case SYMBOL_VARIANT: return variant_value(symbol, name, hint);
    default:
        diag(DIAG_NOT_A_VALUE, name.span, "`%s` is %s, not a value", name.name,
             symbol->kind == SYMBOL_PACKAGE ? "a package" : "a declaration");
        return build_invalid(name.span);
    }
}

Expr *check_name(const AstExpr *ast, Type *hint) {
    AstName name = {ast->name, ast->span};
    Symbol *symbol = find_value(name);
    if (symbol) return symbol->kind == SYMBOL_HOST ? check_host_use(symbol, ast, hint) : use_symbol(symbol, name, hint);
    return is_builtin(name) ? builtin_value(name, hint) : report_unknown_name(name);
}
