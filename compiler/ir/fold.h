// Works out the values that are known at compile time.
#ifndef MOCHI_IR_FOLD_H
#define MOCHI_IR_FOLD_H

#include "ir/value.h"

// A simpler value that is equal to this one, or null.
Value *fold_value(const Value *value);

// Code points in valid UTF-8.
int64_t text_length(Name text);

#endif
