// Retaining and releasing a value of each type.
#ifndef MOCHI_EMIT_TYPES_COUNTING_H
#define MOCHI_EMIT_TYPES_COUNTING_H

#include "emit/emitter.h"
#include "emit/types/lower_type.h"

void write_retain(Value *value);
void write_release(Value *value);
void write_counting_helper(CType *c_type, Helper helper);

#endif
