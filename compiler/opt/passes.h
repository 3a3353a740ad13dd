// The optimiser's passes. Each takes a function that has a census.
#ifndef MOCHI_OPT_PASSES_H
#define MOCHI_OPT_PASSES_H

#include "ir/build.h"

// One forward walk that inlines, propagates, folds, and drops the checks and probes that it has seen before.
void simplify(IrFunction *function);

// The statements that stand for a call, or an empty block if it is better left. See inline.c.
Block inline_call(const Instr *call, bool is_in_loop);

void find_ranges(IrFunction *function);
Range range_of_definition(const Instr *instr);

bool split_records(IrFunction *function); // whether it split any
void remove_dead_code(IrFunction *function);
void outline_long_function(IrFunction *function);
void loop_tail_calls(IrFunction *function);
void specialise_loops(IrFunction *function);

#endif
