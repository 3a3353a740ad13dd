#include "typed/query.h"

#include <string.h>

#include "typed/traits.h"
#include "typed/variables.h"

bool is_dependent(const Query *query, const Clause *source) {
    return shares_variable(free_variables(source->value), query->variables) ||
           (source->end && shares_variable(free_variables(source->end), query->variables));
}

const char *query_condition_keyword(const Expr *query, int operand) {
    const Expr *condition = query->operands.items[operand];
    FOR_EACH (clause, query->query->clauses) {
        if (clause.kind == CLAUSE_WHERE && clause.condition == condition) return "where";
    }
    FOR_EACH (clause, query->query->group_clauses) {
        if (clause.condition == condition) return "having";
    }
    return NULL;
}

static const char *const NAMES[] = {
    [AGGREGATE_COUNT] = "count", [AGGREGATE_SUM] = "sum", [AGGREGATE_AVG] = "avg",
    [AGGREGATE_MIN] = "min",     [AGGREGATE_MAX] = "max", [AGGREGATE_EXISTS] = "exists",
};

AggregateKind aggregate_named(Name name) {
    for (int kind = 0; name && kind < COUNT_OF(NAMES); kind++) {
        if (NAMES[kind] && !strcmp(name, NAMES[kind])) return kind;
    }
    return AGGREGATE_LIST;
}

AggregateKind called_aggregate(const Expr *expr) {
    Expr **operands = expr->operands.items;
    if (!expr->operands.count || operands[0]->type->kind != TYPE_LIST) return AGGREGATE_LIST;
    if (expr->kind == EXPR_LOOKUP && operands[1]->kind == EXPR_INT && operands[1]->integer == 0)
        return operands[0]->type->element->kind == TYPE_OPTIONAL ? AGGREGATE_LIST : AGGREGATE_FIRST;
    if (is_intrinsic(expr, INTRINSIC_LEN)) return AGGREGATE_COUNT;
    bool is_builtin = expr->kind == EXPR_CALL && expr->function->is_library && expr->operands.count == 1;
    return is_builtin ? aggregate_named(expr->function->name) : AGGREGATE_LIST;
}

Expr *aggregated_rows(Expr *expr) {
    Expr *rows = called_aggregate(expr) == AGGREGATE_LIST ? expr : expr->operands.items[0];
    bool converts_list =
        rows->kind == EXPR_CONVERT && rows->type->kind == TYPE_LIST && rows->operands.items[0]->type->kind == TYPE_LIST;
    return converts_list ? rows->operands.items[0] : rows;
}

bool is_query(Expr *expr) { return aggregated_rows(expr)->kind == EXPR_QUERY; }
