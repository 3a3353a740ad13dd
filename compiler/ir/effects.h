// What each function may do to shared variables (globals, cells and what references point to), and whether it can fail.
// The variables are grouped into regions, a bit each, so that asking whether a call can touch one is a single AND.
#ifndef MOCHI_IR_EFFECTS_H
#define MOCHI_IR_EFFECTS_H

#include "ir/ir.h"

// Gives each shared variable its region, and each function its effects. Needs order_functions.
void summarise_effects(IrProgram *program);

// The regions of the shared variables that it reads.
uint64_t value_regions(const Value *value);

#endif
