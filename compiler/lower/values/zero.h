// The zero value of each type, which `var total: T` starts with.
#ifndef MOCHI_LOWER_VALUES_ZERO_H
#define MOCHI_LOWER_VALUES_ZERO_H

#include "lower/lowering.h"

Value *zero_value(Type *type);

#endif
