// Statements, and the jumps between them.
#ifndef MOCHI_EMIT_CODE_STATEMENT_H
#define MOCHI_EMIT_CODE_STATEMENT_H

#include "emit/emitter.h"

void write_block(Block block);
void write_scope(Block block);          // all that stands between two braces
void write_failure(const Instr *instr); // ends the line that holds the test

#endif
