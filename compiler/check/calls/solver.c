#include "check/calls/solver.h"
#include "check/calls/calls.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"

Solver new_solver(Types parameters, Call *call) {
    Solver solver = {.parameters = parameters};
    Types written = call ? call->type_arguments : (Types){0};
    if (written.count && written.count != parameters.count) {
        diag(DIAG_TYPE_ARGUMENT_COUNT, call->callee.span, "`%s` takes %d type argument%s, not %d", call->callee.name,
             parameters.count, plural(parameters.count), written.count);
        written.count = 0;
    }
    solver.is_fixed = written.count > 0;
    for (int i = 0; i < parameters.count; i++)
        VEC_PUSH(solver.bound, solver.is_fixed ? written.items[i] : type_basic(TYPE_UNKNOWN));
    return solver;
}

Type *solver_apply(const Solver *solver, Type *pattern) {
    return solver->parameters.count ? type_substitute(pattern, solver->parameters, solver->bound) : pattern;
}

static void bind(Solver *solver, Type *parameter, Type *actual, bool only_refines) {
    if (actual->kind == TYPE_BYTE) actual = type_basic(TYPE_INT);
    FOR_EACH (candidate, solver->parameters) {
        if (candidate != parameter) continue;
        Type **bound = &solver->bound.items[candidate_index];
        Type *merged = only_refines ? refine(*bound, actual) : common_type(*bound, actual);
        if (merged) {
            *bound = merged;
        } else if (!solver->conflict) {
            solver->conflict = parameter;
            solver->earlier = *bound;
            solver->later = actual;
        }
    }
}

static void match(Solver *solver, Type *pattern, Type *actual, bool only_refines);

static void match_each(Solver *solver, Types patterns, Types actuals, bool only_refines) {
    if (patterns.count != actuals.count) return;
    FOR_EACH (pattern, patterns) match(solver, pattern, actuals.items[pattern_index], only_refines);
}

typedef struct {
    Solver *solver;
    Type *actual;
} DynamicMatch;

// An `any` that is given for a `list<T>` makes T `any`.
static Type *match_dynamic(Type *part, void *context) {
    DynamicMatch *dynamic = context;
    if (part->kind == TYPE_PARAMETER) bind(dynamic->solver, part, dynamic->actual, false);
    if (part->kind == TYPE_FUNCTION) part = part->result;
    if (part->kind == TYPE_PARAMETER) bind(dynamic->solver, part, dynamic->actual, true);
    return type_with_parts(part, match_dynamic, context);
}

static void match(Solver *solver, Type *pattern, Type *actual, bool only_refines) {
    if (!type_holds(pattern, TYPE_PARAMETER) || actual->kind == TYPE_NEVER) return;
    if (pattern->kind == TYPE_PARAMETER) {
        bind(solver, pattern, actual, only_refines);
    } else if (pattern->kind == TYPE_OPTIONAL) {
        match(solver, pattern->element, actual->kind == TYPE_OPTIONAL ? actual->element : actual, only_refines);
    } else if (actual->kind == TYPE_OPTIONAL) {
        match(solver, pattern, actual->element, only_refines);
    } else if (actual->kind == TYPE_ANY || actual->kind == TYPE_INVALID) {
        if (!only_refines) match_dynamic(pattern, &(DynamicMatch){solver, actual});
    } else if (pattern->kind == TYPE_LIST && group_rows_type(actual)) {
        match(solver, pattern, group_rows_type(actual), only_refines);
    } else if (type_is_map(pattern) && is_anonymous_record(actual)) {
        match(solver, pattern, type_map(type_basic(TYPE_STRING), join_fields(actual)), only_refines);
    } else if (pattern->declaration && pattern->declaration == actual->declaration) {
        match_each(solver, pattern->arguments, actual->arguments, only_refines);
    } else if (pattern->kind == TYPE_RECORD && actual->kind == TYPE_RECORD &&
               !(pattern->declaration && actual->declaration)) {
        FOR_EACH (field, type_fields(pattern)) {
            int index = find_field(type_fields(actual), field.name);
            if (index >= 0) match(solver, field.type, type_fields(actual).items[index].type, only_refines);
        }
    } else if (pattern->kind == TYPE_FUNCTION && actual->kind == TYPE_FUNCTION) {
        match_each(solver, pattern->arguments, actual->arguments, true);
        match(solver, pattern->result, actual->result, only_refines);
    } else if (pattern->element && (pattern->kind == actual->kind || (type_is_map(pattern) && type_is_map(actual)))) {
        if (pattern->key) match(solver, pattern->key, actual->key, only_refines);
        match(solver, pattern->element, actual->element, only_refines);
    }
}

void solver_match(Solver *solver, Type *pattern, Type *actual) {
    if (solver->is_fixed || !solver->parameters.count) return;
    // `m[k]` as a T is its value.
    match(solver, pattern, pattern->kind == TYPE_PARAMETER && actual->unwraps ? actual->element : actual, false);
}

// A lambda, or a function that takes many types, is checked after the arguments that decide its parameters.
bool waits_for_hint(const Argument *argument) {
    if (argument->value) return false;
    if (argument->ast->kind != AST_EXPR_NAME)
        return argument->ast->kind == AST_EXPR_LAMBDA ||
               (has_placeholder(argument->ast) && !argument->ast->call.is_piped);
    AstName name = {argument->ast->name, argument->ast->span};
    Symbol *symbol = find_value(name);
    if (!symbol) return is_builtin(name);
    if (symbol->kind == SYMBOL_VARIANT)
        return symbol->variant.sum->variants.items[symbol->variant.index].fields.count > 0;
    return symbol->kind == SYMBOL_FUNCTION && symbol->definition->ast->type_parameters.count;
}

static bool take_argument(Solver *solver, Type *pattern, Call *call, int index, Type *hint) {
    Expr *value = check_argument(call, index, hint);
    solver_match(solver, pattern, value->type);
    if (!solver->conflict) return true;
    Diag *report =
        diag(DIAG_TYPE_PARAMETER_CONFLICT, value->span, "`%s` cannot be both `%s` and `%s` in this use of `%s`",
             solver->conflict->name, type_text(solver->earlier), type_text(solver->later), call->callee.name);
    for (int i = 0; i < index; i++) {
        Expr *earlier = call->arguments.items[i].value;
        if (!earlier || earlier->type != solver->earlier) continue;
        diag_label(report, earlier->span, "this makes it `%s`", type_text(solver->earlier));
        break;
    }
    abandon_call(call);
    return false;
}

static bool have_same_parameters(const Type *a, const Type *b) {
    if (a->kind != TYPE_FUNCTION || b->kind != TYPE_FUNCTION || a->arguments.count != b->arguments.count) return true;
    FOR_EACH (parameter, a->arguments) {
        if (parameter != b->arguments.items[parameter_index] && parameter->kind != TYPE_UNKNOWN) return false;
    }
    return true;
}

// In `reduce(floats, fun(a, x) => a + x, 0)` the `0` suggests an int, but the lambda may give a float. So a number that
// other arguments suggest as its result is not passed on as a hint.
static Type *function_hint(const Solver *solver, Type *pattern) {
    Type *hint = solver_apply(solver, pattern);
    if (solver->is_fixed || pattern->kind != TYPE_FUNCTION || !type_is_number(hint->result) ||
        pattern->result == hint->result)
        return hint;
    return type_function(hint->arguments, type_basic(TYPE_UNKNOWN));
}

static bool take_function(Solver *solver, Type *pattern, Call *call, int index) {
    const AstExpr *ast = call->arguments.items[index].ast;
    Type *hint = function_hint(solver, pattern), *widened_before = recall(ast);
    if (widened_before && fits(widened_before, hint)) hint = widened_before;
    int errors = diag_error_count();
    if (!take_argument(solver, pattern, call, index, hint)) return false;
    // In `reduce(floats, fun(a, x) => a + x, 0)`, the result widens the parameter.
    Type *wider = solver_apply(solver, pattern);
    if (have_same_parameters(hint, wider) || diag_error_count() > errors) return true;
    call->arguments.items[index].value = NULL;
    remember(ast, wider);
    return take_argument(solver, pattern, call, index, wider);
}

// `let b: Box<float> = box(1)` makes T a float, since a `Box<int>` would not convert afterwards.
static void apply_hint(Solver *solver, const Solver *hinted, const Type *result) {
    FOR_EACH (wanted, hinted->bound) {
        Type **bound = &solver->bound.items[wanted_index];
        bool adopts = result->declaration && !type_holds(wanted, TYPE_UNKNOWN) && common_type(wanted, *bound) == wanted;
        *bound = adopts ? wanted : refine(*bound, wanted);
    }
}

bool solve_arguments(Solver *solver, Types expected, Call *call, Type *result) {
    if (!solver->parameters.count || solver->is_fixed) {
        FOR_EACH (pattern, expected) check_argument(call, pattern_index, solver_apply(solver, pattern));
        return true;
    }
    Solver hinted = new_solver(solver->parameters, NULL);
    if (call->hint && call->hint->kind != TYPE_UNIT && !is_dynamic(call->hint))
        match(&hinted, result, call->hint, true);

    VEC(int) waiting = {0};
    FOR_EACH (pattern, expected) {
        if (waits_for_hint(&call->arguments.items[pattern_index]))
            VEC_PUSH(waiting, pattern_index);
        else if (!take_argument(solver, pattern, call, pattern_index,
                                refine(solver_apply(&hinted, pattern), solver_apply(solver, pattern))))
            return false;
    }
    FOR_EACH (bound, solver->bound) {
        if (bound->kind != TYPE_UNKNOWN)
            solver->bound.items[bound_index] = refine(bound, hinted.bound.items[bound_index]);
    }
    FOR_EACH (index, waiting) {
        if (!take_function(solver, expected.items[index], call, index)) return false;
    }
    apply_hint(solver, &hinted, result);
    return true;
}
