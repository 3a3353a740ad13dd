// Queries, predicates, `load`, `save` and `fetch`.
#include "syntax/convert/convert.h"

static AstClauseKind clause_kind(const Node *node) {
    if (node->kind == NODE_FROM_CLAUSE) return AST_CLAUSE_FROM;
    if (node->kind == NODE_LET_CLAUSE) return AST_CLAUSE_LET;
    if (node->kind == NODE_WHERE_CLAUSE) return AST_CLAUSE_WHERE;
    Span word = node->first->span;
    if (text_is(word, "left")) return AST_CLAUSE_LEFT_JOIN;
    if (text_is(word, "right")) return AST_CLAUSE_RIGHT_JOIN;
    return text_is(word, "outer") ? AST_CLAUSE_OUTER_JOIN : AST_CLAUSE_JOIN;
}

static AstExprs convert_keys(const Node *clause) {
    AstExprs keys = {0};
    FOR_EACH_PART (part, clause)
        if (part->field == FIELD_KEY) VEC_PUSH(keys, convert_expr(part));
    return keys;
}

static void add_clause(AstQuery *query, const Node *node) {
    AstExpr *value = expr_in(node, FIELD_VALUE);
    switch (node->kind) {
    case NODE_GROUP_CLAUSE:
        query->group_keys = convert_keys(node);
        query->group_name = name_in(node, FIELD_NAME);
        break;
    case NODE_HAVING_CLAUSE: query->having = value; break;
    case NODE_SORT_CLAUSE: query->sort_keys = convert_keys(node); break;
    case NODE_SKIP_CLAUSE: query->skip = value; break;
    case NODE_TAKE_CLAUSE: query->take = value; break;
    case NODE_SELECT_CLAUSE:
        query->is_distinct = node_field(node, FIELD_MODIFIER) != NULL;
        query->select = value;
        break;
    default: {
        AstClauses *clauses = query->group_keys.count ? &query->group_lets : &query->clauses;
        VEC_PUSH(*clauses, (AstClause){clause_kind(node), node->span, name_in(node, FIELD_NAME), value,
                                       expr_in(node, FIELD_CONDITION)});
    }
    }
}

AstExpr *convert_query(const Node *node) {
    AstQuery *query = NEW_ARRAY(AstQuery, 1);
    FOR_EACH_PART (clause, node) add_clause(query, clause);
    return NEW_EXPR(QUERY, node->span, .query = query);
}

AstPredicate *convert_predicate(const Node *node) {
    AstPredicate *predicate = NEW(AstPredicate, .span = node->span, .name = name_in(node, FIELD_NAME));
    const Node *terms = node_child(node, NODE_TERMS);
    FOR_EACH_PART (term, terms) VEC_PUSH(predicate->terms, convert_expr(term));
    return predicate;
}

// Removes the cast that ends at `end`, and returns its type. In `load dir + "a.csv" as Row` it has bound to the string.
static AstType *take_final_cast(AstExpr **operand, uint32_t end) {
    AstExpr *expr = *operand;
    if (!expr || expr->span.end != end) return NULL;
    if (expr->kind == AST_EXPR_CAST) {
        *operand = expr->cast.value;
        return expr->cast.type;
    }
    AstType *type = expr->kind == AST_EXPR_BINARY ? take_final_cast(&expr->binary.right, end) : NULL;
    if (type) expr->span.end = expr->binary.right->span.end;
    return type;
}

static AstExpr *convert_options(const Node *node) {
    AstExpr *options = expr_in(node, FIELD_OPTIONS);
    const Node *key = node_field(node, FIELD_KEY);
    if (!key) return options;
    return NEW_EXPR(ANONYMOUS_RECORD, span_between(key->span, options->span),
                    .fields = VEC_OF(AstArguments, {.name = convert_name(key), .value = options}));
}

AstExpr *convert_load(const Node *node) {
    const Node *operand = node_field(node, FIELD_PATH);
    AstExpr *path = convert_expr(operand), *options = convert_options(node);
    AstType *type = operand ? take_final_cast(&path, operand->span.end) : type_in(node);
    if (!type) type = take_final_cast(&options, node->span.end);
    return NEW_EXPR(LOAD, node->span, .load = {path, type, options});
}

AstExpr *convert_save(const Node *node) {
    return NEW_EXPR(SAVE, node->span,
                    .save = {expr_in(node, FIELD_VALUE), expr_in(node, FIELD_PATH), convert_options(node)});
}

AstExpr *convert_fetch(const Node *node) {
    const Node *operand = node_field(node, FIELD_VALUE);
    AstExpr *url = convert_expr(operand), *options = convert_options(node);
    AstType *type = take_final_cast(&options, node->span.end);
    if (!type) type = take_final_cast(&url, operand->span.end);
    AstExpr *fetch = NEW_EXPR(FETCH, node->span, .fetch = {url, options});
    return type ? NEW_EXPR(CAST, node->span, .cast = {fetch, type}) : fetch;
}
