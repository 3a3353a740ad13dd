// The functions that are derived from a type: their names and heads, and the walk over a value's fields.
#ifndef MOCHI_EMIT_TYPES_HELPER_H
#define MOCHI_EMIT_TYPES_HELPER_H

#include "emit/emitter.h"
#include "emit/types/lower_type.h"

const char *helper_of(Type *type, Helper helper);
Value *pointed_to(const char *pointer, Type *type); // for writing helpers with the value printer
Value *named_value(const char *name, Type *type);
void write_for_fields(Value *whole, Value *other, void (*write)(Value *field, Value *other_field));

#endif
