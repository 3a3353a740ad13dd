// Optionals that are taken apart as soon as they are made, as `m[k]` nearly always is.
//
//     let n = counts[word] ?? 0    // one probe and a branch; no `int?` is built
#ifndef MOCHI_LOWER_VALUES_OPTIONAL_H
#define MOCHI_LOWER_VALUES_OPTIONAL_H

#include "lower/lowering.h"

typedef struct {
    Value *is_present, *value;
} Maybe;
Maybe lower_maybe(const Expr *expr);
Maybe maybe_of(Value *optional);
Value *optional_of(Maybe maybe, Type *type);
Value *lower_lookup(const Expr *expr);
Value *lower_first_value(const Variable *variable, const Expr *expr); // notes the key of `let v = m[k]`
Value *lower_coalesce(const Expr *expr);
Value *compare_optionals(const Expr *expr);

#endif
