// What the passes after the checker need to know about an EXPR_QUERY.
//
// Its operands are the expressions of its clauses, so a walk over the tree sees every one of them. The query's own
// variables have no EXPR_LET until it is expanded.
#ifndef MOCHI_CHECK_QUERY_QUERY_H
#define MOCHI_CHECK_QUERY_QUERY_H

#include "typed/typed.h"

typedef struct Query Query;

// "where" or "having" when that operand is such a condition, which must have no effects; else null.
const char *query_condition_keyword(const Expr *query, int operand);

// Whether it is an EXPR_QUERY, or an aggregate or a conversion of one, which runs in the same loops.
bool is_query(Expr *expr);

// Returns plain loops that give the same value as an expression for which is_query holds. Call it on the outermost one,
// before any type in it is erased. The queries nested in it are expanded too, but for those in lambdas.
// The result shares its nodes with the conditions, which can still be walked afterwards.
Expr *expand_query(Expr *expr);

#endif
