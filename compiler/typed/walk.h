// Visits the nodes of a typed tree. A walk never enters the body of a function that a node names.
#ifndef MOCHI_TYPED_WALK_H
#define MOCHI_TYPED_WALK_H

#include "typed/traits.h"

// Visits a node before its operands, which are skipped when `visit` returns false.
void walk_expr(Expr *expr, bool (*visit)(Expr *expr, void *context), void *context);

// The variables that the node itself declares: that of a `let`, a loop or a `catch`, or those of a match's patterns.
Variables declared_variables(const Expr *expr);

void add_pattern_bindings(const Pattern *pattern, Variables *bindings);

// Every body that holds the user's code, reached or not: the top level, tests and functions, generic ones once.
Functions written_functions(const Program *program);

#endif
