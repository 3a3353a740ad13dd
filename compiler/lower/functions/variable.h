// Where each variable lives: in a local, a global, or a cell that closures share.
//
// An in-out parameter is a pointer to the caller's variable. Writing into it reaches the caller, but assigning it as a
// whole does not:
//
//     fun f(xs: list<int>) { xs[0] = 1; xs = [7]; xs[0] = 2 }    // the caller sees only the 1
//
// So such an assignment first detaches the parameter: the pointer moves to a local copy.
//
// Closures may outlive the pointer, so they share it through an *open cell*, as Lua's upvalues do. The cell points to
// the caller's variable until it is detached, by an assignment or when the function ends, and then to a copy in itself.
#ifndef MOCHI_LOWER_FUNCTIONS_VARIABLE_H
#define MOCHI_LOWER_FUNCTIONS_VARIABLE_H

#include "lower/lowering.h"

bool is_captured_by_reference(const Variable *variable);
void declare_capture(Variable *variable);
Value *capture_value(const Variable *variable);
void declare_parameter(Variable *variable);
void lower_body(const Function *function); // and closes its open cells on every way out
void declare_local(Variable *variable, Value *value);
void declare_alias(Variable *variable, Value *path); // of a part of what never changes
void lower_let(const Expr *let);
Value *variable_home(const Variable *variable);
void before_assigning(const Variable *variable);

#endif
