// The typed tree as text, for --emit=typed.
#ifndef MOCHI_TYPED_PRINT_H
#define MOCHI_TYPED_PRINT_H

#include "typed/typed.h"

// The user's functions among program->reachable, with what flow/ has found about them.
const char *typed_program_text(const Program *program);

// A function's name with its receiver and type arguments, as in `Stack<int>.push` or `first<string>`.
const char *function_text(const Function *function);

// A pattern as the user would write it.
const char *pattern_text(const Pattern *pattern);

#endif
