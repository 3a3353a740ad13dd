// Calls, and how in-out arguments reach their parameters.
//
// A variable is passed as a pointer to itself. A part of a variable behaves as if it were copied, and what the callee
// wrote were stored back on return:
//
//     fill(grid[0])    // if fill also replaces the global grid, a pointer to the row would dangle
//
// A callee that cannot reach the variable in another way cannot tell the difference, so it gets a pointer to the part
// and no copy is made. What it can reach is known only when every function has been lowered, so such a call is lowered
// both ways, and settle_pending_calls keeps one.
#ifndef MOCHI_LOWER_FUNCTIONS_CALL_H
#define MOCHI_LOWER_FUNCTIONS_CALL_H

#include "lower/lowering.h"

typedef struct {
    Value *value;
    struct Place *place; // instead, for an in-out parameter
} Argument;
typedef VEC(Argument) Arguments;
Value *lower_call(const Expr *expr);
Value *lower_value_call(const Expr *expr);
Value *call_function(Function *function, Values captures, Arguments arguments);
Value *call_closure(Value *closure, Arguments arguments);
Value *call_any(Value *callee, Arguments arguments, uint64_t in_out_mask);
void settle_pending_calls(void);
Type *argument_pack(int count); // a record that lies in memory as an array of `any`

#endif
