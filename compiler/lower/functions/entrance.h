// What a library needs that a program does not.
#ifndef MOCHI_LOWER_FUNCTIONS_ENTRANCE_H
#define MOCHI_LOWER_FUNCTIONS_ENTRANCE_H

#include "lower/lowering.h"

// Calls an exported function for C, which keeps owning the arguments.
IrFunction *lower_entrance(Function *function);

// Puts a check into each cycle of calls. The functions must be in order.
void add_stack_checks(IrProgram *program);

#endif
