// `generate` is a call of the prelude with its options, the program's models and its tools.
#include "check/features/host/host.h"

#include <ctype.h>
#include <string.h>

#include "check/calls/calls.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

static bool is_word(const AstType *target, const char *word) {
    return !target->named.package.name && !strcmp(target->named.name.name, word);
}

static void refuse_option(AstArguments fields, const char *name, const char *form) {
    const AstArgument *option = find_option(fields, name);
    if (option) diag(DIAG_BAD_OPTION, option->name.span, "%s takes no `%s`", form, name);
}

static Expr *check_embedding(const AstExpr *ast) {
    AstArguments fields = ast->generate.fields;
    Expr *options = check_model_options(fields, ast->span);
    if (!find_option(fields, "text")) diag(DIAG_BAD_OPTION, ast->generate.target->span, "an embedding needs `text`");
    refuse_option(fields, "tools", "an embedding");
    refuse_option(fields, "stream", "an embedding");
    if (ast->generate.as_json) diag(DIAG_BAD_GENERATE_TARGET, ast->span, "an embedding is numbers already, not JSON");
    return CALL_PRELUDE("generate_embedding", ast->span, options, model_finder(ast->span));
}

static Type *check_record_target(const AstType *target) {
    AstName name = target->named.name;
    bool is_known = target->named.package.name || find_type(name.name);
    Type *type = is_known ? resolve_type(target) : NULL;
    if (type && (type->kind == TYPE_RECORD || is_dynamic(type))) return type;
    Diag *error = diag(DIAG_BAD_GENERATE_TARGET, target->span, "cannot generate `%s`", span_text(target->span));
    if (!diag_suggest(error, name.name, VEC_OF(Names, name_of("text"), name_of("embedding"))))
        diag_help(error, "name `text`, `embedding`, a record type, or a provider such as `openai`");
    return type_basic(TYPE_INVALID);
}

// `generate openai { … }` is `generate text { provider: "openai", … }`, unless the program has a type of that name.
static const AstExpr *with_provider_as_option(const AstExpr *ast) {
    static const char PROVIDERS[] = " openai anthropic ollama llama google echo ";
    AstName word = ast->generate.target->named.name;
    bool is_provider = strstr(PROVIDERS, arena_format(" %s ", word.name)) ||
                       (find_option(ast->generate.fields, "base_url") && islower((unsigned char)*word.name) &&
                        !is_word(ast->generate.target, "text") && !is_word(ast->generate.target, "embedding"));
    if (!is_provider || ast->generate.target->named.package.name || find_type(word.name)) return ast;
    if (recall(&ast->generate)) return recall(&ast->generate);
    Name provider = word.name == name_of("llama") ? name_of("llama.cpp") : word.name;
    AstExpr *copy = arena_copy(ast, sizeof *ast);
    copy->generate.target = named_ast_type((AstName){0}, (AstName){name_of("text"), word.span});
    copy->generate.fields = VEC_OF(
        AstArguments, {.name = {name_of("provider"), word.span},
                       .value = NEW(AstExpr, .kind = AST_EXPR_STRING, .span = word.span, .string_value = provider)});
    FOR_EACH (field, ast->generate.fields) VEC_PUSH(copy->generate.fields, field);
    remember(&ast->generate, copy);
    return copy;
}

// What the answer is decoded into; null when it stays text.
static Type *decoded_type(const AstExpr *ast, Type *hint) {
    if (!is_word(ast->generate.target, "text")) return check_record_target(ast->generate.target);
    if (!ast->generate.as_json) return NULL;
    return is_useful_hint(hint) ? type_erased(hint) : type_basic(TYPE_ANY);
}

static bool is_streamed(AstArguments fields) {
    const AstArgument *option = find_option(fields, "stream");
    if (!option) return false;
    if (option->value->kind == AST_EXPR_BOOL) return option->value->bool_value;
    diag(DIAG_BAD_OPTION, option->value->span, "`stream` must be written as `true` or `false`");
    return false;
}

Expr *check_generate(const AstExpr *ast, Type *hint) {
    ast = with_provider_as_option(ast);
    if (is_word(ast->generate.target, "embedding")) return check_embedding(ast);
    AstArguments fields = ast->generate.fields;
    Span span = ast->span;
    Type *decoded = decoded_type(ast, hint);
    const AstArgument *tools = find_option(fields, "tools");
    Expr *options = check_model_options(fields, span);
    Exprs arguments = VEC_OF(Exprs, options, model_finder(span), check_tools(tools ? tools->value : NULL, span));
    if (decoded && decoded->kind == TYPE_INVALID) return build_invalid(span);
    if (!find_option(fields, "prompt") && !find_option(fields, "messages"))
        diag(DIAG_BAD_OPTION, ast->generate.target->span, "`generate` needs `prompt` or `messages`");

    if (!decoded) {
        Expr *text = call_prelude("generate_text", (Types){0}, arguments, span);
        return is_streamed(fields) ? BUILD(EXPR_LIST, type_list(text->type), span, text) : text;
    }
    refuse_option(fields, "stream", "an answer in JSON");
    VEC_PUSH(arguments, build_text(json_schema(decoded), span));
    return call_prelude("generate_json", VEC_OF(Types, decoded), arguments, span);
}
