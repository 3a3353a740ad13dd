// Finds what a call calls.
#include "check/calls/calls.h"
#include "check/calls/member.h"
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

Call new_call(const AstExpr *ast, AstName callee, Expr *receiver, Type *hint) {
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
    if (is_partial) return call_in_part(operands, (AstName){call->callee.name, call->span});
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
    Expr *of_task = check_task_word(ast, hint);
    if (of_task) return of_task;
    Call call = new_call(ast, name, NULL, hint);
    if (is_builtin(name)) return call_builtin(&call);
    report_unknown_name(name);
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

Expr *check_assigned_value(const AstExpr *ast, Type *hint) {
    const AstExpr *callee = ast->kind == AST_EXPR_CALL ? ast->call.callee : NULL;
    AstName name = {name_of("add"), ast->span};
    if (!callee || callee->kind != AST_EXPR_NAME || callee->name != name.name || ast->call.arguments.count != 2 ||
        find_function(name, 2) || has_placeholder(ast))
        return check_expr(ast, hint);
    Call call = new_call(ast, name, NULL, hint);
    if (!check_plain_arguments(&call)) return build_invalid(ast->span);
    Expr *set = as_value(check_argument(&call, 0, hint));
    if (is_empty_braces(set->type)) set = coerce(set, type_set(type_basic(TYPE_UNKNOWN)));
    if (!is_kind(set, TYPE_SET) && !is_dynamic(set->type)) return report_not_collection(set, "add to");
    Expr *member = check_argument(&call, 1, set->type->key);
    if (is_dynamic(set->type)) return CALL_PRELUDE("any_with_member", ast->span, set, member);
    Type *key = set->type->key, *given = stored_type(member, key);
    if (is_open(set)) key = join_types(key, given);
    return call_prelude("with_member", VEC_OF(Types, key), VEC_OF(Exprs, coerce(set, type_set(key)), member),
                        ast->span);
}

Expr *check_call(const AstExpr *ast, Type *hint) {
    const AstExpr *callee = ast->call.callee;
    if (has_placeholder(ast)) return check_call_with_placeholders(ast, hint);
    if (callee->kind == AST_EXPR_NAME) return call_name(ast, hint);
    if (callee->kind == AST_EXPR_FIELD) return call_field(ast, hint);
    Call call = new_call(ast, (AstName){name_of("fun"), callee->span}, NULL, hint);
    return call_value(check_expr(callee, NULL), &call);
}
