// Arithmetic and comparisons.
#ifndef MOCHI_LOWER_VALUES_OPERATOR_H
#define MOCHI_LOWER_VALUES_OPERATOR_H

#include "lower/lowering.h"

Value *lower_binary(const Expr *expr);
Value *lower_negation(const Expr *expr);
Value *order_test(ValueKind kind, Value *left, Value *right);

#endif
