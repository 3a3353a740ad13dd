// An `extern` declaration becomes an ordinary function, whose body calls the other language.
#include "check/features/host/host.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

// No program can write either name. The bridges know a handle by its field.
#define HANDLE_FIELD "$handle"
#define FOREIGN_RESULT "$result"

void declare_extern_type(const AstStmt *ast) {
    TypeDeclaration *type = declare_host_record(ast, VEC_LAST(ast->external->path));
    type->fields = VEC_OF(Fields, {name_of(HANDLE_FIELD), type_basic(TYPE_INT)});
    type->is_complete = true;
}

bool is_handle(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) type = type->element;
    return type->declaration && find_field(type->declaration->fields, name_of(HANDLE_FIELD)) == 0;
}

static Exprs parameter_values(const Function *declared) {
    Exprs values = {0};
    FOR_EACH (parameter, declared->parameters) VEC_PUSH(values, build_variable(parameter, declared->span));
    return values;
}

// Null unless our version has the declared parameters, and a result that fits.
static Expr *build_stand_in_call(const Extern *external, const Function *declared) {
    AstNames path = external->ast->path;
    const Symbol *symbol =
        path.count == 2 && !external->is_method ? stand_in_member(external->module, VEC_LAST(path).name) : NULL;
    if (!symbol || (symbol->kind == SYMBOL_FUNCTION) != (external->ast->kind == AST_EXTERN_FUNCTION)) return NULL;
    Expr *result;
    if (symbol->kind == SYMBOL_FUNCTION) {
        Function *ours = instantiate(symbol->definition, (Types){0});
        if (ours->parameters.count != declared->parameters.count) return NULL;
        Exprs arguments = {0};
        FOR_EACH (value, parameter_values(declared)) {
            Type *wanted = ours->parameters.items[value_index]->type;
            if (!fits(value->type, wanted)) return NULL;
            VEC_PUSH(arguments, coerce(value, wanted));
        }
        result = build_call(ours, arguments, declared->span);
    } else {
        result = build_variable(symbol->variable, declared->span);
    }
    return fits(result->type, declared->result) ? result : NULL;
}

static Expr *build_argument_list(const Extern *external, const Function *declared) {
    Type *list = type_list(type_basic(TYPE_ANY));
    Exprs values = parameter_values(declared), fixed = {0};
    bool is_variadic = values.count && VEC_LAST(external->signature->parameters).is_variadic;
    FOR_EACH (value, values) {
        require_json(value->type, value->variable->span);
        if (!is_variadic || value_index < values.count - 1) VEC_PUSH(fixed, build_convert(value, list->element));
    }
    Expr *arguments = build_node(EXPR_LIST, list, declared->span, fixed);
    if (!is_variadic) return arguments;
    return build_binary(OPERATOR_ADD, arguments, build_convert(VEC_LAST(values), list), declared->span);
}

static Expr *build_extern_call(const Extern *external, const Function *declared) {
    if (external->module->language == LANGUAGE_C) return build_c_call(external, declared);
    Expr *ours = build_stand_in_call(external, declared);
    if (ours) return ours;
    if (!require_json(declared->result, declared->span)) return build_invalid(declared->span);
    BridgeCall call = {external->module, external->ast->path, .result = declared->result, .span = declared->span};
    if (external->ast->kind == AST_EXTERN_FUNCTION) call.arguments = build_argument_list(external, declared);
    call.is_method = external->is_method;
    if (call.path.count == 3 && declared->parameters.count) {
        const Type *first = declared->parameters.items[0]->type;
        call.is_method = first->declaration && is_handle(first) && first->declaration->name == call.path.items[1].name;
    }
    return build_bridge_call(call);
}

static void prepare_extern(Function *function) {
    FOR_EACH (symbol, checker()->at.scope->symbols) symbol->is_used = true;
    Expr *call = build_extern_call(function->definition->context, function);
    declare_expression((AstName){name_of(FOREIGN_RESULT), function->span}, call);
}

// The `Pattern` of `extern fun Pattern.findall`, or null.
static TypeDeclaration *extern_receiver(const AstExtern *written) {
    bool may_be_method = written->kind == AST_EXTERN_FUNCTION && written->path.count == 2;
    Symbol *symbol =
        may_be_method && !find_value(written->path.items[0]) ? find_type(written->path.items[0].name) : NULL;
    return symbol && symbol->type.type && is_handle(symbol->type.type) ? symbol->type.type->declaration : NULL;
}

// The module that gives values of the type; else the first that is imported; else none.
static const Module *module_of_handle(const TypeDeclaration *type) {
    const Module *module = table_get(&host_state()->handle_modules, type);
    for (const Scope *scope = package_scope(); scope; scope = scope->parent) {
        FOR_EACH (symbol, scope->symbols) {
            if (!module && symbol->kind == SYMBOL_HOST) module = symbol->host;
        }
    }
    return module;
}

static const Module *extern_module(const AstStmt *ast) {
    AstNames path = ast->external->path;
    const TypeDeclaration *receiver = extern_receiver(ast->external);
    if (receiver && !ast->external->language.name && module_of_handle(receiver)) return module_of_handle(receiver);
    if (receiver || path.count == 1 || ast->external->language.name) return module_beside(ast);
    Symbol *symbol = find_value(path.items[0]);
    if (symbol && symbol->kind == SYMBOL_HOST) return symbol->host;
    Diag *error =
        diag(DIAG_BAD_EXTERN, span_between(path.items[0].span, VEC_LAST(path).span),
             "`%s` starts with neither a module of another language nor an `extern type`", qualified_name(path));
    diag_help(error, "import one with `import c|go|python|typescript \"…\" as m`, and declare `m.%s`",
              VEC_LAST(path).name);
    return NULL;
}

static const AstFunction *extern_signature(const AstStmt *ast) {
    const AstExtern *written = ast->external;
    return written->kind == AST_EXTERN_FUNCTION ? written->function
                                                : NEW(AstFunction, .span = ast->span, .result = written->type);
}

static AstFunction *with_foreign_body(const Extern *external, AstName name) {
    AstFunction *function = external->module->language == LANGUAGE_C
                                ? with_mochi_types(external->signature)
                                : arena_copy(external->signature, sizeof *external->signature);
    function->name = external->ast->kind == AST_EXTERN_FUNCTION ? name : (AstName){0};
    if (!function->result) function->result = named_ast_type((AstName){0}, (AstName){name_of("unit"), name.span});
    function->value = NEW(AstExpr, .kind = AST_EXPR_NAME, .span = function->span, .name = name_of(FOREIGN_RESULT));
    return function;
}

// The object may be written as the first parameter, or be left out.
static void declare_extern_method(const AstStmt *ast, Extern *external, TypeDeclaration *receiver) {
    AstName type = external->ast->path.items[0];
    AstParameters written = external->signature->parameters;
    const AstType *first = written.count ? written.items[0].type : NULL;
    AstFunction *signature = arena_copy(external->signature, sizeof *signature);
    if (!first || first->kind != AST_TYPE_NAMED || first->named.name.name != type.name) {
        signature->parameters =
            VEC_OF(AstParameters, {.name = {name_of("self"), type.span}, .type = named_ast_type((AstName){0}, type)});
        FOR_EACH (parameter, written) VEC_PUSH(signature->parameters, parameter);
    }
    external->signature = signature;
    external->is_method = true;
    if (!recall(ast)) {
        AstFunction *method = with_foreign_body(external, VEC_LAST(external->ast->path));
        method->parameters.items++, method->parameters.count--;
        remember(ast, method);
    }
    Definition *definition = define_method(receiver, recall(ast));
    definition->prepare = prepare_extern;
    definition->context = external;
}

static void note_handle_module(const Type *result, const Module *module) {
    if (result->kind == TYPE_OPTIONAL) result = result->element;
    if (is_handle(result)) table_put(&host_state()->handle_modules, result->declaration, module);
}

void declare_extern(const AstStmt *ast) {
    const AstExtern *written = ast->external;
    if (written->kind == AST_EXTERN_TYPE || !require_top_level(ast, "an `extern`")) return;
    if (written->kind == AST_EXTERN_OBJECT) {
        Diag *error = diag(DIAG_UNSUPPORTED, ast->span, "`extern object` is not supported");
        diag_help(error, "import the module that holds the object, and declare it with `extern let`");
        return;
    }
    const Module *module = extern_module(ast);
    if (!module || module->language == LANGUAGE_INVALID) return;
    Extern *external = NEW(Extern, module, written, extern_signature(ast), false);
    if (extern_receiver(written) && !external->signature->type_parameters.count) {
        declare_extern_method(ast, external, extern_receiver(written));
        return;
    }
    AstName name = {qualified_name(written->path), VEC_LAST(written->path).span};
    if (find_value(name) || external->signature->type_parameters.count) {
        diag(DIAG_BAD_EXTERN, name.span, find_value(name) ? "`%s` is declared twice" : "`%s` cannot be generic",
             name.name);
        return;
    }
    if (!recall(ast)) remember(ast, with_foreign_body(external, name));
    Definition *definition = define_function(recall(ast));
    definition->prepare = prepare_extern;
    definition->context = external;
    note_handle_module(definition->generic->result, module);
    if (written->kind == AST_EXTERN_VARIABLE)
        declare_expression(name, build_call(instantiate(definition, (Types){0}), (Exprs){0}, name.span));
    find_value(name)->is_used = true;
    find_value(name)->is_exported = ast->is_exported && written->path.count == 1;
}
