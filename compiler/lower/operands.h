// Keeps evaluation left to right. A Value is an expression, not a result: it is read when a statement uses it. So one
// that must outlast later statements is copied first, by `snapshot`:
//
//     var n = 1
//     print(n + bump())    // bump changes n, and the sum must use the 1
//
// The optimiser removes the snapshots whose source did not change after all.
#ifndef MOCHI_LOWER_OPERANDS_H
#define MOCHI_LOWER_OPERANDS_H

#include "lower/lowering.h"
#include "typed/footprint.h"

Values lower_operands(Exprs exprs);

bool is_stable(const Value *value); // it reads nothing that can change
Value *snapshot(Value *value);      // a copy, unless it is stable
Value *owned_copy(Value *value);    // a temporary that may be changed, and that takes the value over if it can
Value *made(Value *aggregate);      // in a temporary if it allocates, since that takes a statement

#endif
