// A checked query: what an EXPR_QUERY holds until query/ turns it into loops.
//
// Every expression in it is also an operand of that node, so a walk over the tree sees them all. The query's own
// variables have no EXPR_LET yet.
#ifndef MOCHI_TYPED_QUERY_H
#define MOCHI_TYPED_QUERY_H

#include "typed/typed.h"

typedef enum {
    CLAUSE_FROM,
    CLAUSE_JOIN,
    CLAUSE_LEFT_JOIN,
    CLAUSE_RIGHT_JOIN,
    CLAUSE_OUTER_JOIN,
    CLAUSE_LET,
    CLAUSE_WHERE,
} ClauseKind;

// An outer join gives a name a new variable, since from there on it may be `none`.
typedef struct {
    Variable *before, *after;
} Rebinding;

typedef struct {
    ClauseKind kind;
    Variable *variable;
    Expr *value;       // what a LET binds; else a list, a string, or the start of a range
    Expr *end;         // of a range
    bool is_inclusive; // likewise
    Expr *condition;
    VEC(Rebinding) rebindings; // the last is that of `variable`
} Clause;
typedef VEC(Clause) Clauses;

typedef struct Query {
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
} Query;

// The fields of a group.
enum { GROUP_KEY, GROUP_ITEMS };

static inline bool is_source(const Clause *clause) {
    return clause->kind != CLAUSE_LET && clause->kind != CLAUSE_WHERE;
}

static inline bool keeps_unmatched_right(const Clause *clause) {
    return clause->kind == CLAUSE_RIGHT_JOIN || clause->kind == CLAUSE_OUTER_JOIN;
}

// Whether a source uses a variable of the query, so that it must be evaluated inside the loops.
bool is_dependent(const Query *query, const Clause *source);

// "where" or "having" when that operand is such a condition, which must have no effects; else null.
const char *query_condition_keyword(const Expr *query, int operand);

// What becomes of the rows of a query: a list of them, or their sum, count and so on.
typedef enum {
    AGGREGATE_LIST,
    AGGREGATE_COUNT,
    AGGREGATE_SUM,
    AGGREGATE_AVG,
    AGGREGATE_MIN,
    AGGREGATE_MAX,
    AGGREGATE_EXISTS,
    AGGREGATE_FIRST,
} AggregateKind;

static inline bool needs_one_row(AggregateKind kind) { return kind == AGGREGATE_EXISTS || kind == AGGREGATE_FIRST; }

// Both give AGGREGATE_LIST for what is no aggregate.
AggregateKind aggregate_named(Name name);
AggregateKind called_aggregate(const Expr *expr);

// The `rows` of a call such as `sum(rows)`, without their conversion. Any other expression stands for itself.
Expr *aggregated_rows(Expr *expr);

// Whether it is an EXPR_QUERY, or an aggregate or a conversion of one, which runs in the same loops.
bool is_query(Expr *expr);

#endif
