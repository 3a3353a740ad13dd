// Operators, calls, `if` and `match`.
#include "syntax/convert/convert.h"

// Unary minus shares its text with subtraction, and is never looked up.
AstOperator convert_operator(Span text) {
    AstOperator op = 0;
    while (op == AST_OP_NEGATE || !text_is(text, ast_operator_text(op))) op++;
    return op;
}

static AstExpr *convert_unary(const Node *node) {
    const Node *operand = node_field(node, FIELD_VALUE);
    Span word = node->first->span;
    if (text_is(word, "async")) return NEW_EXPR(ASYNC, node->span, .operand = convert_expr(operand));
    if (text_is(word, "await")) return NEW_EXPR(AWAIT, node->span, .operand = convert_expr(operand));
    if (text_is(word, "spawn")) return NEW_EXPR(SPAWN, node->span, .operand = convert_expr(operand));
    bool is_minus = text_is(word, "-");
    if (is_minus && operand->kind == NODE_NUMBER) return convert_number(operand, node->span, true);
    return NEW_EXPR(UNARY, node->span, .unary = {is_minus ? AST_OP_NEGATE : AST_OP_NOT, convert_expr(operand)});
}

static AstExpr *convert_binary(const Node *node) {
    const Node *sign = node->first->next, *all = node_field(node, FIELD_MODIFIER);
    AstExpr *left = convert_expr(node->first), *right = expr_in(node, FIELD_RIGHT);
    if (all)
        return NEW_EXPR(BINARY, node->span,
                        .binary = {AST_OP_UNION_ALL, span_between(sign->span, all->span), left, right});
    return NEW_EXPR(BINARY, node->span, .binary = {convert_operator(sign->span), sign->span, left, right});
}

static bool has_operator(const Node *node, const char *text) {
    const Node *sign = node_field(node, FIELD_OPERATOR);
    return sign && text_is(sign->span, text);
}

static AstExpr *convert_cast(const Node *node) {
    AstExpr *value = expr_in(node, FIELD_VALUE);
    if (value->kind == AST_EXPR_GENERATE && text_is(node_field(node, FIELD_TYPE)->span, "json")) {
        value->generate.as_json = true;
        value->span = node->span;
        return value;
    }
    return NEW_EXPR(CAST, node->span, .cast = {value, type_in(node)});
}

static AstExpr *convert_index(const Node *node) {
    const Node *key = node_field(node, FIELD_KEY);
    AstExpr *object = expr_in(node, FIELD_VALUE);
    bool is_optional = has_operator(node, "?[");
    if (key->kind != NODE_SLICE && key->kind != NODE_RANGE)
        return NEW_EXPR(INDEX, node->span, .index = {object, convert_expr(key), is_optional});
    if (is_optional)
        diag_help(diag(DIAG_MISPLACED_SYNTAX, key->span, "`?[` takes an index, not a slice"),
                  "test for `none` first, or give a default with `??`");
    return NEW_EXPR(SLICE, node->span,
                    .slice = {object, expr_in(key, FIELD_LEFT), expr_in(key, FIELD_RIGHT), expr_in(key, FIELD_STEP),
                              has_operator(key, "..=")});
}

static AstExpr *convert_call(const Node *node) {
    return NEW_EXPR(CALL, node->span,
                    .call = {.callee = expr_in(node, FIELD_VALUE),
                             .type_arguments = convert_types(node_child(node, NODE_TYPE_ARGUMENTS)),
                             .arguments = convert_arguments(node_child(node, NODE_ARGUMENTS))});
}

static AstExpr *convert_pipe(const Node *node) {
    const Node *stage = node_field(node, FIELD_RIGHT);
    AstArguments arguments = VEC_OF(AstArguments, {.value = expr_in(node, FIELD_LEFT)});
    AstExpr *call = convert_expr(stage);
    if (stage->kind != NODE_CALL) {
        if (stage->kind != NODE_IDENTIFIER && stage->kind != NODE_MEMBER && stage->kind != NODE_INDEX &&
            stage->kind != NODE_LAMBDA && stage->kind != NODE_PARENTHESIZED)
            diag_help(
                diag(DIAG_UNEXPECTED_TOKEN, stage->span, "expected a function or a call after `|`"),
                stage->kind == NODE_NUMBER
                    ? "`a | f` means `f(a)`. Bits are joined by `bits.or(a, b)` of \"std/bits\""
                    : "`x | f(y)` means `f(x, y)`, and binds loosely, so put a pipeline in brackets to go on with its "
                      "result; `||` joins conditions");
        call = NEW_EXPR(CALL, node->span, .call.callee = call);
    }
    FOR_EACH (argument, call->call.arguments) VEC_PUSH(arguments, argument);
    call->span = node->span;
    call->call.arguments = arguments;
    call->call.is_piped = true;
    return call;
}

// What follows `=>`, `then` or `else`.
AstExpr *convert_body(const Node *node) {
    if (!node) return NULL;
    switch (node->kind) {
    case NODE_BLOCK: return NEW_EXPR(BLOCK, node->span, .block = convert_block(node));
    case NODE_ASSIGNMENT:
    case NODE_RETURN_STATEMENT:
    case NODE_BREAK_STATEMENT:
    case NODE_CONTINUE_STATEMENT:
        return NEW_EXPR(BLOCK, node->span, .block = NEW(AstBlock, node->span, VEC_OF(AstStmts, convert_stmt(node))));
    default: return convert_expr(node);
    }
}

// The grammar reads `{}` as a map wherever it could be one. Among blocks, it is a block.
static void read_empty_map_as_block(AstExpr *body) {
    if (body && body->kind == AST_EXPR_MAP && body->entries.count == 0)
        *body = (AstExpr){AST_EXPR_BLOCK, body->span, .block = NEW(AstBlock, .span = body->span)};
}

static AstExpr *convert_if(const Node *node) {
    AstExpr *chain = NEW_EXPR(IF, node->span);
    for (; node && node->kind == NODE_IF_EXPRESSION; node = node_field(node, FIELD_ALTERNATIVE))
        VEC_PUSH(chain->conditional.branches,
                 (AstBranch){expr_in(node, FIELD_CONDITION), convert_body(node_field(node, FIELD_BODY))});
    chain->conditional.otherwise = convert_body(node);
    if (VEC_LAST(chain->conditional.branches).body->kind == AST_EXPR_BLOCK)
        read_empty_map_as_block(chain->conditional.otherwise);
    return chain;
}

static AstExpr *convert_match(const Node *node) {
    AstExpr *match = NEW_EXPR(MATCH, node->span, .match.subject = expr_in(node, FIELD_VALUE));
    const Node *arms = node_child(node, NODE_ARMS);
    FOR_EACH_PART (arm, arms)
        VEC_PUSH(match->match.arms, (AstArm){arm->span, convert_pattern(node_field(arm, FIELD_PATTERN)),
                                             expr_in(arm, FIELD_CONDITION), convert_body(node_field(arm, FIELD_BODY))});
    return match;
}

AstExpr *convert_statement_expr(const Node *node) {
    AstExpr *expr = convert_expr(node);
    if (expr->kind == AST_EXPR_MATCH)
        FOR_EACH (arm, expr->match.arms) read_empty_map_as_block(arm.body);
    return expr;
}

static AstExpr *convert_list(const Node *node) {
    AstExpr *list = NEW_EXPR(LIST, node->span);
    FOR_EACH_PART (element, node) VEC_PUSH(list->elements, convert_expr(element));
    return list;
}

static AstExpr *convert_atom(const Node *node) {
    Span span = node->span;
    switch (node->kind) {
    case NODE_IDENTIFIER: return NEW_EXPR(NAME, span, .name = convert_name(node).name);
    case NODE_STRING: return NEW_EXPR(STRING, span, .string_value = convert_name(node).name);
    case NODE_BOOLEAN: return NEW_EXPR(BOOL, span, .bool_value = text_is(span, "true"));
    case NODE_NONE: return NEW_EXPR(NONE, span);
    case NODE_LAMBDA: return NEW_EXPR(LAMBDA, span, .lambda = convert_function(node));
    case NODE_LOGIC_QUERY: return NEW_EXPR(LOGIC_QUERY, span, .logic_query = convert_predicate(first_part(node)));
    case NODE_GENERATE_EXPRESSION:
        return NEW_EXPR(
            GENERATE, span,
            .generate = {.target = type_in(node), .fields = convert_arguments(node_child(node, NODE_OPTIONS))});
    default: internal_error("node %d is not an expression", node->kind);
    }
}

AstExpr *convert_expr(const Node *node) {
    if (!node) return NULL;
    Span span = node->span;
    switch (node->kind) {
    case NODE_NUMBER: return convert_number(node, span, false);
    case NODE_NEGATIVE_NUMBER: return convert_number(first_part(node), span, true);
    case NODE_PARENTHESIZED: return convert_expr(first_part(node));
    case NODE_LIST: return convert_list(node);
    case NODE_BRACES: return convert_braces(node);
    case NODE_RECORD: return convert_record(node);
    case NODE_UNARY: return convert_unary(node);
    case NODE_BINARY:
    case NODE_COMPARISON: return convert_binary(node);
    case NODE_RANGE:
        return NEW_EXPR(RANGE, span,
                        .range = {expr_in(node, FIELD_LEFT), expr_in(node, FIELD_RIGHT), has_operator(node, "..=")});
    case NODE_PIPE: return convert_pipe(node);
    case NODE_CAST: return convert_cast(node);
    case NODE_TYPE_TEST: return NEW_EXPR(IS, span, .cast = {expr_in(node, FIELD_VALUE), type_in(node)});
    case NODE_MEMBER:
        return NEW_EXPR(FIELD, span,
                        .field = {expr_in(node, FIELD_VALUE), name_in(node, FIELD_NAME), has_operator(node, "?.")});
    case NODE_INDEX: return convert_index(node);
    case NODE_CALL: return convert_call(node);
    case NODE_IF_EXPRESSION: return convert_if(node);
    case NODE_MATCH_EXPRESSION: return convert_match(node);
    case NODE_QUERY_EXPRESSION: return convert_query(node);
    case NODE_LOAD_EXPRESSION: return convert_load(node);
    case NODE_SAVE_EXPRESSION: return convert_save(node);
    case NODE_FETCH_EXPRESSION:
        if (node_field(node, FIELD_NAME))
            diag(DIAG_MISPLACED_SYNTAX, span, "`fetch … into` is a statement, and has no value");
        return convert_fetch(node);
    default: return convert_atom(node);
    }
}
