// A stream is a record type and a global list of handlers. `on` adds a closure to the list, and `emit` calls them.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/host/host.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

void declare_stream(const AstStmt *ast) {
    TypeDeclaration *stream = declare_host_record(ast, ast->stream.name);
    Type *handler = type_function(VEC_OF(Types, type_named(stream, (Types){0})), type_basic(TYPE_UNIT));
    const char *role = arena_format("the handlers of the stream `%s`", stream->name);
    table_put(&host_state()->handler_lists, stream, new_host_global(ast->stream.name, type_list(handler), role));
}

void complete_stream(const AstStmt *ast) {
    TypeDeclaration *stream = recall(ast);
    stream->fields = resolve_fields(ast->stream.fields);
    stream->is_complete = true;
    mention_declared_fields(ast->stream.fields, type_named(stream, (Types){0}));
}

static Names visible_streams(void) {
    Names names = {0};
    for (Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        FOR_EACH (symbol, scope->symbols) {
            Type *type = symbol->kind == SYMBOL_TYPE ? symbol->type.type : NULL;
            if (type && type->declaration && table_get(&host_state()->handler_lists, type->declaration))
                VEC_PUSH(names, symbol->name);
        }
    }
    return names;
}

Variable *stream_handlers(AstName package, AstName stream) {
    if (!package.name && !find_type(stream.name)) {
        Diag *error = diag(DIAG_NOT_A_STREAM, stream.span, "unknown stream `%s`", stream.name);
        if (!diag_suggest(error, stream.name, visible_streams()))
            diag_help(error, "declare it: `stream %s { … }`", stream.name);
        return NULL;
    }
    Type *type = resolve_type(named_ast_type(package, stream));
    Variable *handlers = type->declaration ? table_get(&host_state()->handler_lists, type->declaration) : NULL;
    if (handlers || type->kind == TYPE_INVALID) return handlers;
    Diag *error = diag(DIAG_NOT_A_STREAM, stream.span, "`%s` is a type, but not a stream", stream.name);
    if (type->declaration) diag_label(error, type->declaration->span, "declared here, without `stream`");
    return NULL;
}

static AstBlock *guarded_body(const AstHandler *handler) {
    if (!handler->guard) return handler->body;
    Span span = handler->body->span;
    AstBranch branch = {handler->guard, NEW(AstExpr, .kind = AST_EXPR_BLOCK, .span = span, .block = handler->body)};
    AstExpr *test =
        NEW(AstExpr, .kind = AST_EXPR_IF, .span = span, .conditional.branches = VEC_OF(AstBranches, branch));
    return NEW(AstBlock, span, VEC_OF(AstStmts, NEW(AstStmt, .kind = AST_STMT_EXPR, .span = span, .expr = test)));
}

// Remembered, because the checker keeps what it infers about a function by its syntax node.
AstFunction *handler_as_function(const AstHandler *handler) {
    AstFunction *function = recall(handler);
    if (function) return function;
    Span span = handler->span;
    function = NEW(AstFunction, .span = span, .body = guarded_body(handler),
                   .result = named_ast_type((AstName){0}, (AstName){name_of("unit"), span}));
    if (handler->kind == AST_HANDLER_EVENT || handler->kind == AST_HANDLER_ERROR) {
        AstName name = handler->variable.name ? handler->variable : (AstName){name_of("_"), span};
        AstName type = handler->kind == AST_HANDLER_EVENT ? handler->stream : (AstName){name_of("error"), span};
        VEC_PUSH(function->parameters, (AstParameter){.name = name, .type = named_ast_type(handler->package, type)});
    }
    remember(handler, function);
    return function;
}

Expr *build_subscription(Variable *handlers, Expr *handler) {
    Exprs arguments = VEC_OF(Exprs, build_variable(handlers, handler->span), coerce(handler, handlers->type->element));
    return build_intrinsic(INTRINSIC_PUSH, type_basic(TYPE_UNIT), arguments, handler->span);
}

Expr *check_on(const AstHandler *handler) {
    Variable *handlers = stream_handlers(handler->package, handler->stream);
    if (!handlers) return NULL;
    AstExpr lambda = {.kind = AST_EXPR_LAMBDA, .span = handler->span, .lambda = handler_as_function(handler)};
    return build_subscription(handlers, check_expr(arena_copy(&lambda, sizeof lambda), NULL));
}

Expr *check_emit(const AstExpr *event) {
    const AstType *type = event->record.type;
    Variable *handlers = stream_handlers(type->named.package, type->named.name);
    if (!handlers) return NULL;
    return CALL_PRELUDE("stream_emit", event->span, check_expr(event, NULL), build_variable(handlers, event->span));
}
