// Calls, and how in-out arguments reach their parameters.
//
// A variable is passed as a pointer to itself. A path into one is copied, and written back on return; but when the
// callee cannot reach the variable in another way it cannot tell, so it gets a pointer to the inside and no copy is
// made.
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
