#include "flow/function_values.h"

#include "typed/exports.h"
#include "typed/place.h"
#include "typed/walk.h"
#include "types/layout.h"

static bool finds_function(Type *type, Table *seen) {
    if (type->kind == TYPE_FUNCTION || type->kind == TYPE_ANY) return true;
    if (table_get(seen, type)) return false;
    table_put(seen, type, type);
    Types parts = type_parts(type);
    FOR_EACH (part, parts) {
        if (finds_function(part, seen)) return true;
    }
    return false;
}

static bool may_hold_function(FunctionValues *values, Type *type) {
    bool *known = table_get(&values->holding_types, type);
    if (!known) table_put(&values->holding_types, type, known = NEW(bool, finds_function(type, &(Table){0})));
    return *known;
}

static Exprs *set_of(FunctionValues *values, const void *holder) {
    Exprs *set = table_get(&values->sets, holder);
    if (!set) table_put(&values->sets, holder, set = NEW(Exprs, 0));
    return set;
}

static bool add_all(Exprs *set, Exprs more) {
    int count = set->count;
    FOR_EACH (value, more) {
        int at = 0;
        while (at < count && set->items[at] != value) at++;
        if (at == count) VEC_PUSH(*set, value);
    }
    return set->count > count;
}

static void flow_into(FunctionValues *values, const void *holder, Exprs more) {
    if (holder && more.count) values->has_grown |= add_all(set_of(values, holder), more);
}

// Two holders that are no node of the tree: what goes through channels, and what tasks give.
static const void *sent_holder(const FunctionValues *values) { return &values->sets; }
static const void *awaited_holder(const FunctionValues *values) { return &values->holding_types; }

Exprs functions_in_variable(FunctionValues *values, const Variable *variable) { return *set_of(values, variable); }
Exprs functions_in_result(FunctionValues *values, const Function *function) { return *set_of(values, function); }
Exprs functions_bound_by(FunctionValues *values, const Expr *closure) { return *set_of(values, closure); }
Exprs functions_sent(FunctionValues *values) { return *set_of(values, sent_holder(values)); }

static Exprs evaluate(FunctionValues *values, Expr *expr);

static void pass(FunctionValues *values, const Variable *parameter, const Expr *argument, Exprs held) {
    if (may_hold_function(values, parameter->type)) flow_into(values, parameter, held);
    if (parameter->is_in_out) flow_into(values, place_root(argument), functions_in_variable(values, parameter));
}

static Exprs all_operands(FunctionValues *values, Expr *expr) {
    Exprs held = {0};
    FOR_EACH (operand, expr->operands) add_all(&held, evaluate(values, operand));
    return held;
}

static Exprs evaluate_primitive(FunctionValues *values, Expr *call) {
    Exprs held = all_operands(values, call);
    Name name = call->function->primitive;
    if (name == name_of("mochi_task_send") || name == name_of("mochi_task_emit"))
        flow_into(values, sent_holder(values), held);
    if (name == name_of("mochi_task_succeed")) flow_into(values, awaited_holder(values), held);
    if (name == name_of("mochi_task_received")) return functions_sent(values);
    if (name == name_of("mochi_task_await")) return *set_of(values, awaited_holder(values));
    return name == name_of("mochi_task_start") ? (Exprs){0} : held;
}

static Exprs evaluate_call(FunctionValues *values, Expr *expr) {
    Function *function = expr->function;
    if (expr->kind == EXPR_CALL && function->primitive) return evaluate_primitive(values, expr);
    FOR_EACH (operand, expr->operands) {
        Exprs held = evaluate(values, operand);
        pass(values, function->parameters.items[operand_index], operand, held);
        if (expr->kind == EXPR_FUNCTION) flow_into(values, expr, held);
    }
    return expr->kind == EXPR_CALL ? functions_in_result(values, function) : VEC_OF(Exprs, expr);
}

static Exprs evaluate_call_of_value(FunctionValues *values, Expr *call) {
    Exprs callees = evaluate(values, call->operands.items[0]), results = {0};
    int given = call->operands.count - 1;
    Exprs *arguments = NEW_ARRAY(Exprs, given + 1);
    for (int i = 0; i < given; i++) arguments[i] = evaluate(values, call->operands.items[i + 1]);
    FOR_EACH (callee, callees) {
        Variables parameters = callee->function->parameters;
        int bound = callee->operands.count;
        if (parameters.count != bound + given) continue;
        for (int i = 0; i < given; i++)
            pass(values, parameters.items[bound + i], call->operands.items[i + 1], arguments[i]);
        add_all(&results, functions_in_result(values, callee->function));
    }
    return results;
}

// A `let`, a loop or a `match` gives its variables what its first operand holds.
static Exprs evaluate_step(FunctionValues *values, Expr *expr) {
    Exprs held = {0};
    FOR_EACH (operand, expr->operands) {
        Exprs own = evaluate(values, operand);
        Variables declared = operand_index ? (Variables){0} : declared_variables(expr);
        FOR_EACH (variable, declared) flow_into(values, variable, own);
        bool is_result = expr->kind == EXPR_BLOCK ? operand_index == expr->operands.count - 1
                                                  : expr->kind != EXPR_MATCH || operand_index;
        if (is_result) add_all(&held, own);
    }
    if (expr->kind == EXPR_ASSIGN) flow_into(values, place_root(expr->operands.items[1]), held);
    if (changes_first_operand(expr)) flow_into(values, place_root(expr->operands.items[0]), held);
    if (expr->kind == EXPR_RETURN) flow_into(values, values->function, held);
    return held;
}

static Exprs evaluate(FunctionValues *values, Expr *expr) {
    Exprs held = expr->kind == EXPR_VARIABLE     ? functions_in_variable(values, expr->variable)
                 : expr_names_function(expr)     ? evaluate_call(values, expr)
                 : expr->kind == EXPR_CALL_VALUE ? evaluate_call_of_value(values, expr)
                                                 : evaluate_step(values, expr);
    return held.count && may_hold_function(values, expr->type) ? held : (Exprs){0};
}

// Whatever a library's caller has been given, it may pass to any function that it can call.
static void pass_through_host(FunctionValues *values, const Exports *host, const Function *callee) {
    flow_into(values, host, functions_in_result(values, callee));
    FOR_EACH (parameter, callee->parameters) {
        if (parameter->is_in_out) flow_into(values, host, functions_in_variable(values, parameter));
        if (may_hold_function(values, parameter->type)) flow_into(values, parameter, *set_of(values, host));
    }
}

FunctionValues *find_function_values(const Program *program) {
    FunctionValues *values = NEW(FunctionValues, .has_grown = true);
    while (values->has_grown) {
        values->has_grown = false;
        FOR_EACH (function, program->reachable) {
            values->function = function;
            if (function->body) evaluate(values, function->body);
        }
        const Exports *host = program->exports;
        if (!host) continue;
        FOR_EACH (export, host->functions) pass_through_host(values, host, export.function);
        FOR_EACH (closure, *set_of(values, host)) pass_through_host(values, host, closure->function);
    }
    return values;
}
