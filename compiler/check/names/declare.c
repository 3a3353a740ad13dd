// Declares what is visible throughout a block, before its statements are checked.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/index/index.h"
#include "check/names/names.h"
#include "check/statements/statements.h"
#include "support/compile_limits.h"

static void report_duplicate(const char *what, AstName name, Span earlier) {
    Diag *report = diag(DIAG_DUPLICATE_NAME, name.span, "the %s `%s` is declared twice", what, name.name);
    diag_label(report, earlier, "first declared here");
}

Types declare_type_parameters(AstNames names) {
    Types parameters = {0};
    for (int i = 0; i < names.count; i++) {
        const AstName *name = &names.items[i];
        Symbol *earlier = table_get(&checker()->at.scope->types, name->name);
        if (earlier) report_duplicate("type parameter", *name, earlier->span);
        Type *parameter = recall(name);
        if (!parameter) remember(name, parameter = type_parameter(name->name));
        declare_type(*name, parameter);
        VEC_PUSH(parameters, parameter);
    }
    return parameters;
}

static void declare_variants(const AstTypeDecl *ast, TypeDeclaration *sum, bool is_exported) {
    FOR_EACH (variant, ast->variants) {
        if (sum->variants.count == variant_index) VEC_PUSH(sum->variants, (Variant){.name = variant.name.name});
        Symbol *symbol = declare_symbol(checker()->at.scope, SYMBOL_VARIANT, variant.name);
        symbol->variant.sum = sum;
        symbol->variant.index = variant_index;
        mention_symbol(variant.name, symbol);
        symbol->is_exported = is_exported;
        Symbol *earlier = symbol->earlier;
        if (earlier && earlier->kind == SYMBOL_VARIANT && earlier->variant.sum == sum)
            report_duplicate("variant", variant.name, earlier->span);
    }
}

Symbol *declare_type_name(const AstTypeDecl *ast, bool is_exported) {
    Symbol *symbol = declare_symbol(checker()->at.scope, SYMBOL_TYPE, ast->name);
    if (symbol->earlier) report_duplicate("type", ast->name, symbol->earlier->span);
    symbol->is_exported = is_exported;
    symbol->type.scope = push_scope();
    symbol->type.parameters = declare_type_parameters(ast->type_parameters);
    pop_scope();
    if (ast->kind == AST_DECLARE_ALIAS) {
        symbol->type.alias = ast;
        return symbol;
    }
    TypeDeclaration *declaration = recall(ast);
    if (!declaration) {
        declaration = NEW(TypeDeclaration, .kind = ast->kind == AST_DECLARE_SUM ? TYPE_SUM : TYPE_RECORD,
                          .name = ast->name.name, .package = package_name(), .span = ast->name.span,
                          .parameters = symbol->type.parameters, .is_compact = ast->is_compact);
        remember(ast, declaration);
    }
    symbol->type.type = type_named(declaration, declaration->parameters);
    note_written_type(declaration, ast, symbol->type.scope);
    declare_variants(ast, declaration, is_exported);
    return symbol;
}

void complete_type(const AstTypeDecl *ast, Symbol *symbol) {
    if (symbol->type.alias) {
        resolve_alias(symbol);
        return;
    }
    TypeDeclaration *declaration = symbol->type.type->declaration;
    Scope *outer = checker()->at.scope;
    checker()->at.scope = symbol->type.scope;
    declaration->fields = resolve_fields(ast->fields);
    FOR_EACH (variant, ast->variants)
        declaration->variants.items[variant_index].fields = resolve_fields(variant.fields);
    declaration->member_spans.count = 0;
    FOR_EACH (field, ast->fields) VEC_PUSH(declaration->member_spans, field.name.span);
    FOR_EACH (variant, ast->variants) VEC_PUSH(declaration->member_spans, variant.name.span);
    declaration->is_complete = true;
    mention_declared_fields(ast->fields, symbol->type.type);
    FOR_EACH (variant, ast->variants) mention_declared_fields(variant.fields, symbol->type.type);
    checker()->at.scope = outer;
}

// Lists, optionals and sum types can end a chain of values. Records inside records cannot.
static bool holds_directly(Type *type, const TypeDeclaration *wanted, Table *seen) {
    enum { LARGEST_SEARCHED = LIMIT_TYPE_PARTS }; // a generic record may hold itself at ever larger types
    if (type->kind != TYPE_RECORD || table_get(seen, type)) return false;
    if (type->declaration == wanted) return true;
    if (type->declaration && type->size > LARGEST_SEARCHED) return false;
    table_put(seen, type, type);
    FOR_EACH (field, type_fields(type)) {
        if (holds_directly(field.type, wanted, seen)) return true;
    }
    return false;
}

static void check_finite(const AstTypeDecl *ast, TypeDeclaration *declaration) {
    Table seen = {0};
    FOR_EACH (written, ast->fields) {
        Field *field = &declaration->fields.items[find_field(declaration->fields, written.name.name)];
        if (!holds_directly(field->type, declaration, &seen)) continue;
        Diag *report = diag(DIAG_TYPE_CYCLE, written.type->span, "`%s` contains itself, so no value of it can be built",
                            declaration->name);
        diag_help(report, "make the field optional: `%s: %s?`", field->name, type_text(field->type));
        field->type = type_basic(TYPE_INVALID);
    }
}

// Parameters hide fields of the same name, and both hide methods.
static void declare_fields(Function *method) {
    Variable *self = method->parameters.items[0];
    Scope *scope = checker()->at.scope;
    FOR_EACH (field, type_fields(self->type)) {
        if (table_get(&scope->values, field.name)) continue;
        declare_expression((AstName){field.name, self->span},
                           build_field(build_variable(self, self->span), field_index, self->span));
    }
}

void declare_sibling_methods(const TypeDeclaration *receiver) {
    Scope *scope = checker()->at.scope, *methods = table_get(&checker()->methods, receiver);
    if (!methods) return;
    FOR_EACH (sibling, methods->symbols) {
        if (!table_get(&scope->values, sibling->name))
            declare_symbol(scope, SYMBOL_FUNCTION, (AstName){sibling->name, sibling->span})->definition =
                sibling->definition;
    }
}

Definition *define_method(TypeDeclaration *receiver, const AstFunction *ast) {
    Definition *definition = schedule(new_definition(ast, receiver, false));
    definition->prepare = declare_fields;
    if (!ast->name.name) return definition;
    Scope *methods = table_get(&checker()->methods, receiver);
    if (!methods) table_put(&checker()->methods, receiver, methods = NEW(Scope, .parent = NULL));
    Symbol *symbol = declare_symbol(methods, SYMBOL_FUNCTION, ast->name);
    if (symbol->earlier) report_duplicate("method", ast->name, symbol->earlier->span);
    VEC_PUSH(checker()->all_methods, definition);
    return symbol->definition = definition;
}

Definition *find_method(Type *receiver, Name name) {
    Scope *methods = receiver->declaration ? table_get(&checker()->methods, receiver->declaration) : NULL;
    Symbol *symbol = methods ? table_get(&methods->values, name) : NULL;
    return symbol ? symbol->definition : NULL;
}

static bool is_primitive(const AstStmt *ast) {
    return ast->kind == AST_STMT_EXTERN && is_library_span(ast->span) && ast->external->kind == AST_EXTERN_FUNCTION;
}

bool is_host_statement(const AstStmt *ast) {
    if (ast->kind == AST_STMT_IMPORT) return ast->import->language.name != NULL;
    if (ast->kind == AST_STMT_EXTERN) return !is_primitive(ast);
    return ast->kind == AST_STMT_STREAM || ast->kind == AST_STMT_EMIT || ast->kind == AST_STMT_ON ||
           ast->kind == AST_STMT_AGENT || ast->kind == AST_STMT_MODEL;
}

static void declare_import(const AstImport *import) {
    Scope *scope = checker()->at.scope,
          *members = table_get(&checker()->package_scopes, imported_package(scope->package, import));
    Symbol *earlier = table_get(&scope->values, import->alias.name);
    if (earlier && earlier->kind == SYMBOL_PACKAGE) {
        if (earlier->members != members) report_duplicate("package name", import->alias, earlier->span);
        return;
    }
    declare_symbol(scope, SYMBOL_PACKAGE, import->alias)->members = members;
}

static void declare_value(const AstStmt *ast) {
    Scope *scope = checker()->at.scope;
    if (ast->kind == AST_STMT_FUNCTION) {
        define_function(ast->function);
        VEC_LAST(scope->symbols)->is_exported = ast->is_exported;
    } else if (is_primitive(ast)) {
        const AstFunction *function = ast->external->function;
        declare_symbol(scope, SYMBOL_FUNCTION, function->name)->definition = new_definition(function, NULL, true);
    } else if (ast->kind == AST_STMT_LET && scope->package) {
        declare_top_level_variables(ast);
    }
}

void declare_block(AstStmts statements) {
    typedef struct {
        const AstTypeDecl *ast;
        Symbol *symbol;
    } DeclaredType;
    VEC(DeclaredType) types = {0};
    FOR_EACH (statement, statements) {
        if (statement->kind == AST_STMT_TYPE)
            VEC_PUSH(types,
                     (DeclaredType){statement->type, declare_type_name(statement->type, statement->is_exported)});
        else if (statement->kind == AST_STMT_IMPORT && !is_host_statement(statement))
            declare_import(statement->import);
    }
    FOR_EACH (statement, statements) {
        if (is_host_statement(statement) && statement->kind != AST_STMT_EMIT) declare_host_names(statement);
    }
    FOR_EACH (type, types) complete_type(type.ast, type.symbol);
    FOR_EACH (type, types) {
        if (type.ast->kind != AST_DECLARE_RECORD) continue;
        check_finite(type.ast, type.symbol->type.type->declaration);
        FOR_EACH (method, type.ast->methods) define_method(type.symbol->type.type->declaration, method);
    }
    FOR_EACH (statement, statements) declare_value(statement);
    FOR_EACH (statement, statements) {
        if (statement->kind == AST_STMT_FACT || statement->kind == AST_STMT_RULE) declare_rule(statement);
        if (is_host_statement(statement) && statement->kind != AST_STMT_EMIT) declare_host(statement);
    }
}
