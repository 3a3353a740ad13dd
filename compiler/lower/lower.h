// Turns the typed tree into IR, one function at a time, starting from the entry and following calls. The tree has been
// checked and holds no generics or queries, so nothing here reports an error to the user.
//
// Lowering an expression appends the statements that it needs and returns a pure Value for the rest. It makes explicit
// what Mochi leaves unsaid: index and overflow checks, the unsharing of a list before a write, conversions, closures'
// environments and the passing of in-out arguments. It copies freely and counts nothing; opt/ and own/ take the cost
// away.
//
// expr.c dispatches to control/ (branches, loops and match), functions/ (calls, closures and variables), places/ (what
// can be assigned) and values/ (operators, conversions and builtins).
#ifndef MOCHI_LOWER_LOWER_H
#define MOCHI_LOWER_LOWER_H

#include "typed/typed.h"

typedef struct {
    bool checks_overflow; // debug mode
    bool runs_tests;
    bool keeps_variables; // for a debugger: each at the top level is a global
} LowerOptions;

struct IrProgram *lower_program(Program *program, LowerOptions options);

#endif
