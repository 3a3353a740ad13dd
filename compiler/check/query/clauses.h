// A checked query. Every expression in it is also an operand of its EXPR_QUERY node.
#ifndef MOCHI_CHECK_QUERY_CLAUSES_H
#define MOCHI_CHECK_QUERY_CLAUSES_H

#include "check/query/query.h"
#include "syntax/ast.h"

// An outer join gives a name a new variable, since from there on it may be `none`.
typedef struct {
    Variable *before, *after;
} Rebinding;

typedef struct {
    AstClauseKind kind;
    Variable *variable;
    Expr *value; // what a LET binds; else a list, a string, or the start of a range
    Expr *end;   // of a range
    Expr *condition;
    VEC(Rebinding) rebindings; // the last is that of `variable`
} Clause;
typedef VEC(Clause) Clauses;

struct Query {
    Function *owner;
    Variables variables; // all that it declares
    Clauses clauses;

    Variable *group; // null without `group by`
    Expr *group_key, *group_row;
    Clauses group_clauses; // LET, and `having` as a WHERE

    Exprs sort_keys;
    uint64_t descending; // a bit for each sort key
    Expr *skip, *take;
    Expr *select;
    bool is_distinct;
};

static inline bool is_source(const Clause *clause) {
    return clause->kind != AST_CLAUSE_LET && clause->kind != AST_CLAUSE_WHERE;
}

static inline bool keeps_unmatched_right(const Clause *clause) {
    return clause->kind == AST_CLAUSE_RIGHT_JOIN || clause->kind == AST_CLAUSE_OUTER_JOIN;
}

#endif
