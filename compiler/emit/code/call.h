// Calls of functions, closures and the runtime, and the test for an error after them.
#ifndef MOCHI_EMIT_CODE_CALL_H
#define MOCHI_EMIT_CODE_CALL_H

#include "emit/emitter.h"

void put_call(const Instr *call);
void write_call(const Instr *call, Local *result);

#endif
