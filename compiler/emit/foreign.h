// Wrappers for the functions of C libraries, which `import c` and `extern fun` declare.
#ifndef MOCHI_EMIT_FOREIGN_H
#define MOCHI_EMIT_FOREIGN_H

#include "support/buffer.h"
#include "typed/typed.h"

// For a function whose `foreign` is set. Writes a static C function named function->primitive, which follows the
// rules for primitives in mochi/base.h. It loads its library when it is first called, so nothing needs linking.
void emit_foreign_wrapper(Buffer *out, const Function *function);

#endif
