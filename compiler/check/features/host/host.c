// Hands each statement of these features to the file that knows it.
#include "check/features/host/host.h"

#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

HostState *host_state(void) {
    if (!checker()->host) checker()->host = NEW_ARRAY(HostState, 1);
    return checker()->host;
}

static bool is_top_level(void) { return checker()->at.scope == package_scope(); }

bool require_top_level(const AstStmt *ast, const char *what) {
    if (!is_top_level()) diag(DIAG_NOT_AT_TOP_LEVEL, ast->span, "%s must be declared at the top level", what);
    return is_top_level();
}

bool require_json(Type *type, Span span) {
    if (!type_holds(type, TYPE_FUNCTION)) return true;
    diag(DIAG_NOT_JSON, span, "`%s` cannot travel as JSON", type_text(type));
    return false;
}

bool is_useful_hint(const Type *hint) {
    return hint && hint->kind != TYPE_UNIT && !is_dynamic(hint) && !type_holds(hint, TYPE_UNKNOWN) &&
           !type_holds(hint, TYPE_PARAMETER) && !type_holds(hint, TYPE_FUNCTION);
}

TypeDeclaration *declare_host_record(const AstStmt *ast, AstName name) {
    TypeDeclaration *declaration = recall(ast);
    if (!declaration) {
        declaration = NEW(TypeDeclaration, .kind = TYPE_RECORD, .name = name.name, .span = name.span,
                          .package = package_scope()->package->name);
        remember(ast, declaration);
    }
    declare_type(name, type_named(declaration, (Types){0}));
    find_type(name.name)->is_exported = ast->is_exported;
    return declaration;
}

Variable *new_host_global(AstName name, Type *type, const char *role) {
    Variable *global = new_temporary(checker()->program->entry, type, name.span);
    global->name = name.name;
    global->role = role;
    global->is_top_level = true;
    global->kept_as = key_if_kept(name);
    while (global->kept_as && table_get(&host_state()->keys, global->kept_as)) // one declaration may need several
        global->kept_as = name_of(arena_format("%s'", global->kept_as));
    if (global->kept_as) table_put(&host_state()->keys, global->kept_as, global);
    VEC_PUSH(checker()->prologue, build_let(global, build_zero(type, name.span)));
    return global;
}

Function *new_host_function(Name name, Type *result, Span span) {
    Function *function = new_function(name, result, span);
    function->parent = NULL;
    return function;
}

Expr *build_text(const char *text, Span span) { return build_string(name_of(text), span); }
Type *string_map_type(void) { return type_map(type_basic(TYPE_STRING), type_basic(TYPE_ANY)); }

AstType *named_ast_type(AstName package, AstName name) {
    Span span = package.name ? span_between(package.span, name.span) : name.span;
    return NEW(AstType, .kind = AST_TYPE_NAMED, .span = span, .named = {.package = package, .name = name});
}

void declare_host_names(const AstStmt *ast) {
    switch (ast->kind) {
    case AST_STMT_STREAM: declare_stream(ast); break;
    case AST_STMT_AGENT: declare_agent_name(ast); break;
    case AST_STMT_IMPORT: declare_module(ast); break;
    case AST_STMT_EXTERN:
        if (ast->external->kind == AST_EXTERN_TYPE) declare_extern_type(ast);
        break;
    default: break;
    }
}

void declare_host(const AstStmt *ast) {
    switch (ast->kind) {
    case AST_STMT_STREAM: complete_stream(ast); break;
    case AST_STMT_AGENT: declare_agent(ast); break;
    case AST_STMT_EXTERN: declare_extern(ast); break;
    default: break;
    }
}

Expr *check_host_statement(const AstStmt *ast) {
    switch (ast->kind) {
    case AST_STMT_EMIT: return check_emit(ast->expr);
    case AST_STMT_ON: return check_on(ast->handler);
    case AST_STMT_AGENT: check_agent(ast); return NULL;
    case AST_STMT_MODEL: check_model(ast); return NULL;
    default: return NULL;
    }
}

void finish_host(void) {
    if (!checker()->host) return;
    finish_agents();
    finish_models();
}
