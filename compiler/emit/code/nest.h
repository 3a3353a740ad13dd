// Puts expressions together again. The IR gives each call and check a statement and a temporary of its own, and so
// spells `a || f(x)` as a flag and an `if`. Where C would evaluate the same things in the same order, such a statement
// moves into the one read of its result (Local.nested).
#ifndef MOCHI_EMIT_CODE_NEST_H
#define MOCHI_EMIT_CODE_NEST_H

#include "emit/emitter.h"

// Needs a census. Only the printer may see the function afterwards.
void nest_statements(IrFunction *function);

#endif
