// The static data that tells the runtime about a type; see mochi/type.h.
#ifndef MOCHI_EMIT_TYPES_DESCRIPTOR_H
#define MOCHI_EMIT_TYPES_DESCRIPTOR_H

#include "emit/emitter.h"
#include "emit/types/lower_type.h"

const char *descriptor_of(Type *type);
void describe_for_debugger(Type *type);
void keep_descriptors_for_debugger(void); // statements, without which the linker would drop those that are unused
void write_descriptor(CType *described);

#endif
