// Facts that only the whole instantiated program can settle, and that lowering needs.
//
// Mochi marks nothing at a declaration: whether a parameter is in-out, whether a variable needs a cell on the heap, and
// whether a map must remember its order all follow from uses that may be anywhere. Each pass walks every reachable
// function, notes what depends on what, and spreads its fact until nothing changes. Errors and warnings go to diag.h.
#ifndef MOCHI_FLOW_H
#define MOCHI_FLOW_H

#include "typed/typed.h"

// Fills in what typed/ marks as found by flow/.
void analyse_flow(Program *program);

#endif
