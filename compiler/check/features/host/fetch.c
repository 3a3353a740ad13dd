// `fetch` is a call of the prelude with a FetchOptions record.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/host/host.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

// The fields of a literal whose keys are all written out; false for any other expression.
static bool literal_fields(const AstExpr *ast, AstArguments *fields) {
    if (ast->kind == AST_EXPR_ANONYMOUS_RECORD) *fields = ast->fields;
    if (ast->kind != AST_EXPR_MAP) return ast->kind == AST_EXPR_ANONYMOUS_RECORD;
    FOR_EACH (entry, ast->entries) {
        if (entry.key->kind != AST_EXPR_STRING) return false;
        VEC_PUSH(*fields, (AstArgument){.name = {entry.key->string_value, entry.key->span}, .value = entry.value});
    }
    return true;
}

static Expr *check_fetch_options(const AstExpr *ast, Span span) {
    Type *type = prelude_type("FetchOptions");
    if (!ast) return build_zero(type, span);
    AstArguments fields = {0};
    if (literal_fields(ast, &fields)) return check_record_fields(type, fields, ast->span);

    Expr *options = check_value(ast);
    bool has_string_keys = type_is_map(options->type) && options->type->key->kind == TYPE_STRING;
    if (has_string_keys || options->type->kind == TYPE_RECORD) options = coerce(options, type_basic(TYPE_ANY));
    return coerce(options, type);
}

Expr *check_fetch(const AstExpr *ast, Type *target, Type *hint) {
    if (!target) target = is_useful_hint(hint) ? hint : type_basic(TYPE_ANY);
    Expr *url = check_as(ast->fetch.url, type_basic(TYPE_STRING));
    Exprs arguments = VEC_OF(Exprs, url, check_fetch_options(ast->fetch.options, ast->span));
    if (target->kind == TYPE_INVALID || !require_json(target, ast->span)) return build_invalid(ast->span);
    if (target->kind == TYPE_STRING) return call_prelude("fetch_text", (Types){0}, arguments, ast->span);
    return call_prelude("fetch_json", VEC_OF(Types, type_erased(target)), arguments, ast->span);
}
