// A function's head and its declarations.
#ifndef MOCHI_EMIT_CODE_FUNCTION_H
#define MOCHI_EMIT_CODE_FUNCTION_H

#include "emit/emitter.h"

void write_function(IrFunction *function);

#endif
