// What each kind of expression and operator is like, so that nothing relies on the order of their enums.
#ifndef MOCHI_SYNTAX_TRAITS_H
#define MOCHI_SYNTAX_TRAITS_H

#include "syntax/ast.h"

// Whether it is a number, a string, a bool or `none`, written out.
bool ast_is_constant(const AstExpr *ast);

bool ast_operator_compares(AstOperator op);      // == != < <= > >=
bool ast_operator_orders(AstOperator op);        // < <= > >=
bool ast_operator_combines_rows(AstOperator op); // union, union all, except, intersect

#endif
