// Constants. Long strings and lists are static data, whose count of zero keeps them from being changed or freed.
#ifndef MOCHI_EMIT_CODE_CONSTANT_H
#define MOCHI_EMIT_CODE_CONSTANT_H

#include "emit/emitter.h"

void put_constant(const Value *value);
void put_initialiser(const Value *value);
void put_integer(int64_t integer);
bool is_short_string(const Value *value);
void write_patches(void);

#endif
