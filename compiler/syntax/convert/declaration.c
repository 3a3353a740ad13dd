// Variables, functions, agents, imports and externs.
#include "syntax/convert/convert.h"

static AstFunction *convert_signature(const Node *owner, AstName name) {
    const Node *signature = node_child(owner, NODE_SIGNATURE), *parameters = node_child(signature, NODE_PARAMETERS);
    AstFunction *function = NEW(AstFunction, .span = owner->span, .name = name, .result = type_in(signature),
                                .type_parameters = convert_names(node_child(signature, NODE_TYPE_PARAMETERS)),
                                .effects = convert_names(node_child(signature, NODE_EFFECTS)));
    FOR_EACH_PART (part, parameters) {
        bool is_variadic = node_field(part, FIELD_MODIFIER) != NULL;
        if (is_variadic && node_skip_tokens(part->next))
            diag(DIAG_MISPLACED_SYNTAX, part->span,
                 "a parameter with `...` takes all the remaining arguments, so it must come last");
        VEC_PUSH(function->parameters,
                 (AstParameter){name_in(part, FIELD_NAME), type_in(part), expr_in(part, FIELD_VALUE), is_variadic});
    }
    return function;
}

AstFunction *convert_function(const Node *node) {
    AstFunction *function = convert_signature(node, name_in(node, FIELD_NAME));
    function->description = expr_in(node, FIELD_VALUE);
    const Node *body = node_field(node, FIELD_BODY);
    if (body->kind == NODE_BLOCK)
        function->body = convert_block(body);
    else
        function->value = convert_expr(body);
    return function;
}

AstHandler *convert_handler(const Node *node) {
    AstHandler *handler = NEW(AstHandler, .span = node->span, .variable = name_in(node, FIELD_NAME),
                              .guard = expr_in(node, FIELD_CONDITION), .body = body_in(node));
    Span word = node->first->span;
    if (node->kind == NODE_HOOK) {
        handler->kind = text_is(word, "on_start")  ? AST_HANDLER_START
                        : text_is(word, "on_stop") ? AST_HANDLER_STOP
                                                   : AST_HANDLER_ERROR;
        return handler;
    }
    AstType *stream = type_in(node);
    if (stream->named.arguments.count) diag(DIAG_MISPLACED_SYNTAX, stream->span, "a stream takes no type arguments");
    handler->package = stream->named.package;
    handler->stream = stream->named.name;
    return handler;
}

static AstAgent *convert_agent(const Node *node) {
    AstAgent *agent = NEW(AstAgent, .name = name_in(node, FIELD_NAME));
    const Node *body = node_field(node, FIELD_BODY);
    FOR_EACH_PART (part, body) {
        switch (part->kind) {
        case NODE_VARIABLE_DECLARATION:
        case NODE_ASSIGNMENT: VEC_PUSH(agent->state, convert_stmt(part)); break;
        case NODE_HANDLER:
        case NODE_HOOK: VEC_PUSH(agent->handlers, convert_handler(part)); break;
        case NODE_INTENT: VEC_PUSH(agent->intents, convert_function(part)); break;
        case NODE_FUNCTION_DECLARATION: VEC_PUSH(agent->methods, convert_function(part)); break;
        default:
            diag_help(diag(DIAG_MISPLACED_SYNTAX, part->span,
                           "an agent holds only variables, handlers, intents and functions"),
                      "to run this when the agent is made, put it in `on_start { … }`");
        }
    }
    return agent;
}

static AstExtern *convert_extern(const Node *node) {
    AstExtern *external = NEW(AstExtern, AST_EXTERN_VARIABLE, convert_names(node_child(node, NODE_PATH)),
                              .type = type_in(node), .language = name_in(node, FIELD_LANGUAGE));
    Span word = node_field(node, FIELD_MODIFIER)->span;
    if (text_is(word, "type")) external->kind = AST_EXTERN_TYPE;
    if (text_is(word, "object")) external->kind = AST_EXTERN_OBJECT;
    if (text_is(word, "fun")) {
        external->kind = AST_EXTERN_FUNCTION;
        external->function = convert_signature(node, VEC_LAST(external->path));
    }
    return external;
}

static void apply_attribute(AstStmt *stmt, const Node *attribute) {
    if (!text_is(node_field(attribute, FIELD_NAME)->span, "layout") ||
        !text_is(node_field(attribute, FIELD_VALUE)->span, "compact"))
        diag(DIAG_UNEXPECTED_TOKEN, attribute->span, "expected `@layout(compact)`, which is the only attribute");
    else if (stmt->kind != AST_STMT_TYPE)
        diag(DIAG_MISPLACED_SYNTAX, attribute->span, "`@layout` belongs before the declaration of a type");
    else
        stmt->type->is_compact = true;
}

static AstStmt *convert_modified(const Node *node) {
    AstStmt *stmt = convert_declaration(node_field(node, FIELD_VALUE));
    stmt->span = node->span;
    if (node->kind == NODE_EXPORT_DECLARATION)
        stmt->is_exported = true;
    else
        apply_attribute(stmt, node->first);
    return stmt;
}

AstStmt *convert_declaration(const Node *node) {
    Span span = node->span;
    switch (node->kind) {
    case NODE_EXPORT_DECLARATION:
    case NODE_ANNOTATED_DECLARATION: return convert_modified(node);
    case NODE_VARIABLE_DECLARATION:
        return NEW_STMT(LET, span,
                        .let = {text_is(node->first->span, "var"), node->first->span,
                                convert_pattern(node_field(node, FIELD_PATTERN)), type_in(node),
                                expr_in(node, FIELD_VALUE)});
    case NODE_FUNCTION_DECLARATION: return NEW_STMT(FUNCTION, span, .function = convert_function(node));
    case NODE_TYPE_DECLARATION: return NEW_STMT(TYPE, span, .type = convert_type_declaration(node));
    case NODE_EXTERN_DECLARATION: return NEW_STMT(EXTERN, span, .external = convert_extern(node));
    case NODE_STREAM_DECLARATION:
        return NEW_STMT(
            STREAM, span,
            .stream = {name_in(node, FIELD_NAME), convert_plain_fields(node_child(node, NODE_RECORD_TYPE))});
    case NODE_AGENT_DECLARATION: return NEW_STMT(AGENT, span, .agent = convert_agent(node));
    case NODE_MODEL_DECLARATION:
        return NEW_STMT(MODEL, span,
                        .model = {name_in(node, FIELD_NAME), convert_arguments(node_child(node, NODE_OPTIONS))});
    default: internal_error("node %d is not a declaration", node->kind);
    }
}

// "../reading-list/" is known as reading_list, and "lib/text.mochi" as text.
static Name default_alias(const char *path) {
    size_t end = strlen(path);
    while (end > 0 && path[end - 1] == '/') end--;
    size_t start = end;
    while (start > 0 && path[start - 1] != '/') start--;
    char *alias = arena_text(path + start, end - start), *extension = strrchr(alias, '.');
    if (extension && extension > alias) *extension = '\0';
    for (char *dash = alias; (dash = strchr(dash, '-'));) *dash = '_';
    return name_of(alias);
}

AstImport *convert_import(const Node *node) {
    AstImport *import = NEW(AstImport, name_in(node, FIELD_LANGUAGE), name_in(node, FIELD_PATH),
                            name_in(node, FIELD_NAME), node_field(node, FIELD_MODIFIER) != NULL);
    if (!import->alias.name) import->alias = (AstName){default_alias(import->path.name), import->path.span};
    return import;
}
