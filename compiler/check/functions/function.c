// Signatures, instantiations and lambdas.
#include <string.h>

#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/slips.h"
#include "support/compile_limits.h"

static const struct {
    const char *label;
    Effect effect;
} EFFECTS[] = {
    {"io", EFFECT_IO},     {"fs", EFFECT_FS},     {"net", EFFECT_NET},   {"time", EFFECT_TIME},
    {"meta", EFFECT_META}, {"fail", EFFECT_FAIL}, {"call", EFFECT_CALL},
};

Name package_name(void) {
    const AstPackage *package = package_scope()->package;
    return package ? package->name : name_of("prelude");
}

Function *new_function(Name name, Type *result, Span span) {
    Function *parent = checker()->at.scope->package ? NULL : checker()->at.function;
    return NEW(Function, .name = name, .package = package_name(), .span = span, .result = result, .parent = parent,
               .is_library = is_library_span(span));
}

Context enter_function(Function *function) {
    Context outer = checker()->at;
    checker()->at.function = function;
    checker()->at.loop = NULL;
    checker()->at.narrowed = narrowings_for_closure(outer.narrowed);
    push_scope();
    return outer;
}

Variable *add_parameter(AstName name, Type *type) {
    Function *function = checker()->at.function;
    VEC_PUSH(function->parameters,
             name.name ? declare_variable(name, type, false) : new_temporary(function, type, name.span));
    return VEC_LAST(function->parameters);
}

static unsigned resolve_effect(AstName label, bool is_primitive) {
    Names labels = {0};
    for (int i = 0; i < COUNT_OF(EFFECTS) && (is_primitive || EFFECTS[i].effect & EFFECT_LABELS); i++) {
        if (strcmp(EFFECTS[i].label, label.name) == 0) return EFFECTS[i].effect;
        VEC_PUSH(labels, EFFECTS[i].label);
    }
    Diag *report = diag(DIAG_UNKNOWN_EFFECT, label.span, "unknown effect `%s`", label.name);
    if (!diag_suggest(report, label.name, labels))
        diag_help(report, "the effects are `io`, `fs`, `net`, `time` and `meta`");
    return EFFECT_LABELS;
}

static void check_parameter_list(const AstFunction *ast, int implicit) {
    AstParameters parameters = ast->parameters;
    if (parameters.count + implicit > LIMIT_PARAMETERS) {
        Diag *report = diag(DIAG_BAD_PARAMETERS, parameters.items[LIMIT_PARAMETERS - implicit].name.span,
                            "a function takes at most %d parameters", LIMIT_PARAMETERS);
        diag_help(report, "gather some of them in a record");
        return;
    }
    FOR_EACH (parameter, parameters) {

        for (int i = 0; i < parameter_index; i++) {
            AstName earlier = parameters.items[i].name;
            if (earlier.name != parameter.name.name || strcmp(earlier.name, "_") == 0) continue;
            Diag *report =
                diag(DIAG_DUPLICATE_NAME, parameter.name.span, "the parameter `%s` is declared twice", earlier.name);
            diag_label(report, earlier.span, "first declared here");
        }
    }
}

static void push_parameter(Function *function, AstName name, Type *type) {
    VEC_PUSH(function->parameters,
             NEW(Variable, .name = name.name, .type = type, .span = name.span, .owner = function));
}

// In the scope of its type parameters. The hint gives a lambda's parameters the types that it does not write.
static Function *new_signature(Definition *definition, Types type_arguments, const void *instance, const Type *hint) {
    const AstFunction *ast = definition->ast;
    Function *function = new_function(ast->name.name, NULL, ast->name.name ? ast->name.span : ast->span);
    function->parent = definition->parent;
    function->definition = definition;
    function->generic = definition->generic ? definition->generic : function;
    function->type_arguments = type_arguments;
    function->progress = NEW(Body, .unit.instance = instance, .scope = checker()->at.scope,
                             .infers_result = !ast->result && !definition->is_primitive);
    if (definition->receiver) {
        Types arguments = type_arguments;
        arguments.count = definition->receiver->parameters.count;
        function->receiver = type_named(definition->receiver, arguments);
        push_parameter(function, (AstName){name_of("self"), function->span}, function->receiver);
        VEC_LAST(function->parameters)->is_synthetic = true;
    }
    FOR_EACH (parameter, ast->parameters) {
        Type *type = parameter.type ? resolve_type(parameter.type)
                     : hint         ? hint->arguments.items[parameter_index]
                                    : type_basic(TYPE_ANY);
        push_parameter(function, parameter.name, parameter.is_variadic ? type_list(type) : type);
    }
    function->result =
        ast->result ? resolve_type(ast->result) : type_basic(definition->is_primitive ? TYPE_UNIT : TYPE_UNKNOWN);
    function->has_effects = ast->effects.count > 0;
    FOR_EACH (label, ast->effects) function->effects |= resolve_effect(label, definition->is_primitive);
    return function;
}

static void describe_primitive(Function *function, const Function *generic) {
    function->primitive = function->name;
    function->progress->state = BODY_CHECKED;
    function->generic_result = generic->result->kind == TYPE_PARAMETER;
    FOR_EACH (parameter, generic->parameters) {
        if (parameter->type->kind == TYPE_PARAMETER) function->generic_parameters |= (uint64_t)1 << parameter_index;
    }
}

static const void *instance_key(const Definition *definition, Types type_arguments) {
    if (!type_arguments.count) return definition->instance;
    return pair_key(pair_key(definition->instance, definition->ast),
                    name_of_bytes(type_arguments.items, sizeof(Type *) * (size_t)type_arguments.count));
}

static Definition *definition_with_hint(const AstFunction *ast, TypeDeclaration *receiver, bool is_primitive,
                                        const Type *hint) {
    Scope *scope = checker()->at.scope;
    bool is_outermost = scope->package || scope == checker()->prelude;
    Definition *definition =
        NEW(Definition, .ast = ast, .scope = scope, .parent = is_outermost ? NULL : checker()->at.function,
            .receiver = receiver, .is_primitive = is_primitive, .instance = checker()->at.unit->instance);
    check_parameter_list(ast, receiver != NULL);
    push_scope();
    Types parameters = receiver ? types_copy(receiver->parameters) : (Types){0};
    FOR_EACH (parameter, parameters) declare_type((AstName){parameter->name, receiver->span}, parameter);
    Types own = declare_type_parameters(ast->type_parameters);
    FOR_EACH (parameter, own) VEC_PUSH(parameters, parameter);
    definition->generic = new_signature(definition, parameters, instance_key(definition, parameters), hint);
    if (is_primitive) describe_primitive(definition->generic, definition->generic);
    pop_scope();
    return definition;
}

Definition *new_definition(const AstFunction *ast, TypeDeclaration *receiver, bool is_primitive) {
    return definition_with_hint(ast, receiver, is_primitive, NULL);
}

static void note_written(Function *function) {
    if (function->is_library) return;
    Function *holder = function->parent;
    while (holder && !holder->progress) holder = holder->parent;
    if (holder)
        VEC_PUSH(holder->progress->nested, function);
    else
        VEC_PUSH(checker()->outermost, function);
}

Definition *schedule(Definition *definition) {
    Function *function = definition->generic;
    note_written(function);
    // The library is known to be right, so only what a program reaches is checked.
    if (!function->is_library || definition->parent) VEC_PUSH(checker()->pending, function);
    return definition;
}

Definition *define_function(const AstFunction *ast) {
    Definition *definition = schedule(new_definition(ast, NULL, false));
    if (!ast->name.name) return definition;
    Symbol *symbol = declare_symbol(checker()->at.scope, SYMBOL_FUNCTION, ast->name);
    symbol->definition = definition;
    symbol->visible_from = symbol->earlier ? ast->span.start : 0;
    return definition;
}

static Function *new_instance(Definition *definition, Types type_arguments, const void *key) {
    Context outer = checker()->at;
    checker()->at.scope = definition->scope;
    push_scope();
    FOR_EACH (parameter, definition->generic->type_arguments)
        declare_type((AstName){parameter->name, definition->generic->span}, type_arguments.items[parameter_index]);
    Function *function = new_signature(definition, type_arguments, key, NULL);
    if (definition->is_primitive) describe_primitive(function, definition->generic);
    checker()->at = outer;
    return function;
}

static Function *find_instance(Definition *definition, Types type_arguments, Span call) {
    Types erased = {0};
    FOR_EACH (argument, type_arguments) VEC_PUSH(erased, type_erased(argument));
    const void *key = instance_key(definition, erased);
    if (key == definition->generic->progress->unit.instance) return definition->generic;
    Function *function = table_get(&definition->instances, key);
    if (function) return function;
    table_put(&definition->instances, key, function = new_instance(definition, erased, key));
    const Body *caller = checker()->at.function ? checker()->at.function->progress : NULL;
    function->progress->first_call = is_library_span(call) && caller ? caller->first_call : call;
    return function;
}

// Most results can be inferred once, over the type parameters. Only one that comes from an operation on a T needs the
// body of each instantiation at once.
static bool takes_generic_result(Function *instance) {
    Function *generic = instance->definition->generic;
    if (instance == generic || instance->progress->state != BODY_WAITING) return false;
    need_result(generic);
    bool is_opaque = false;
    FOR_EACH (argument, instance->type_arguments) is_opaque |= type_holds(argument, TYPE_PARAMETER);
    bool is_known = generic->progress->state == BODY_CHECKED && !type_holds(generic->result, TYPE_UNKNOWN);
    if (!is_known && !is_opaque) return false;
    instance->result = type_substitute(generic->result, generic->type_arguments, instance->type_arguments);
    instance->progress->has_generic_result = is_known;
    return true;
}

Function *instantiate_at(Definition *definition, Types type_arguments, Span call) {

    Function *function = find_instance(definition, type_arguments, call);
    const Body *body = function->progress;
    if (!body->infers_result || body->has_generic_result || takes_generic_result(function)) return function;
    if (definition->nesting >= LIMIT_INFERRED_RECURSION) {
        // It stays past the limit, so that each other call of it ends at once.
        definition->nesting = LIMIT_INFERRED_RECURSION * 2 + 1;
        Diag *report = diag(DIAG_GROWING_RECURSION, call, "`%s` calls itself with ever larger types", function->name);
        diag_help(report,
                  "each type needs its own copy of the function, so the recursion must keep its type arguments");
        function->result = type_basic(TYPE_INVALID);
        return function;
    }
    if (type_arguments.count && function->progress->state == BODY_WAITING &&
        ++checker()->eager_instances > LIMIT_INSTANTIATIONS) {
        diag(DIAG_TOO_MANY_INSTANTIATIONS, definition->generic->span,
             "the program needs more than %d copies of generic functions and types", LIMIT_INSTANTIATIONS);
        function->result = type_basic(TYPE_INVALID);
        return function;
    }
    definition->nesting++;
    need_result(function);
    definition->nesting--;
    return function;
}

Function *instantiate(Definition *definition, Types type_arguments) {
    return instantiate_at(definition, type_arguments, definition->generic->span);
}

Expr *check_lambda(const AstFunction *ast, const AstName *own_name, Type *hint) {
    if (hint && hint->kind == TYPE_OPTIONAL) hint = hint->element;
    if (hint && (hint->kind != TYPE_FUNCTION || hint->arguments.count != ast->parameters.count)) hint = NULL;
    Definition *definition = definition_with_hint(ast, NULL, false, hint);
    Function *function = definition->generic;
    function->parent = definition->parent = checker()->at.function;
    note_written(function);
    definition->narrowed = narrowings_for_closure(checker()->at.narrowed);
    if (own_name) declare_symbol(function->progress->scope, SYMBOL_FUNCTION, *own_name)->definition = definition;
    if (hint && hint->result->kind != TYPE_UNKNOWN) function->progress->wanted_result = hint->result;
    check_body(function);
    warn_if_result_dropped(function, hint);
    if (ast->type_parameters.count) return function_value((AstName){name_of("fun"), ast->span}, definition, NULL, hint);
    return build_closure(function, (Exprs){0}, ast->span);
}

// A default is a function of the earlier parameters, among the names of the declaration.
static Function *default_function(const Function *function, int index, const AstExpr *ast) {
    Body *body = function->progress;
    Function *made = table_get(&body->defaults, ast);
    if (made) return made;
    Context outer = checker()->at;
    checker()->at = (Context){.function = function->parent, .scope = body->scope, .unit = &body->unit};
    made = new_function(NULL, function->parameters.items[index]->type, ast->span);
    table_put(&body->defaults, ast, made);
    enter_function(made);
    for (int i = 0; i < index; i++) {
        const Variable *parameter = function->parameters.items[i];
        add_parameter((AstName){parameter->name, parameter->span}, parameter->type)->is_synthetic = true;
    }
    made->body = build_return(check_as(ast, made->result), ast->span);
    checker()->at = outer;
    return made;
}

Expr *default_argument(const Function *function, int index, Exprs earlier, Span call) {
    const Definition *definition = function->definition;
    const AstExpr *ast = definition->ast->parameters.items[index - (definition->receiver != NULL)].default_value;
    if (ast_is_constant(ast)) return check_as(ast, function->parameters.items[index]->type);
    Exprs arguments = {0};
    FOR_EACH (argument, earlier) VEC_PUSH(arguments, clone_expr(argument));
    return build_call(default_function(function, index, ast), arguments, call);
}
