// Values as C expressions.
#ifndef MOCHI_EMIT_CODE_VALUE_H
#define MOCHI_EMIT_CODE_VALUE_H

#include "emit/emitter.h"

void put_value(const Value *value);
void put_operand(const Value *value);
void put_address(const Value *value);
bool is_c_struct(Type *type);
const char *arithmetic_macro(ValueKind kind); // ADD, for MOCHI_ADD and MOCHI_ADD_FAILS
void put_tag(const Value *sum);
void put_aggregate(const Value *value, bool is_static);

#endif
