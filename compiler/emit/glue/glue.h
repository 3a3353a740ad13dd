// Glue for other languages. Both functions take a primitive whose `foreign` is set, and write a static C function named
// function->primitive, which follows the rules for primitives in mochi/base.h.
#ifndef MOCHI_EMIT_GLUE_H
#define MOCHI_EMIT_GLUE_H

#include "support/buffer.h"
#include "typed/foreign.h"

// It loads its library when it is first called, so nothing needs linking.
void emit_c_wrapper(Buffer *out, const Function *function);

void emit_bridge_source(const Function *function);

#endif
