// Statements that build values: in a place, in a box, in a list, or in a closure's environment.
#ifndef MOCHI_EMIT_CODE_MAKE_H
#define MOCHI_EMIT_CODE_MAKE_H

#include "emit/emitter.h"

const char *environment_of(IrFunction *code);
void write_box(Value *made, const Value *value); // of a cell or a variant, whose parts it takes over
void write_make(const Instr *make);
void write_assignment(Value *place, Value *value);

#endif
