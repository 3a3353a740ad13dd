// Places: the expressions that can be written into, such as `grid[i].cells`. See typed.h for their form.
#ifndef MOCHI_TYPED_PLACE_H
#define MOCHI_TYPED_PLACE_H

#include "typed/traits.h"

// Whether it is a constant, or a variable under fields, indexes and conversions that are pure themselves.
bool is_pure_place(const Expr *expr);

// In a `map<K, V?>`, `m[k]` is a lookup whose two kinds of `none` are made one. Gives that lookup, or else null.
Expr *flattened_lookup(const Expr *expr);

// The variable under a place, or null for a temporary.
Variable *place_root(const Expr *place);

// Moves the indexes of a place (or a whole value that is no place) into temporaries, so it can be cloned:
// `counts[next()] += 1` must call `next` once.
Expr *build_pure_place(Function *owner, Expr *place, Exprs *statements);

#endif
