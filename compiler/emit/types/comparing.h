// Equality, order and hashing. A recursive type is left to the runtime, which checks a library's stack as it goes.
#ifndef MOCHI_EMIT_TYPES_COMPARING_H
#define MOCHI_EMIT_TYPES_COMPARING_H

#include "emit/emitter.h"
#include "emit/types/lower_type.h"

bool has_own_hash(Type *type); // as a key, it is hashed by a helper

void put_equal(const Value *a, const Value *b, bool is_negated);
void put_compare(const Value *a, const Value *b);
void put_find(const Value *table, const Value *key);
void write_comparing_helper(CType *c_type, Helper helper);

#endif
