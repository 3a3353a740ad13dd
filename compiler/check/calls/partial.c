// Calls that leave arguments for later: `between(0, 9)`, `share(_, 4)`, and a function where a curried one is wanted.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/names/names.h"

// It takes a function and some of its arguments. With all of them it makes the call, and else it waits for the rest.
static Function *new_caller(Type *callee, int count, Type *result, AstName name) {
    Span span = name.span;
    Function *caller = new_function(name.name, result, span);
    Context outer = enter_function(caller);
    Exprs operands = VEC_OF(Exprs, build_variable(add_parameter((AstName){NULL, span}, callee), span));
    for (int i = 0; i < count; i++)
        VEC_PUSH(operands, build_variable(add_parameter((AstName){NULL, span}, callee->arguments.items[i]), span));
    Expr *value = count == callee->arguments.count ? build_node(EXPR_CALL_VALUE, callee->result, span, operands)
                                                   : call_in_part(operands, name);
    caller->body = build_return(coerce(value, result), span);
    checker()->at = outer;
    return caller;
}

Expr *call_in_part(Exprs operands, AstName name) {
    Type *callee = operands.items[0]->type;
    return build_closure(new_caller(callee, callee->arguments.count, callee->result, name), operands, name.span);
}

static bool fits_curried(Types parameters, Type *result, Type *curried) {
    int count = curried->arguments.count;
    if (curried->kind != TYPE_FUNCTION || !count || count > parameters.count) return false;
    Types first = {parameters.items, count, 0}, rest = {parameters.items + count, parameters.count - count, 0};
    if (!rest.count) return fits(type_function(first, result), curried);
    return fits(type_function(first, curried->result), curried) && fits_curried(rest, result, curried->result);
}

Expr *curried(Expr *function, Type *type) {
    Type *flat = function->type;
    if (flat->kind != TYPE_FUNCTION || type->kind != TYPE_FUNCTION || type->arguments.count >= flat->arguments.count ||
        !fits_curried(flat->arguments, flat->result, type))
        return NULL;
    Function *caller = new_caller(flat, type->arguments.count, type->result, (AstName){NULL, function->span});
    return build_convert(build_closure(caller, VEC_OF(Exprs, function), function->span), type);
}

// Unless the program has a variable of that name.
static bool is_placeholder(const AstExpr *ast) {
    return ast->kind == AST_EXPR_NAME && ast->name == name_of("_") && !find_value((AstName){ast->name, ast->span});
}

bool has_placeholder(const AstExpr *ast) {
    if (ast->kind != AST_EXPR_CALL) return false;
    FOR_EACH (argument, ast->call.arguments) {
        if (is_placeholder(argument.value)) return true;
    }
    return false;
}

// `f(a, _)` as `fun($1) => f($0, $1)`, where `$0` is computed at once.
typedef struct {
    AstFunction lambda;
    AstExpr call;
    AstExprs values; // what each `$N` stands for; the receiver of a method comes last
} Rewritten;

static AstExpr *stand_for(Rewritten *rewritten, AstExpr *value) {
    VEC_PUSH(rewritten->values, value);
    if (ast_is_constant(value) || value->kind == AST_EXPR_LAMBDA) return value;
    AstName name = {name_of(arena_format("_$%d", rewritten->values.count - 1)), value->span};
    if (is_placeholder(value)) VEC_PUSH(rewritten->lambda.parameters, (AstParameter){.name = name});
    return NEW(AstExpr, .kind = AST_EXPR_NAME, .span = name.span, .name = name.name);
}

static Rewritten *rewrite(const AstExpr *ast) {
    Rewritten *rewritten = NEW(Rewritten, .lambda.span = ast->span, .call = *ast);
    rewritten->lambda.value = &rewritten->call;
    rewritten->call.call.arguments = (AstArguments){0};
    FOR_EACH (argument, ast->call.arguments) {
        argument.value = stand_for(rewritten, argument.value);
        VEC_PUSH(rewritten->call.call.arguments, argument);
    }
    const AstExpr *callee = ast->call.callee;
    if (callee->kind == AST_EXPR_FIELD && !find_package(callee->field.object) && !find_host_root(callee)) {
        rewritten->call.call.callee = arena_copy(callee, sizeof *callee);
        rewritten->call.call.callee->field.object = stand_for(rewritten, callee->field.object);
    }
    return rewritten;
}

// What the callee declares for an argument, or null.
static Type *declared_type(const AstExpr *ast, Type *receiver, int index) {
    const AstExpr *callee = ast->call.callee;
    Symbol *package = callee->kind == AST_EXPR_FIELD ? find_package(callee->field.object) : NULL;
    const Symbol *symbol = package ? table_get(&package->members->values, callee->field.name.name)
                           : callee->kind == AST_EXPR_NAME ? find_callee((AstName){callee->name, callee->span})
                                                           : NULL;
    if (symbol && symbol->kind == SYMBOL_VARIABLE && index < symbol->variable->type->arguments.count)
        return symbol->variable->type->arguments.items[index];
    const Definition *definition = receiver ? find_method(receiver, callee->field.name.name)
                                   : symbol && symbol->kind == SYMBOL_FUNCTION ? symbol->definition
                                                                               : NULL;
    if (!definition) return NULL;
    Name name = ast->call.arguments.items[index].name.name;
    int first = definition->receiver != NULL;
    FOR_EACH (parameter, definition->generic->parameters) {
        if (name ? parameter->name != name : parameter_index != first + index) continue;
        bool is_variadic =
            parameter_index >= first && definition->ast->parameters.items[parameter_index - first].is_variadic;
        return is_variadic || type_holds(parameter->type, TYPE_PARAMETER) ? NULL : parameter->type;
    }
    return NULL;
}

static Type *hold(const AstExpr *ast, const AstExpr *stand_in, Type *hint, Exprs *statements) {
    Expr *value = check_expr(ast, hint);
    if (hint && fits(value->type, hint)) value = coerce(value, hint);
    Variable *held = declare_variable((AstName){stand_in->name, ast->span}, value->type, false);
    held->is_synthetic = true;
    VEC_PUSH(*statements, build_let(held, value));
    return value->type;
}

// In `x | f(5, _)` the placeholder says where `x` goes.
static Expr *check_piped(const AstExpr *ast, Type *hint) {
    AstExpr *call = recall(&ast->call);
    if (!call) {
        remember(&ast->call, call = arena_copy(ast, sizeof *ast));
        call->call.arguments = (AstArguments){0};
        call->call.is_piped = false;
        AstExpr *piped = ast->call.arguments.items[0].value;
        FOR_EACH (argument, ast->call.arguments) {
            if (piped && is_placeholder(argument.value)) argument.value = piped, piped = NULL;
            if (argument_index) VEC_PUSH(call->call.arguments, argument);
        }
    }
    return check_call(call, hint);
}

Expr *check_call_with_placeholders(const AstExpr *ast, Type *hint) {
    if (ast->call.is_piped && !is_placeholder(ast->call.arguments.items[0].value)) return check_piped(ast, hint);
    if (!recall(&ast->call)) remember(&ast->call, rewrite(ast));
    const Rewritten *rewritten = recall(&ast->call);
    if (hint && hint->kind == TYPE_OPTIONAL) hint = hint->element;
    if (hint && (hint->kind != TYPE_FUNCTION || hint->arguments.count != rewritten->lambda.parameters.count))
        hint = NULL;

    push_scope();
    Exprs statements = {0};
    Type *receiver = NULL;
    const AstExpr *callee = rewritten->call.call.callee;
    if (callee != ast->call.callee && callee->field.object != ast->call.callee->field.object)
        receiver = hold(VEC_LAST(rewritten->values), callee->field.object, NULL, &statements);
    Types parameters = {0};
    FOR_EACH (argument, rewritten->call.call.arguments) {
        const AstExpr *written = rewritten->values.items[argument_index];
        Type *type = declared_type(ast, receiver, argument_index);
        if (is_placeholder(written))
            VEC_PUSH(parameters, type ?: hint ? hint->arguments.items[parameters.count] : type_basic(TYPE_ANY));
        else if (argument.value != written)
            hold(written, argument.value, argument.is_spread ? NULL : type, &statements);
    }
    Expr *function = check_lambda(&rewritten->lambda, NULL, type_function(parameters, type_basic(TYPE_UNKNOWN)));
    pop_scope();
    return build_sequence(statements, function);
}
