// The record types that queries make: groups, and the rows of a group after a join.
#ifndef MOCHI_CHECK_QUERY_ROW_TYPES_H
#define MOCHI_CHECK_QUERY_ROW_TYPES_H

#include "typed/query.h"

// `key_name`, which may be null, is a second name for the field `key`.
Type *group_type(Type *key, Type *row, Name key_name);

// A record with a field for each variable, which also gives their fields directly.
Expr *joined_row(Variables variables, Span span);

// As a missing side of an outer join: it unwraps by itself.
Type *missable(Type *type);

#endif
