// Chooses among the prelude's functions of one name: the one whose arguments need the least conversion, and of
// those the first.
#include <string.h>

#include "check/calls/calls.h"
#include "check/calls/solver.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"
#include "support/buffer.h"

enum { COST_WIDENING = 1, COST_FROM_ANY = 4, COST_TO_ANY = 6, COST_IMPOSSIBLE = 1 << 20 };

static int conversion_cost(Type *from, Type *to) {
    if (from->unwraps && to->kind != TYPE_OPTIONAL) from = from->element;
    if (to->kind == TYPE_LIST && group_rows_type(from)) from = group_rows_type(from);
    if (type_erased(from) == type_erased(to)) return 0;
    if (from->kind == TYPE_ERROR && to->kind == TYPE_STRING) return COST_WIDENING;
    // A declared optional is reported as one after the choice, which says more than that no overload fits.
    if (!fits(from, to))
        return from->kind == TYPE_OPTIONAL && fits(from->element, to) ? COST_TO_ANY * 2 : COST_IMPOSSIBLE;
    if (type_holds(to, TYPE_ANY)) return COST_TO_ANY;
    return type_holds(type_erased(from), TYPE_ANY) ? COST_FROM_ANY : COST_WIDENING;
}

static bool takes_count(const AstFunction *ast, int count) {
    int least = 0;
    FOR_EACH (parameter, ast->parameters) least += !parameter.default_value && !parameter.is_variadic;
    bool is_variadic = ast->parameters.count && VEC_LAST(ast->parameters).is_variadic;
    return count >= least && (is_variadic || count <= ast->parameters.count);
}

static Type *parameter_type(const Definition *definition, const Argument *argument, int index) {
    Variables parameters = definition->generic->parameters;
    bool is_variadic = index >= parameters.count - 1 && VEC_LAST(definition->ast->parameters).is_variadic;
    if (!is_variadic) return parameters.items[index]->type;
    return argument->is_spread ? VEC_LAST(parameters)->type : VEC_LAST(parameters)->type->element;
}

static bool meets_constraints(const Solver *solver) {
    FOR_EACH (parameter, solver->parameters) {
        Type *bound = solver->bound.items[parameter_index];
        if (strcmp(parameter->name, "Number") == 0 && !type_is_number(bound) && bound->kind != TYPE_DURATION &&
            !is_dynamic(bound))
            return false;
    }
    return !solver->conflict;
}

static int overload_cost(const Definition *definition, Call *call) {
    const Function *generic = definition->generic;
    int type_count = call->type_arguments.count;
    if (!takes_count(definition->ast, call->arguments.count) ||
        (type_count && type_count != generic->type_arguments.count))
        return COST_IMPOSSIBLE;
    Solver solver = new_solver(generic->type_arguments, call);
    FOR_EACH (argument, call->arguments) {
        if (argument.value)
            solver_match(&solver, parameter_type(definition, &argument, argument_index), argument.value->type);
    }
    if (!meets_constraints(&solver)) return COST_IMPOSSIBLE;
    int cost = 0;
    FOR_EACH (argument, call->arguments) {
        Type *type = solver_apply(&solver, parameter_type(definition, &argument, argument_index));
        if (argument.value)
            cost += conversion_cost(argument.value->type, type);
        else if (type->kind != TYPE_FUNCTION)
            cost += is_dynamic(type) ? COST_TO_ANY : COST_IMPOSSIBLE;
        if (cost >= COST_IMPOSSIBLE) break;
    }
    return cost;
}

static const char *overload_text(const Function *function) {
    Buffer text = {0};
    FOR_EACH (parameter, function->parameters)
        buffer_format(&text, "%s%s: %s", parameter_index ? ", " : "", parameter->name, type_text(parameter->type));
    return arena_format("%s(%s)", function->name, buffer_text(&text));
}

static Expr *report_no_overload(Symbol *overloads, Call *call) {
    Buffer given = {0};
    FOR_EACH (argument, call->arguments) {
        Expr *value = argument.value;
        if (value && (type_holds(value->type, TYPE_INVALID) || report_partial_call(value))) return abandon_call(call);
        Type *type = value && value->type->unwraps ? value->type->element : value ? value->type : NULL;
        buffer_format(&given, "%s%s", argument_index ? ", " : "", type ? type_text(type) : "fun");
    }
    Diag *report =
        diag(DIAG_NO_OVERLOAD, call->span, "`%s` cannot be called with `(%s)`", call->callee.name, buffer_text(&given));
    for (Symbol *symbol = overloads; symbol; symbol = symbol->earlier) {
        const Function *generic = symbol->definition->generic;
        Type *first = generic->parameters.count ? generic->parameters.items[0]->type : NULL;
        if (!first || !(type_holds(first, TYPE_ANY) || type_holds(first, TYPE_OPTIONAL)))
            diag_help(report, "it takes `%s`", overload_text(generic));
    }
    return abandon_call(call);
}

static bool has_number_parameter(const Definition *definition) {
    FOR_EACH (parameter, definition->generic->type_arguments) {
        if (strcmp(parameter->name, "Number") == 0) return true;
    }
    return false;
}

Expr *call_overloads(Symbol *overloads, Call *call) {
    if (!overloads->earlier && !has_number_parameter(overloads->definition))
        return call_definition(overloads->definition, call);
    bool has_unknown = false;
    FOR_EACH (argument, call->arguments) {
        if (waits_for_hint(&argument)) continue;
        Type *type = check_argument(call, argument_index, NULL)->type;
        if (type->kind == TYPE_INVALID) return abandon_call(call);
        has_unknown |= type->kind == TYPE_UNKNOWN || type->kind == TYPE_PARAMETER;
    }
    Definition *best = NULL;
    int least = COST_IMPOSSIBLE;
    for (Symbol *symbol = overloads; symbol; symbol = symbol->earlier) {
        int cost = overload_cost(symbol->definition, call);
        if (cost >= least) continue;
        least = cost;
        best = symbol->definition;
    }
    if (!best) return report_no_overload(overloads, call);
    Expr *result = call_definition(best, call);
    return has_unknown && is_kind(result, TYPE_ANY) ? build_convert(result, type_basic(TYPE_UNKNOWN)) : result;
}

Expr *call_prelude(const char *name, Types type_arguments, Exprs arguments, Span span) {
    Call call = {.callee = {name_of(name), span}, .span = span, .type_arguments = type_arguments};
    FOR_EACH (value, arguments) VEC_PUSH(call.arguments, (Argument){.value = value});
    Symbol *overloads = find_prelude_function(call.callee.name, true);
    if (!overloads) internal_error("the prelude has no function `%s`", name);
    return call_overloads(overloads, &call);
}
