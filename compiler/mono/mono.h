// Gathers every function and instantiation that the program reaches.
//
// A generic function is not copied and substituted. The checker checks its syntax again for each list of type
// arguments, which is how `a + b` on a T can mean something else for each. So this stage is a work list: take a
// function, ask check/ for its body, have query/ turn its queries into loops, and add the functions that it names. At
// the end it erases the types that only the checker tells apart.
#ifndef MOCHI_MONO_MONO_H
#define MOCHI_MONO_MONO_H

#include "typed/typed.h"

// Fills program->reachable, from the entry and, if asked, the tests. Errors go to diag.h.
void monomorphise(Program *program, bool with_tests);

#endif
