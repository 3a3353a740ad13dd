// Where each variable lives.
//
// An in-out parameter is a pointer to the caller's variable, and assigning it as a whole first detaches it: the
// pointer moves to a local copy. A pointer cannot be shared with closures, nor moved by another function. In those
// cases the parameter is mirrored instead: it is an ordinary variable whose value goes back to the caller at the
// end, unless a whole assignment has put the value to return into its keeper, a list of at most one item.
#ifndef MOCHI_LOWER_FUNCTIONS_VARIABLE_H
#define MOCHI_LOWER_FUNCTIONS_VARIABLE_H

#include "lower/lowering.h"

Variables captured_variables(const Function *function);
bool is_captured_by_reference(const Variable *variable);
void declare_capture(Variable *variable);
Value *capture_value(const Variable *variable);
void declare_parameter(Variable *variable);
void lower_body(const Function *function); // and hands in-out parameters back on every way out
void declare_local(Variable *variable, Value *value);
void declare_alias(Variable *variable, Value *path); // of a part of what never changes
void lower_let(const Expr *let);
Value *variable_home(const Variable *variable);
void before_assigning(const Variable *variable);

#endif
