// Gathers every function and instantiation that the program reaches.
#ifndef MOCHI_MONO_MONO_H
#define MOCHI_MONO_MONO_H

#include "typed/typed.h"

// Fills program->reachable, from the entry and, if asked, the tests. Errors go to diag.h.
void monomorphise(Program *program, bool with_tests);

#endif
