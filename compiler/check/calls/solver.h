// Infers type arguments from the types of arguments, and from the type that the result should have.
#ifndef MOCHI_CHECK_CALLS_SOLVER_H
#define MOCHI_CHECK_CALLS_SOLVER_H

#include "check/calls/calls.h"

typedef struct {
    Types parameters;
    Types bound;                      // unknown where nothing has been found
    bool is_fixed;                    // the call writes them out
    Type *conflict, *earlier, *later; // a parameter, and two types that it cannot both be
} Solver;

Solver new_solver(Types parameters, Call *call);

// A pattern is a type over the parameters, such as `list<T>`.
void solver_match(Solver *solver, Type *pattern, Type *actual);
Type *solver_apply(const Solver *solver, Type *pattern);

// Checks each argument against its pattern in `expected`. Returns false after an error.
bool solve_arguments(Solver *solver, Types expected, Call *call, Type *result);

bool waits_for_hint(const Argument *argument);

#endif
