// Conversions between types, as typed.h lists them.
#ifndef MOCHI_LOWER_VALUES_CONVERT_H
#define MOCHI_LOWER_VALUES_CONVERT_H

#include "lower/lowering.h"

Value *convert(Value *value, Type *type);

#endif
