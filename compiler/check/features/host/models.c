// The options of `model` and `generate`. A model is a function that gives its options, so it can be used anywhere.
#include "check/features/host/host.h"

#include "support/suggest.h"

#include <string.h>

#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

static const struct {
    const char *name;
    TypeKind kind;
} scalar_options[] = {
    {"api_key_env", TYPE_STRING}, {"base_url", TYPE_STRING}, {"cache", TYPE_BOOL},        {"max_tokens", TYPE_INT},
    {"model", TYPE_STRING},       {"name", TYPE_STRING},     {"normalize", TYPE_BOOL},    {"prompt", TYPE_STRING},
    {"provider", TYPE_STRING},    {"retries", TYPE_INT},     {"seed", TYPE_INT},          {"system", TYPE_STRING},
    {"text", TYPE_STRING},        {"timeout", TYPE_FLOAT},   {"temperature", TYPE_FLOAT}, {"top_p", TYPE_FLOAT},
};

const AstArgument *find_option(AstArguments fields, const char *name) {
    for (int i = 0; i < fields.count; i++) {
        if (!strcmp(fields.items[i].name.name, name)) return &fields.items[i];
    }
    return NULL;
}

// A list of any records or maps that have a role and a content.
static Expr *check_messages(const AstExpr *ast) {
    Type *type = type_list(prelude_type("LlmMessage"));
    Expr *messages = as_value(check_expr(ast, type));
    Type *element = messages->type->kind == TYPE_LIST ? messages->type->element : NULL;
    bool is_checked_later = element && (type_is_map(element) || (element->declaration && element != type->element));
    return coerce(is_checked_later ? coerce(messages, type_basic(TYPE_ANY)) : messages, type);
}

static Expr *check_stop(const AstExpr *ast) {
    Type *type = type_list(type_basic(TYPE_STRING));
    Expr *stop = as_value(check_expr(ast, type));
    return stop->type->kind == TYPE_STRING ? BUILD(EXPR_LIST, type, ast->span, stop) : coerce(stop, type);
}

static Expr *check_option(AstArgument option) {
    for (int i = 0; i < COUNT_OF(scalar_options); i++) {
        if (!strcmp(scalar_options[i].name, option.name.name))
            return check_as(option.value, type_basic(scalar_options[i].kind));
    }
    if (!strcmp(option.name.name, "messages")) return check_messages(option.value);
    if (!strcmp(option.name.name, "stop")) return check_stop(option.value);
    Expr *value = check_expr(option.value, NULL);
    require_json(value->type, value->span);
    return value;
}

static bool is_for_generate(Name option) { return !strcmp(option, "tools") || !strcmp(option, "stream"); }

Expr *check_model_options(AstArguments fields, Span span) {
    Exprs entries = {0};
    FOR_EACH (option, fields) {
        const AstArgument *first = find_option(fields, option.name.name);
        if (first->value != option.value) {
            Diag *error = diag(DIAG_BAD_OPTION, option.name.span, "`%s` is given twice", option.name.name);
            diag_label(error, first->name.span, "first given here");
        }
        if (is_for_generate(option.name.name)) continue;
        VEC_PUSH(entries, build_string(option.name.name, option.name.span));
        VEC_PUSH(entries, coerce(check_option(option), type_basic(TYPE_ANY)));
        if (!strcmp(option.name.name, "model") && option.value->kind == AST_EXPR_STRING)
            VEC_PUSH(host_state()->model_uses, (AstName){option.value->string_value, option.value->span});
    }
    return build_node(EXPR_TABLE, string_map_type(), span, entries);
}

static Model *find_model(Name name) {
    for (int i = 0; i < host_state()->models.count; i++) {
        if (host_state()->models.items[i].name.name == name) return &host_state()->models.items[i];
    }
    return NULL;
}

void check_model(const AstStmt *ast) {
    if (!require_top_level(ast, "a model")) return;
    AstName name = ast->model.name;
    Model *earlier = find_model(name.name);
    if (earlier && earlier->name.span.source->serial == name.span.source->serial) {
        Diag *error = diag(DIAG_DUPLICATE_MODEL, name.span, "there is a model named `%s` already", name.name);
        diag_label(error, earlier->name.span, "declared here");
    }
    FOR_EACH (option, ast->model.fields) {
        if (is_for_generate(option.name.name) || !strcmp(option.name.name, "model"))
            diag(DIAG_BAD_OPTION, option.name.span, "`%s` belongs in `generate`, not in a model", option.name.name);
    }
    Function *options = new_host_function(name.name, string_map_type(), ast->span);
    Context outer = enter_function(options);
    options->body = build_return(check_model_options(ast->model.fields, ast->span), ast->span);
    checker()->at = outer;
    if (earlier)
        *earlier = (Model){name, options};
    else
        VEC_PUSH(host_state()->models, (Model){name, options});
}

// Its body waits until every model is known.
Expr *model_finder(Span span) {
    HostState *host = host_state();
    if (!host->find_model) {
        host->find_model = new_host_function(name_of("find_model"), string_map_type(), span);
        Context outer = enter_function(host->find_model);
        add_parameter((AstName){.span = span}, type_basic(TYPE_STRING));
        checker()->at = outer;
    }
    return build_closure(host->find_model, (Exprs){0}, span);
}

static void warn_of_mistyped_models(void) {
    Names names = {0};
    FOR_EACH (model, host_state()->models) VEC_PUSH(names, model.name.name);
    FOR_EACH (use, host_state()->model_uses) {
        if (find_model(use.name) || !suggest_closest(use.name, names.items, names.count)) continue;
        diag_suggest(diag(DIAG_UNDECLARED_MODEL, use.span, "no model is declared as `%s`", use.name), use.name, names);
    }
}

void finish_models(void) {
    Function *finder = host_state()->find_model;
    if (!finder) return;
    Variable *name = finder->parameters.items[0];
    Span span = finder->span;
    Exprs body = {0};
    FOR_EACH (model, host_state()->models) {
        Expr *test =
            build_binary(OPERATOR_EQUAL, build_variable(name, span), build_string(model.name.name, span), span);
        VEC_PUSH(body, build_if(test, build_return(build_call(model.options, (Exprs){0}, span), span), NULL, span));
    }
    Expr *undeclared = CALL_PRELUDE("llm_undeclared_model", span, build_variable(name, span));
    finder->body = build_sequence(body, build_return(undeclared, span));
    warn_of_mistyped_models();
}
