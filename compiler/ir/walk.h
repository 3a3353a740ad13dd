// Visits statements, and counts what they do with locals.
#ifndef MOCHI_IR_WALK_H
#define MOCHI_IR_WALK_H

#include "ir/ir.h"

// Every statement in it, nested ones too, each before those that it holds.
Block flatten(Block block);

// Counts each local's definitions and reads, and the function's size. Globals are left alone.
void take_census(IrFunction *function);

// Adds a statement's own reads of plain locals and references, times `sign`, to their counts.
void count_reads(const Instr *instr, int sign);

// Sets program->functions to those that are reached, each after its callees as far as recursion allows.
void order_functions(IrProgram *program);

#endif
