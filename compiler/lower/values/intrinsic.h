// The builtins that change a place, or need code for their types.
#ifndef MOCHI_LOWER_VALUES_INTRINSIC_H
#define MOCHI_LOWER_VALUES_INTRINSIC_H

#include "lower/lowering.h"

Value *lower_intrinsic(const Expr *expr);

#endif
