// Statements, blocks and files.
#include "syntax/convert/convert.h"

static AstStmt *convert_expression_statement(const Node *node) {
    const Node *target = node->kind == NODE_FETCH_EXPRESSION ? node_field(node, FIELD_NAME) : NULL;
    if (!target) return NEW_STMT(EXPR, node->span, .expr = convert_statement_expr(node));
    return NEW_STMT(
        LET, node->span,
        .let = {.keyword = node->first->span, .pattern = convert_pattern(target), .value = convert_fetch(node)});
}

static bool is_assignable(const AstExpr *target) {
    return target->kind == AST_EXPR_NAME || (target->kind == AST_EXPR_FIELD && !target->field.is_optional) ||
           (target->kind == AST_EXPR_INDEX && !target->index.is_optional);
}

static AstStmt *convert_assignment(const Node *node) {
    Span sign = node_field(node, FIELD_OPERATOR)->span;
    AstStmt *stmt = NEW_STMT(
        ASSIGN, node->span,
        .assign = {.target = expr_in(node, FIELD_TARGET), .value = expr_in(node, FIELD_VALUE), .op_span = sign});
    if (!is_assignable(stmt->assign.target)) {
        Diag *report = diag(DIAG_MISPLACED_SYNTAX, stmt->assign.target->span,
                            "only a variable, a field or an element can be assigned");
        if (text_between_holds(stmt->assign.target->span, sign, '\n'))
            diag_label(report, sign, "nothing stands before this on its line");
        else if (stmt->assign.target->kind == AST_EXPR_LIST)
            diag_help(report, "take a list apart in a declaration: `let [a, b] = …`");
        else if (text_is(sign, "="))
            diag_help(report, "to compare, write `==`");
    }
    sign.end--;
    stmt->assign.is_compound = sign.end > sign.start;
    if (stmt->assign.is_compound) stmt->assign.op = convert_operator(sign);
    return stmt;
}

static AstStmt *convert_update(const Node *node) {
    AstExpr *target = NULL;
    AstNames path = convert_names(node_field(node, FIELD_TARGET));
    FOR_EACH (step, path)
        target = target
                     ? NEW_EXPR(FIELD, span_between(target->span, step.span), .field = {.object = target, .name = step})
                     : NEW_EXPR(NAME, step.span, .name = step.name);
    // The fields may be written as the keys of a map, too.
    AstArguments fields = {0};
    const Node *items = node_field(node, FIELD_FIELDS), *first = first_part(items);
    if (first && first->kind == NODE_PAIR && first->first->kind == NODE_STRING) {
        AstExpr *map = convert_braces(items);
        FOR_EACH (entry, map->entries) {
            if (entry.key->kind == AST_EXPR_STRING)
                VEC_PUSH(fields,
                         (AstArgument){.name = {entry.key->string_value, entry.key->span}, .value = entry.value});
            else
                diag(DIAG_UNEXPECTED_TOKEN, entry.key->span, "expected the name of a field before `:`");
        }
    } else {
        fields = convert_named_values(items, false);
    }
    return NEW_STMT(UPDATE, node->span, .update = {target, fields, expr_in(node, FIELD_CONDITION)});
}

static AstStmt *convert_emit(const Node *node) {
    Span span = span_between(node_field(node, FIELD_TYPE)->span, node->span);
    AstArguments fields = convert_named_values(node_field(node, FIELD_FIELDS), true);
    return NEW_STMT(EMIT, node->span, .expr = NEW_EXPR(RECORD, span, .record = {type_in(node), fields}));
}

static AstStmt *convert_rule(const Node *node) {
    AstStmt *stmt = NEW_STMT(RULE, node->span);
    FOR_EACH_PART (part, node) {
        if (!stmt->rule.head)
            stmt->rule.head = convert_predicate(part);
        else if (part->kind == NODE_PREDICATE)
            VEC_PUSH(stmt->rule.conditions, (AstRuleCondition){.predicate = convert_predicate(part),
                                                               .is_negated = node_field(part, FIELD_MODIFIER) != NULL});
        else
            VEC_PUSH(stmt->rule.conditions, (AstRuleCondition){.comparison = convert_expr(part)});
    }
    return stmt;
}

static AstStmt *reject_statement(const Node *node, const char *place) {
    diag(DIAG_MISPLACED_SYNTAX, node->first->span, "`%s` belongs %s", span_text(node->first->span), place);
    return NEW_STMT(BREAK, node->span);
}

AstStmt *convert_stmt(const Node *node) {
    Span span = node->span;
    switch (node->kind) {
    case NODE_EXPRESSION_STATEMENT: return convert_expression_statement(node->first);
    case NODE_ASSIGNMENT: return convert_assignment(node);
    case NODE_RETURN_STATEMENT: return NEW_STMT(RETURN, span, .expr = expr_in(node, FIELD_VALUE));
    case NODE_BREAK_STATEMENT: return NEW_STMT(BREAK, span);
    case NODE_CONTINUE_STATEMENT: return NEW_STMT(CONTINUE, span);
    case NODE_WHILE_STATEMENT:
        return NEW_STMT(WHILE, span, .while_loop = {expr_in(node, FIELD_CONDITION), body_in(node)});
    case NODE_FOR_STATEMENT:
        return NEW_STMT(
            FOR, span,
            .for_loop = {convert_pattern(node_field(node, FIELD_PATTERN)), expr_in(node, FIELD_VALUE), body_in(node)});
    case NODE_TRY_STATEMENT:
        return NEW_STMT(
            TRY, span,
            .try_catch = {body_in(node), name_in(node, FIELD_NAME), convert_block(node_field(node, FIELD_HANDLER))});
    case NODE_EXPECT_STATEMENT: return NEW_STMT(EXPECT, span, .expr = expr_in(node, FIELD_VALUE));
    case NODE_TEST_BLOCK: return NEW_STMT(TEST, span, .test = {name_in(node, FIELD_NAME), body_in(node)});
    case NODE_BENCH_BLOCK: return NEW_STMT(BENCH, span, .test = {name_in(node, FIELD_NAME), body_in(node)});
    case NODE_UPDATE_STATEMENT: return convert_update(node);
    case NODE_FACT_DECLARATION: return NEW_STMT(FACT, span, .fact = convert_predicate(first_part(node)));
    case NODE_RULE_DECLARATION: return convert_rule(node);
    case NODE_EMIT_STATEMENT: return convert_emit(node);
    case NODE_HANDLER: return NEW_STMT(ON, span, .handler = convert_handler(node));
    case NODE_HOOK:
    case NODE_INTENT: return reject_statement(node, "directly inside an agent");
    case NODE_PACKAGE_CLAUSE: return reject_statement(node, "before everything else in its file");
    case NODE_IMPORT_DECLARATION:
    case NODE_EXPORT_DECLARATION: return reject_statement(node, "at the top level of a file");
    default: return convert_declaration(node);
    }
}

AstBlock *convert_block(const Node *node) {
    AstBlock *block = NEW(AstBlock, .span = node->span);
    FOR_EACH_PART (part, node) VEC_PUSH(block->statements, convert_stmt(part));
    return block;
}

AstFile *convert_file(const Node *node) {
    AstFile *file = NEW(AstFile, .source = node->span.source);
    FOR_EACH_PART (part, node) {
        if (part == node->first && part->kind == NODE_PACKAGE_CLAUSE)
            file->package = name_in(part, FIELD_NAME);
        else if (part->kind == NODE_IMPORT_DECLARATION)
            VEC_PUSH(file->statements, NEW_STMT(IMPORT, part->span, .import = convert_import(part)));
        else
            VEC_PUSH(file->statements,
                     part->kind == NODE_EXPORT_DECLARATION ? convert_declaration(part) : convert_stmt(part));
    }
    return file;
}
