// The defaults of fields. One is checked where it is used, among the names of its declaration, and runs each time.
#include "check/expressions/expressions.h"
#include "support/compile_limits.h"
#include "support/diag.h"
#include "typed/build.h"

typedef struct {
    const AstTypeDecl *ast;
    Scope *scope;
    int nesting;
} Written;

void note_written_type(const TypeDeclaration *declaration, const AstTypeDecl *ast, Scope *scope) {
    table_put(&checker()->written_types, declaration, NEW(Written, .ast = ast, .scope = scope));
}

const AstTypeDecl *written_type(const TypeDeclaration *declaration) {
    const Written *written = declaration ? table_get(&checker()->written_types, declaration) : NULL;
    return written ? written->ast : NULL;
}

const AstExpr *written_default(Type *type, int variant, Name field) {
    const AstTypeDecl *ast = written_type(type->declaration);
    AstFields fields = !ast ? (AstFields){0} : variant < 0 ? ast->fields : ast->variants.items[variant].fields;
    FOR_EACH (written, fields) {
        if (written.name.name == field) return written.default_value;
    }
    return NULL;
}

Expr *field_default(Type *type, int variant, Field field, Span span) {
    const AstExpr *ast = written_default(type, variant, field.name);
    if (!ast) return build_zero(field.type, span);
    Written *written = table_get(&checker()->written_types, type->declaration);
    if (written->nesting > LIMIT_INFERRED_RECURSION) {
        diag(DIAG_TYPE_CYCLE, ast->span, "this default needs itself");
        return build_convert(build_invalid(span), field.type);
    }
    Context outer = checker()->at;
    checker()->at.scope = written->scope;
    checker()->at.narrowed = NULL;
    written->nesting++;
    Expr *value = check_as(ast, field.type);
    written->nesting -= written->nesting <= LIMIT_INFERRED_RECURSION; // past the limit, every use ends at once
    checker()->at = outer;
    return value;
}

Expr *default_value(Type *type, Span span) {
    Exprs fields = {0};
    bool has_defaults = false;
    for (int i = 0; type->kind == TYPE_RECORD && i < type_fields(type).count; i++) {
        Field field = type_fields(type).items[i];
        VEC_PUSH(fields, written_default(type, -1, field.name) ? field_default(type, -1, field, span)
                                                               : default_value(field.type, span));
        has_defaults |= VEC_LAST(fields)->kind != EXPR_ZERO;
    }
    return has_defaults ? build_node(EXPR_RECORD, type, span, fields) : build_zero(type, span);
}

void check_defaults(const AstTypeDecl *ast) {
    const TypeDeclaration *declaration = recall(ast);
    if (!declaration) return;
    Type *type = type_named((TypeDeclaration *)declaration, declaration->parameters);
    FOR_EACH (field, declaration->fields) field_default(type, -1, field, ast->name.span);
    FOR_EACH (variant, declaration->variants) {
        FOR_EACH (field, variant.fields) field_default(type, variant_index, field, ast->name.span);
    }
}
