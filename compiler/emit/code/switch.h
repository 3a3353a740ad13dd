// A chain of `if`s that compare one word with constants is written as a `switch`, which jumps straight to its arm.
#ifndef MOCHI_EMIT_CODE_SWITCH_H
#define MOCHI_EMIT_CODE_SWITCH_H

#include "ir/ir.h"

// Writes nothing, and gives false, unless the statement starts such a chain.
bool write_switch(const Instr *chain);

#endif
