// What the passes after the checker need to know about an EXPR_QUERY.
//
// Its operands are the expressions of its clauses, so a walk over the tree sees every one of them. The query's own
// variables have no EXPR_LET until it is expanded.
#ifndef MOCHI_CHECK_QUERY_QUERY_H
#define MOCHI_CHECK_QUERY_QUERY_H

#include "check/typed.h"

typedef struct Query Query;

// "where" or "having" when that operand is such a condition, which must have no effects; else null.
const char *query_condition_keyword(const Expr *query, int operand);

// Returns plain loops that give the same value. Call it on the outermost query first, before any type in it is
// erased, and then walk the result like any other tree: queries nested in it are still EXPR_QUERY nodes.
// The conditions move into the result; each operand that query_condition_keyword names is still a part of it.
Expr *expand_query(Expr *query);

#endif
