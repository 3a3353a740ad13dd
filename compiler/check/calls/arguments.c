// Matches the arguments of a call to a declared function's parameters.
#include "check/calls/calls.h"
#include "check/calls/solver.h"
#include "check/expressions/expressions.h"
#include "check/features/library/library.h"
#include "check/functions/functions.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/report.h"
#include "typed/footprint.h"

// Which parameter each argument is for. All that are left over go to a variadic one.
typedef struct {
    Definition *definition;
    Call *call;
    int *targets;
    Types expected;
    int variadic; // or -1
    bool is_in_order, has_defaults;
} Plan;

static const AstParameter *written_parameter(const Definition *definition, int index) {
    index -= definition->receiver != NULL;
    return index < 0 ? NULL : &definition->ast->parameters.items[index];
}

Expr *check_argument(Call *call, int index, Type *hint) {
    Argument *argument = &call->arguments.items[index];
    if (!argument->value) argument->value = check_expr(argument->ast, hint && hint->kind == TYPE_UNIT ? NULL : hint);
    return argument->value;
}

// Errors inside the arguments do not follow from the one that ended the call.
Expr *abandon_call(Call *call) {
    for (int i = 0; i < call->arguments.count; i++) check_argument(call, i, type_basic(TYPE_INVALID));
    return build_invalid(call->span);
}

static Span argument_span(const Argument *argument) {
    return argument->value ? argument->value->span : argument->ast->span;
}

static Diag *report_count(Call *call, int least, int most) {
    int given = call->arguments.count, bound = given < least ? least : most;
    const char *limit = least == most ? "" : given < least ? "at least " : "at most ";
    Span span = given < least ? call->span : argument_span(&call->arguments.items[most]);
    Diag *report =
        diag(given < least ? DIAG_MISSING_ARGUMENT : DIAG_SURPLUS_ARGUMENT, span,
             "%s: `%s` takes %s%d, but %d %s given", given < least ? "missing argument" : "too many arguments",
             call->callee.name, limit, bound, given, given == 1 ? "is" : "are");
    abandon_call(call);
    return report;
}

bool check_argument_count(Call *call, int least, int most) {
    if (call->arguments.count >= least && call->arguments.count <= most) return true;
    report_count(call, least, most);
    return false;
}

static int named_target(const Plan *plan, AstName name) {
    const Function *generic = plan->definition->generic;
    Names names = {0};
    FOR_EACH (parameter, generic->parameters) {
        VEC_PUSH(names, parameter->name);
        if (parameter->name != name.name) continue;
        mention_variable(name, parameter);
        return parameter_index;
    }
    Diag *report = diag(DIAG_BAD_ARGUMENT, name.span, "`%s` has no parameter `%s`", plan->call->callee.name, name.name);
    label_declaration(report, generic->span, plan->call->callee.name);
    diag_suggest(report, name.name, names);
    return -1;
}

static bool is_given(const Plan *plan, int parameter, int argument_count) {
    for (int i = 0; i < argument_count; i++) {
        if (plan->targets[i] == parameter) return true;
    }
    return false;
}

static int find_target(Plan *plan, int index) {
    const Argument *argument = &plan->call->arguments.items[index];
    int target = plan->variadic >= 0 && index > plan->variadic ? plan->variadic : index;
    if (argument->name.name) target = named_target(plan, argument->name);
    if (target < 0) return target;
    if (argument->is_spread && target != plan->variadic) {
        diag(DIAG_BAD_ARGUMENT, argument_span(argument),
             "`...` spreads a list only into a parameter declared with `...`");
        return -1;
    }
    if (target != plan->variadic && (argument->name.name || !plan->is_in_order) && is_given(plan, target, index)) {
        diag(DIAG_BAD_ARGUMENT, argument_span(argument), "the parameter `%s` is given twice",
             plan->definition->generic->parameters.items[target]->name);
        return -1;
    }
    plan->is_in_order &= !argument->name.name || target == index;
    return target;
}

static void report_surplus(Plan *plan) {
    const Function *generic = plan->definition->generic;
    Call call = *plan->call;
    int implicit = plan->definition->receiver != NULL, count = generic->parameters.count - implicit;
    call.arguments.items += implicit;
    call.arguments.count -= implicit;
    label_declaration(report_count(&call, plan->has_defaults ? 0 : count, count), generic->span, call.callee.name);
}

static bool make_plan(Plan *plan) {
    Variables parameters = plan->definition->generic->parameters;
    FOR_EACH (parameter, plan->definition->ast->parameters) {
        plan->has_defaults |= parameter.default_value != NULL;
        plan->variadic = parameter.is_variadic ? parameters.count - 1 : -1;
    }
    if (plan->variadic < 0 && plan->call->arguments.count > parameters.count) {
        report_surplus(plan);
        return false;
    }
    plan->targets = NEW_ARRAY(int, plan->call->arguments.count + 1);
    FOR_EACH (argument, plan->call->arguments) {
        int target = plan->targets[argument_index] = find_target(plan, argument_index);
        if (target < 0) return false;
        Type *type = parameters.items[target]->type;
        VEC_PUSH(plan->expected,
                 target == plan->variadic && !argument.is_spread && !argument.name.name ? type->element : type);
    }
    return true;
}

// With `fun between(low: int, high: int, n: int)`, the call `between(0, 9)` is a function of `n`.
static bool is_partial(const Plan *plan) {
    const Function *generic = plan->definition->generic;
    int given = plan->call->arguments.count;
    return given < generic->parameters.count && given > (plan->definition->receiver != NULL) && plan->is_in_order &&
           !plan->has_defaults && plan->variadic < 0 && !generic->is_library;
}

static bool has_every_argument(const Plan *plan) {
    const Function *generic = plan->definition->generic;
    int given = plan->call->arguments.count;
    for (int i = plan->is_in_order ? given : 0; i < generic->parameters.count; i++) {
        if (i == plan->variadic || is_given(plan, i, given) || written_parameter(plan->definition, i)->default_value)
            continue;
        bool lacks_the_rest = plan->is_in_order && !plan->has_defaults && plan->variadic < 0;
        report_missing_arguments(generic, i, lacks_the_rest ? generic->parameters.count : i + 1, plan->call->span);
        return false;
    }
    return true;
}

// Whether this is the body of a generic function, checked over its own type parameters.
static bool is_opaque_code(void) {
    for (const Function *function = checker()->at.function; function; function = function->parent) {
        FOR_EACH (argument, function->type_arguments) {
            if (type_holds(argument, TYPE_PARAMETER)) return true;
        }
    }
    return false;
}

// A type argument that nothing decides is an error, but for the library: `reverse([])` is as good as `[]`. A channel
// cannot change its type later, as a list can.
static bool may_stay_unknown(const Function *generic) {
    return generic->is_library && generic->name != name_of("make_chan") && generic->name != name_of("make_stream");
}
static bool knows_type_arguments(const Solver *solver, const Plan *plan) {
    const Call *call = plan->call;
    FOR_EACH (bound, solver->bound) {
        if (bound->kind == TYPE_INVALID) return false;
        if (bound->kind != TYPE_UNKNOWN || may_stay_unknown(plan->definition->generic) || solver->is_fixed) continue;
        FOR_EACH (argument, call->arguments) {
            if (type_holds(argument.value->type, TYPE_INVALID)) return false;
        }
        // In generic code, the result of an operation on a T is known only for each instantiation.
        if (is_opaque_code()) continue;
        Diag *report = diag(DIAG_TYPE_PARAMETER_UNKNOWN, call->span, "nothing says what `%s` is in this call of `%s`",
                            solver->parameters.items[bound_index]->name, call->callee.name);
        diag_help(report, "write the type argument%s: `%s<…>(…)`", plural(solver->bound.count), call->callee.name);
        return false;
    }
    return true;
}

Expr *coerce_argument(Expr *value, Type *type, Reason reason) {
    // `var seen = {a: 1}` that is passed as a map becomes one, since the callee may add keys.
    Variable *root = place_root(value);
    if (is_anonymous_record(value->type) && type_is_map(type) && root && !root->is_let) widen_place(value, type);
    return coerce_because(value, type, reason);
}

static Exprs coerce_arguments(const Plan *plan, const Solver *solver) {
    Exprs values = {0};
    FOR_EACH (argument, plan->call->arguments) {
        const AstParameter *parameter = written_parameter(plan->definition, plan->targets[argument_index]);
        // Like an operator, a builtin is checked against a T for each instantiation.
        if (plan->definition->generic->is_library && is_kind(argument.value, TYPE_PARAMETER))
            argument.value = build_convert(argument.value, type_basic(TYPE_UNKNOWN));
        Reason reason = {0};
        if (parameter && parameter->type)
            reason = (Reason){.span = span_between(parameter->name.span, parameter->type->span),
                              .label = "expected because of this parameter"};
        VEC_PUSH(values,
                 coerce_argument(argument.value, solver_apply(solver, plan->expected.items[argument_index]), reason));
    }
    return values;
}

// `total(1, ...rest, 2)` passes `[1] + rest + [2]`.
static Expr *gather_variadic(const Plan *plan, Exprs values, Type *list) {
    Expr *joined = NULL, *literal = NULL;
    Span span = plan->call->span;
    FOR_EACH (value, values) {
        if (plan->targets[value_index] != plan->variadic) continue;
        bool is_list = plan->expected.items[value_index] == VEC_LAST(plan->definition->generic->parameters)->type;
        if (!is_list && literal) {
            VEC_PUSH(literal->operands, value);
            continue;
        }
        literal = is_list ? NULL : BUILD(EXPR_LIST, list, span, value);
        Expr *part = is_list ? value : literal;
        joined = joined ? build_binary(OPERATOR_ADD, joined, part, span) : part;
    }
    return joined ? joined : build_zero(list, span);
}

// What a callee could write into stays a place, in case its parameter is in-out. Only flow/ will know that, so a place
// that a later argument may change is also read now.
Expr *evaluated_argument(Expr *value, bool may_change, Exprs *statements) {
    Function *owner = checker()->at.function;
    if (expr_is_constant(value)) return value;
    if (type_is_atomic(value->type)) return build_temporary(owner, value, statements);
    if (flattened_lookup(value))
        build_pure_place(owner, flattened_lookup(value), statements);
    else
        value = build_pure_place(owner, value, statements);
    if (!may_change && always_ends(footprint_of(value))) return value;
    return BUILD(EXPR_HELD, value->type, value->span, value, build_temporary(owner, clone_expr(value), statements));
}

static bool has_later_action(Exprs values, int index) {
    while (++index < values.count) {
        if (hazard_of(values.items[index]) == HAZARD_ACTS) return true;
    }
    return false;
}

static bool computes_default(const Plan *plan) {
    FOR_EACH (parameter, plan->definition->ast->parameters) {
        if (parameter.default_value && !ast_is_constant(parameter.default_value) &&
            !is_given(plan, parameter_index + (plan->definition->receiver != NULL), plan->call->arguments.count))
            return true;
    }
    return false;
}

// Arguments are evaluated in the order written, and defaults after them.
static Exprs arrange(const Plan *plan, const Function *function, Exprs values, Exprs *statements) {
    if (plan->is_in_order && plan->variadic < 0 && values.count == function->parameters.count) return values;
    bool has_computed = computes_default(plan);
    if (!plan->is_in_order || has_computed) {
        FOR_EACH (value, values)
            values.items[value_index] =
                evaluated_argument(value, has_computed || has_later_action(values, value_index), statements);
    }
    Exprs arranged = {0};
    FOR_EACH (parameter, function->parameters) {
        Expr *value = parameter_index == plan->variadic ? gather_variadic(plan, values, parameter->type) : NULL;
        for (int i = 0; i < values.count && !value; i++) {
            if (plan->targets[i] == parameter_index) value = values.items[i];
        }
        if (!value) {
            value = default_argument(function, parameter_index, arranged, plan->call->span);
            if (has_computed && !expr_is_constant(value))
                value = build_temporary(checker()->at.function, value, statements);
        }
        VEC_PUSH(arranged, value);
    }
    return arranged;
}

static Solver solver_for(const Definition *definition, Call *call) {
    // A method's written type arguments follow those of its receiver.
    if (definition->receiver && call->type_arguments.count) {
        Types all = types_copy(call->arguments.items[0].value->type->arguments);
        FOR_EACH (argument, call->type_arguments) VEC_PUSH(all, argument);
        call->type_arguments = all;
    }
    return new_solver(definition->generic->type_arguments, call);
}

Expr *call_definition(Definition *definition, Call *call) {
    mention_definition(call->callee, definition);
    Plan plan = {.definition = definition, .call = call, .variadic = -1, .is_in_order = true};
    if (!make_plan(&plan) || (!is_partial(&plan) && !has_every_argument(&plan))) return abandon_call(call);
    const Function *generic = definition->generic;
    Solver solver = solver_for(definition, call);
    Type *declared = definition->ast->result ? generic->result : type_basic(TYPE_UNIT);
    if (!solve_arguments(&solver, plan.expected, call, declared) || !knows_type_arguments(&solver, &plan))
        return build_invalid(call->span);

    Exprs values = coerce_arguments(&plan, &solver), statements = {0};
    Function *function = instantiate_at(definition, solver.bound, call->span);
    if (is_partial(&plan)) return build_closure(function, values, call->span);
    attach_stream(function);
    Expr *expr = build_call(function, arrange(&plan, function, values, &statements), call->span);
    // The instantiation has erased type arguments, but what is unknown in them must stay so for the caller.
    if (definition->ast->result) expr->type = solver_apply(&solver, declared);
    note_call(expr);
    check_literal_arguments(expr);
    return build_sequence(statements, expr);
}
