// Wrappers for the functions of C libraries, which `import c` and `extern fun` declare.
#ifndef MOCHI_EMIT_FOREIGN_H
#define MOCHI_EMIT_FOREIGN_H

#include "check/typed.h"
#include "support/buffer.h"

// Both take a function whose `foreign` is set.

// The library to link, as for -l; null when the wrapper needs none.
Name foreign_library(const Function *function);

// Writes a static C function named function->primitive, which follows the rules for primitives in mochi/base.h.
void emit_foreign_wrapper(Buffer *out, const Function *function);

#endif
