// The static data that tells the runtime about a type; see mochi/type.h.
#ifndef MOCHI_EMIT_TYPES_DESCRIPTOR_H
#define MOCHI_EMIT_TYPES_DESCRIPTOR_H

#include "emit/emitter.h"
#include "emit/types/lower_type.h"

const char *descriptor_of(Type *type);
void describe_for_debugger(Type *type);
void write_descriptor(CType *described);

#endif
