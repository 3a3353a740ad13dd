// Function values. The code of each is a small function that takes the bound values from the environment, and calls.
#ifndef MOCHI_LOWER_FUNCTIONS_CLOSURE_H
#define MOCHI_LOWER_FUNCTIONS_CLOSURE_H

#include "lower/lowering.h"

Value *lower_closure(const Expr *expr);
Value *convert_closure(Value *closure, Type *type);
Value *zero_closure(Type *type);
void prepare_dynamic(Type *type); // for going into `any`, or coming out

#endif
