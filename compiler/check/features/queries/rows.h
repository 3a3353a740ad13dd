// Checks that queries and the set operators share.
#ifndef MOCHI_CHECK_QUERY_ROWS_H
#define MOCHI_CHECK_QUERY_ROWS_H

#include "typed/typed.h"

// What a query walks in the value: a list, or a string. Anything else is reported as unfit for `user`.
Expr *rows_of(Expr *value, const char *user);

// Reports a type that holds a function.
void require_hashable(Type *type, Span span, const char *user);

#endif
