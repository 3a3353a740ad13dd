#include "typed/variables.h"

#include "support/table.h"
#include "typed/query.h"
#include "typed/walk.h"
#include <string.h>

bool has_variable(Variables variables, const Variable *variable) {
    FOR_EACH (member, variables) {
        if (member == variable) return true;
    }
    return false;
}

bool shares_variable(Variables some, Variables others) {
    FOR_EACH (variable, some) {
        if (has_variable(others, variable)) return true;
    }
    return false;
}

// A walk that also enters the local functions and lambdas that the tree names.
typedef struct {
    Table entered, declared;
    Variables used;
    Variable *from, *to;
} Search;

static bool search_node(Expr *expr, void *context) {
    Search *search = context;
    if (expr->kind == EXPR_VARIABLE || expr->kind == EXPR_LET) {
        if (expr->variable == search->from) expr->variable = search->to;
        if (!has_variable(search->used, expr->variable)) VEC_PUSH(search->used, expr->variable);
    }
    Variables declared = expr->kind == EXPR_QUERY ? expr->query->variables : declared_variables(expr);
    if (expr_names_function(expr)) {
        Function *function = expr->function;
        if (function->body && (function->parent || !function->name) && !table_get(&search->entered, function)) {
            table_put(&search->entered, function, function);
            declared = function->parameters;
            walk_expr(function->body, search_node, search);
        }
    }
    FOR_EACH (variable, declared) table_put(&search->declared, variable, variable);
    return true;
}

Variables free_variables(Expr *expr) {
    Search search = {0};
    walk_expr(expr, search_node, &search);
    Variables variables = {0};
    FOR_EACH (variable, search.used) {
        if (!table_get(&search.declared, variable)) VEC_PUSH(variables, variable);
    }
    return variables;
}

void rename_variable(Expr *tree, Variable *from, Variable *to) {
    walk_expr(tree, search_node, &(Search){.from = from, .to = to});
}

void fix_with_var(Diag *report, const Variable *variable) {
    Span keyword = variable->span;
    while (keyword.start && keyword.source->text[keyword.start - 1] == ' ') keyword.start--;
    if (keyword.start < strlen("let") || variable->is_row) return;
    keyword = (Span){keyword.source, keyword.start - (uint32_t)strlen("let"), keyword.start};
    if (strcmp(span_text(keyword), "let") == 0) diag_fix(report, keyword, "var");
}
